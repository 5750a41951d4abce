# Prometheus for a ward. Each bed listens with a token and TLS; see docs/install.md.
global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [alerts.yml]

scrape_configs:
  # The rules and the dashboard expect this job's name, and a label "bed" on each target.
  - job_name: cortiloop
    scheme: https
    # A copy of the beds' /etc/cortiloop/token. Each installation makes its own, so put one on all beds.
    authorization: {credentials_file: cortiloop-token}
    tls_config: {ca_file: cortiloop-certificates.pem}
    static_configs:
      - {targets: ["bed1.ward.example:8420"], labels: {bed: "1"}}
      - {targets: ["bed2.ward.example:8420"], labels: {bed: "2"}}
