"""Answers each request with the inventory's reply, all on one thread."""

import asyncio
import os
import re
from contextlib import closing, suppress
from urllib.parse import urlsplit

INVENTORY = urlsplit(os.environ["BACKEND_INVENTORY_URL"])
END_OF_HEAD = b"\r\n\r\n"


async def call(reader, writer):
    writer.write(b"GET / HTTP/1.1\r\nHost: inventory" + END_OF_HEAD)
    head = await reader.readuntil(END_OF_HEAD)
    length = int(re.search(rb"content-length: *(\d+)", head, re.IGNORECASE)[1])
    return head + await reader.readexactly(length)


async def serve(requests, client):
    with closing(client), suppress(asyncio.IncompleteReadError, ConnectionError):
        replies, inventory = await asyncio.open_connection(INVENTORY.hostname, INVENTORY.port)
        with closing(inventory):
            while await requests.readuntil(END_OF_HEAD):
                client.write(await call(replies, inventory))
                await client.drain()


async def main():
    server = await asyncio.start_server(serve, "127.0.0.1", int(os.environ["PORT"]), backlog=4096)
    await server.serve_forever()


asyncio.run(main())
