# Holds a lab's protocol to the latency budgets. Copy this into .github/workflows/.
# The repository's variable CORTILOOP_ARCHIVE_URL says where your copy of cortiloop-VERSION.zip is.
name: Latency gate
on: [push, pull_request]
permissions: {contents: read}

jobs:
  latency-gate:
    # Timing needs the machine to itself. A runner like the bedside's says the most.
    runs-on: ubuntu-latest
    timeout-minutes: 10
    env:
      CORTILOOP_ARCHIVE_URL: ${{ vars.CORTILOOP_ARCHIVE_URL }}
      PROTOCOL: protocols/feedback.yaml
      # Those of your amplifier.
      CHANNELS: "64"
      RATE_HZ: "1000"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: {distribution: temurin, java-version: "17"}
      - run: |
          curl -fsSL -o cortiloop.zip "$CORTILOOP_ARCHIVE_URL"
          unzip -q cortiloop.zip -d .cortiloop && mv .cortiloop/cortiloop-* .cortiloop/home
          .cortiloop/home/bin/cortiloop check "$PROTOCOL"
          .cortiloop/home/bin/cortiloop gate --protocol "$PROTOCOL" --channels "$CHANNELS" --rate "$RATE_HZ" --junit gate.xml
      - uses: actions/upload-artifact@v4
        if: always()
        with: {name: gate, path: gate.xml}
