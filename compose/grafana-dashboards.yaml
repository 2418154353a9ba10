apiVersion: 1
providers:
  - name: fairts
    type: file
    options: {path: /etc/grafana/dashboards}
