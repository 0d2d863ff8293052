"""Answers each request with the inventory's reply, on a thread for each connection."""

import os
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

INVENTORY = urlsplit(os.environ["BACKEND_INVENTORY_URL"])


class Stock(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def setup(self):
        super().setup()
        self.inventory = HTTPConnection(INVENTORY.hostname, INVENTORY.port)

    def do_GET(self):
        self.inventory.request("GET", "/")
        reply = self.inventory.getresponse()
        body = reply.read()
        self.send_response_only(reply.status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def finish(self):
        self.inventory.close()
        super().finish()


class Server(ThreadingHTTPServer):
    request_queue_size = 4096


Server(("127.0.0.1", int(os.environ["PORT"])), Stock).serve_forever()
