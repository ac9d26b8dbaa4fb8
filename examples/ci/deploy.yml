# Copy to .github/workflows/deploy.yml. It expects an environment named production in .sbt/config.json.
name: Deploy migrations
on:
  push:
    branches: [main]

permissions:
  contents: read

concurrency: migrations

jobs:
  migrate:
    runs-on: ubuntu-latest
    environment: production
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - name: Plan and apply
        env:
          PRODUCTION_DB_URL: ${{ secrets.PRODUCTION_DB_URL }}
        run: |
          npx --no sbt migrate plan --env production
          npx --no sbt migrate apply --env production --yes
          npx --no sbt migrate status --env production
