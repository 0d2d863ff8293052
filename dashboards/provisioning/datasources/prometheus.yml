apiVersion: 1
datasources:
  - name: Prometheus
    uid: prometheus
    type: prometheus
    access: proxy
    url: $PROMETHEUS_URL
    isDefault: true
    editable: false
    jsonData:
      timeInterval: 1s # the scrape interval, from which Grafana works out its rate interval
      cacheLevel: None # or a new run would be missing from the list of runs for up to a minute
