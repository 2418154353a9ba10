global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files: [alerts.yaml]
scrape_configs:
  - job_name: fairts
    static_configs:
      - targets: ["orchestrator:7421"]
