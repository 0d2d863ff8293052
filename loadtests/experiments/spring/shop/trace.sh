#!/bin/sh
# Stands in for production: runs the shop under the OpenTelemetry Java agent, measures it in
# results/traced, and leaves its traces in traces.jsonl. Takes the asyncbench command, if that is
# not on the PATH. Run `mvn package` here first. It needs Linux, and a JDK 25 as `java` or in JAVA_HOME.
set -eu
asyncbench=${1:-asyncbench}
export PORT="${PORT:-18080}"
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
refuse() {
  echo "trace.sh: $1" >&2
  exit 2
}
"$java" --version | grep -Eq '^[a-z]+ (2[5-9]|[3-9][0-9])' || refuse "$java is older than Java 25. Set JAVA_HOME to a JDK 25."
[ -f target/shop.jar ] || refuse "there is no target/shop.jar. Run mvn package in this script's folder, and then the script there."
[ ! -e results/traced ] || refuse "results/traced is from an earlier time. Move it away, with traces.jsonl if you want to keep that."

warming=$(mktemp -d)
started=
trap 'kill $started 2>/dev/null || true; rm -rf "$warming"' EXIT
trap 'exit 130' INT TERM

# Backends at their real pace. A run's own are hurried in its warm-up, which would show in the traces.
"$asyncbench" serve shop.yaml --set 'services={ idle: { model: netty, workload: [] } }' >backends.log &
started=$!
until grep -q '(reviews)' backends.log; do
  kill -0 $started
  sleep 1
done
names=
for name in accounts pricing inventory reviews; do
  address=$(sed -n "s|.*http://\(.*\)/  ($name)|\1|p" backends.log)
  export "BACKEND_$(echo $name | tr a-z A-Z)_URL=http://$address"
  names=$names${names:+,}$address=$name
done

# On the last CPU, which the load generator leaves alone. Only spans go to standard output.
taskset --cpu-list "$(sed -n 's/^Cpus_allowed_list:.*[^0-9]//p' /proc/self/status)" \
  "$java" -javaagent:target/opentelemetry-javaagent.jar \
  -Dotel.service.name=shop -Dotel.instrumentation.common.peer-service-mapping="$names" \
  -Dotel.traces.exporter=experimental-otlp/stdout -Dotel.metrics.exporter=none -Dotel.logs.exporter=none \
  -Dotel.bsp.schedule.delay=200 -jar target/shop.jar --spring.main.banner-mode=off \
  --logging.level.root=off >>traces.jsonl &
shop=$!
started="$started $shop"
until grep -q " 0100007F:$(printf %04X "$PORT") .* 0A \|FFFF00000100007F:$(printf %04X "$PORT") .* 0A " /proc/net/tcp*; do
  kill -0 $shop
  sleep 1
done

measure() {
  "$asyncbench" run shop.yaml --set 'backends=' \
    --set "services={ shop: { url: 'http://127.0.0.1:$PORT', login: { path: /login, token: access_token } } }" "$@"
}
# The first run only warms the JVM, so it may be invalid, and its traces are thrown away.
measure --repeats 1 --set load.duration=90s --out "$warming" >/dev/null || [ $? = 3 ]
sleep 1
: >traces.jsonl
measure --set load.duration=40s --out results/traced
sleep 1
