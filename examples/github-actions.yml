# Copy to .github/workflows/gateway.yml in the repository that holds your configuration in gateway/.
#
# It expects trunkline among the dependencies of that repository's package.json, a runner that has gh and can reach
# the gateway, the variable TRUNKLINE_URL, and the secrets named below.
# docs/deploying.md shows how to make the tokens.
name: Gateway

on:
  pull_request:
    paths: [gateway/**]
  push:
    branches: [main]
    paths: [gateway/**]

permissions:
  contents: read

env:
  TRUNKLINE_URL: ${{ vars.TRUNKLINE_URL }}

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci
      - name: Validate and run the route tests and rules
        run: npx --no trunkline check gateway --junit route-tests.xml
      - uses: actions/upload-artifact@v4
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
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci
      - name: Show what would change
        env:
          TRUNKLINE_TOKEN: ${{ secrets.TRUNKLINE_PLAN_TOKEN }}
          # Compares all but the password, so that this job needs neither it nor the right to write.
          CARRIER_A_PASSWORD: Not Shown
        run: |
          status=0
          npx --no trunkline plan gateway --markdown > plan.md || status=$?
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
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci
      - name: Apply, and confirm if the gateway is still well
        env:
          TRUNKLINE_TOKEN: ${{ secrets.TRUNKLINE_APPLY_TOKEN }}
          CARRIER_A_PASSWORD: ${{ secrets.CARRIER_A_PASSWORD }}
        run: |
          npx --no trunkline apply gateway --confirm-within "10 minutes"
          # Add a test call here. If any line fails, the gateway goes back by itself.
          # A dead NAP raises its alarm within proxy_polling_interval and response_timeout: 72 seconds by default.
          sleep 90
          npx --no trunkline status --fail-on-alarm
          npx --no trunkline confirm
