"""Prints its secrets as a careless service would, and dies when too many requests come at once."""

import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import quote, quote_plus, unquote, urlsplit

TOKEN = os.environ["TOKEN"]
print("token", TOKEN, quote(TOKEN), quote_plus(TOKEN), flush=True)
print("password", unquote(urlsplit(os.environ["DATABASE"]).password), flush=True)
print("x" * 5_000_000, flush=True)


class Slow(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        if threading.active_count() > 40:
            print("too many at once", flush=True)
            os._exit(7)
        time.sleep(0.4)
        self.send_response_only(200)
        self.send_header("Content-Length", "0")
        self.end_headers()


ThreadingHTTPServer.request_queue_size = 1024
ThreadingHTTPServer(("127.0.0.1", int(os.environ["PORT"])), Slow).serve_forever()
