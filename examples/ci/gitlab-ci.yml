# Add to .gitlab-ci.yml. It expects sbtools among the project's devDependencies.
migrations:
  image: node:20
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0 # --since needs the commit that the branch started from
  script:
    - npm ci
    - git fetch origin "$CI_MERGE_REQUEST_TARGET_BRANCH_NAME"
    - npx --no sbt check --since FETCH_HEAD --format gitlab > sbt-report.json || true
    - npx --no sbt check --since FETCH_HEAD
  artifacts:
    when: always
    reports:
      codequality: sbt-report.json
