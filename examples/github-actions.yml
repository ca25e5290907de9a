# Checks every change, posts its plan on the pull request, and applies what is merged.
# GitHub reads it as .github/workflows/gateway.yml, at the top of the repository that holds your configuration.
#
# Set these in that repository:
#   Variable TRUNKLINE_PACKAGE    what npm installs: git+URL#COMMIT of Trunkline, or the URL of a tarball from npm pack
#   Variable TRUNKLINE_URL        the gateway's API, such as https://gateway.example:12358
#   Secret TRUNKLINE_PLAN_TOKEN   a token of the group Monitor
#   Secret TRUNKLINE_APPLY_TOKEN  a token of the group Admin
#   Secret CARRIER_A_PASSWORD     only if the configuration names it. Pass any other secret in the same way.
#
# This makes a token:
#   trunkline post /tokens '{"name":"ci-plan","user_group":"Monitor","expires":"90 days"}'
#
# The jobs "plan" and "apply" need a runner of your own, which has gh and can reach the gateway.
name: Gateway

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

env:
  # The directory that has configuration.yaml, from the top of the repository.
  SOURCE: .
  TRUNKLINE_URL: ${{ vars.TRUNKLINE_URL }}

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - &node
        uses: actions/setup-node@v7
        with: { node-version: 26 }
      - &install
        name: Install Trunkline
        env:
          PACKAGE: ${{ vars.TRUNKLINE_PACKAGE }}
        run: |
          npm install --prefix "$RUNNER_TEMP/trunkline" "${PACKAGE:?Set the variable TRUNKLINE_PACKAGE}"
          echo "$RUNNER_TEMP/trunkline/node_modules/.bin" >> "$GITHUB_PATH"
      - name: Validate and run the route tests and rules
        run: trunkline check "$SOURCE" --junit route-tests.xml
      - uses: actions/upload-artifact@v7
        if: always()
        with: { name: route-tests, path: route-tests.xml }

  plan:
    # A fork's pull request gets no secrets, and must not run on your own runner.
    if: github.event_name == 'pull_request' && github.event.pull_request.head.repo.full_name == github.repository
    needs: check
    runs-on: self-hosted
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
      - *node
      - *install
      - name: Show what would change
        env:
          TRUNKLINE_TOKEN: ${{ secrets.TRUNKLINE_PLAN_TOKEN }}
          # Compares all but the password, so that this job needs neither it nor the right to write.
          CARRIER_A_PASSWORD: Not Shown
        run: |
          status=0
          trunkline plan "$SOURCE" --markdown > plan.md || status=$?
          tee -a "$GITHUB_STEP_SUMMARY" < plan.md
          # 2 means that something would change.
          test "$status" -eq 0 -o "$status" -eq 2
      - name: Post it on the pull request
        if: ${{ !cancelled() }}
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: |
          test -s plan.md || exit 0
          gh pr comment "$NUMBER" --body-file plan.md --edit-last || gh pr comment "$NUMBER" --body-file plan.md

  apply:
    if: github.event_name == 'push'
    needs: check
    runs-on: self-hosted
    environment: production
    concurrency: gateway
    steps:
      - uses: actions/checkout@v7
      - *node
      - *install
      - name: Apply, and confirm if the gateway is still well
        env:
          TRUNKLINE_TOKEN: ${{ secrets.TRUNKLINE_APPLY_TOKEN }}
          CARRIER_A_PASSWORD: ${{ secrets.CARRIER_A_PASSWORD }}
        run: |
          trunkline apply "$SOURCE" --confirm-within "10 minutes"
          # Add a test call here. If any line fails, the gateway goes back by itself.
          # A dead NAP raises its alarm within proxy_polling_interval and response_timeout: 72 seconds by default.
          sleep 90
          trunkline status --fail-on-alarm
          trunkline confirm
