#!/bin/sh
# Runs nginx as a service for the benchmark: `proxy` to the backend, or `sleep` as a backend itself.
set -eu
folder=$(dirname "$0")
PATH=$PATH:/usr/sbin

if [ "$1" = proxy ]; then
  module=
  location='proxy_pass http://slow; proxy_http_version 1.1; proxy_set_header Connection "";'
else
  module="load_module $(nginx -V 2>&1 | sed -n 's/.*--modules-path=\([^ ]*\).*/\1/p')/ngx_http_echo_module.so;"
  location="echo_sleep 0.1; echo -n $(printf '%0256d' 0);"
fi

cat >"$folder/nginx.conf" <<EOF
$module
daemon off;
master_process off;
pid pid;
events { worker_connections 4096; }
http {
  access_log off;
  keepalive_requests 1000000;
  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
  upstream slow { server ${BACKEND_SLOW_URL#http://}; keepalive 1000; keepalive_requests 1000000; }
  server {
    listen 127.0.0.1:$PORT backlog=4096;
    location / { $location }
  }
}
EOF
exec nginx -p "$folder" -e stderr -c nginx.conf
