global:
  scrape_interval: 1s
  scrape_timeout: 1s

scrape_configs:
  - job_name: generator
    static_configs: [{ targets: ["127.0.0.1:9464"] }]
  - job_name: service
    static_configs: [{ targets: ["127.0.0.1:9465"] }]
  - job_name: backend
    static_configs: [{ targets: ["127.0.0.1:9466"] }]
