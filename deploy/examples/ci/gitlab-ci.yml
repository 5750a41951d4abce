# Holds a lab's protocol to the latency budgets. Copy this into .gitlab-ci.yml.
# The project's variable CORTILOOP_ARCHIVE_URL says where your copy of cortiloop-VERSION.zip is.
latency-gate:
  image: debian:12
  variables:
    PROTOCOL: protocols/feedback.yaml
    # Those of your amplifier.
    CHANNELS: "64"
    RATE_HZ: "1000"
  # Timing needs the machine to itself. A runner like the bedside's says the most.
  resource_group: latency
  timeout: 10m
  before_script:
    - apt-get update && apt-get install -y --no-install-recommends ca-certificates curl default-jre-headless unzip
  script:
    - curl -fsSL -o cortiloop.zip "$CORTILOOP_ARCHIVE_URL"
    - unzip -q cortiloop.zip -d .cortiloop && mv .cortiloop/cortiloop-* .cortiloop/home
    - .cortiloop/home/bin/cortiloop check "$PROTOCOL"
    - .cortiloop/home/bin/cortiloop gate --protocol "$PROTOCOL" --channels "$CHANNELS" --rate "$RATE_HZ" --junit gate.xml
  artifacts:
    when: always
    reports: {junit: gate.xml}
