# yaml-language-server: $schema=../experiment.schema.json
# A command runs in your current folder, so work from the one that holds this file:
#   mvn package        (in a clone: ../../../mvnw package)
#   asyncbench run spring.yaml
# asyncbench sets JAVA_HOME to its own Java. The heap flags are those of the built-in models.
name: spring
question: Do Spring MVC and WebFlux behave as the built-in models that stand in for them?

backends:
  inventory: { latency: 500ms }

workload: { call: inventory } # what the built-in models do
request: { path: /stock } # what the Spring services are sent

services:
  pool: { model: pool, threads: 200 }
  mvc:
    command: ["${JAVA_HOME}/bin/java", -Xms256m, -Xmx2g, "-XX:+UseG1GC", -jar, mvc/target/mvc.jar]
    metrics: /actuator/prometheus
  virtual: { model: virtual }
  mvc-virtual:
    command: ["${JAVA_HOME}/bin/java", -Xms256m, -Xmx2g, "-XX:+UseG1GC", -jar, mvc/target/mvc.jar,
      --spring.threads.virtual.enabled=true]
    metrics: /actuator/prometheus
  netty: { model: netty }
  webflux:
    command: ["${JAVA_HOME}/bin/java", -Xms256m, -Xmx2g, "-XX:+UseG1GC", -jar, webflux/target/webflux.jar]
    metrics: /actuator/prometheus

load:
  rates: [300, 600] # 200 threads / 0.5 s allows 400
  duration: 4s
  timeout: 10s

repeats: 3
