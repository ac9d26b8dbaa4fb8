# Copy to .github/workflows/migrations.yml. It expects sbtools among the project's devDependencies.
name: Migrations
on: pull_request

permissions:
  contents: read

jobs:
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # --since needs the commit that the branch started from
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - name: Annotate what this branch brings
        run: npx --no sbt check --since "origin/$GITHUB_BASE_REF" --format github
      - name: Summarize who gains and loses access
        if: ${{ !cancelled() }}
        run: npx --no sbt access --since "origin/$GITHUB_BASE_REF" --format markdown >> "$GITHUB_STEP_SUMMARY"
