apiVersion: 1
providers:
  - name: asyncbench
    type: file
    disableDeletion: true
    allowUiUpdates: false
    options:
      path: /etc/grafana/dashboards
