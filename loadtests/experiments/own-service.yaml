# yaml-language-server: $schema=experiment.schema.json
# Start your service on port 8080 first, and change the paths to its own.
# To send a secret, add a header such as  Authorization: "Bearer ${TOKEN}"  and export TOKEN.
name: own-service
question: Does our service keep its p99 under 200 ms at 100 requests a second?

routes:
  list:
    weight: 9
    request: { path: /products }
  order:
    weight: 1
    request:
      method: POST
      path: /orders
      headers: { Content-Type: application/json }
      body: '{"product": 42}'
      status: 201

services:
  ours: { url: "http://localhost:8080" }

load:
  rates: [50, 100]

expect:
  - { metric: p99, of: ours, at: 100, below: 200ms }
