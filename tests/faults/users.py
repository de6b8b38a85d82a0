"""Those who use the platform while it is failing. They do what the manual tells a bidder to, and what a page does."""

import json
import socket
import threading
import time
from contextlib import suppress

import httpx
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

PATIENCE_SECONDS = 90


class Bidder(threading.Thread):
    """Sends one bid, and the very same again until it is answered."""

    def __init__(self, stack, client, number, *, hangs_up=False):
        super().__init__(daemon=True)
        self.client, self.port, self.hangs_up = client, stack.site.port, hangs_up
        self.path, self.price = f"/api/v1/auctions/{stack.auction}/bids/", f"-{20_000_000 + number}.00"
        self.headers = stack.site.demo["tokens"][f"bidder{number}"] | {"Idempotency-Key": f"key-{number}"}
        self.body = {"lines": [{"units": 1, "bid": self.price}]}
        self.answer, self.retries = None, 0

    def send(self):
        return self.client.post(self.path, json=self.body, headers=self.headers)

    def run(self):
        if self.hangs_up:
            with suppress(OSError):
                self._send_and_hang_up()
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            with suppress(httpx.TransportError):
                if (answer := self.send()).status_code < 500:
                    self.answer = answer
                    return
            self.retries += 1
            time.sleep(0.2)

    def receipt(self):
        self.join()
        assert self.answer is not None, "A bid was never answered."
        assert self.answer.status_code == 201, self.answer.text
        return self.answer.json()

    def _send_and_hang_up(self):
        body = json.dumps(self.body)
        headers = self.headers | {"Host": "127.0.0.1", "Content-Type": "application/json", "Content-Length": len(body)}
        lines = [f"POST {self.path} HTTP/1.1", *(f"{name}: {value}" for name, value in headers.items()), "", body]
        with socket.create_connection(("127.0.0.1", self.port)) as wire:
            wire.sendall("\r\n".join(lines).encode())
            time.sleep(0.005)
        self.retries += 1


class OpenPage(threading.Thread):
    """It fetches only when its socket speaks, so it stays behind if a push is lost and nothing makes up for that."""

    def __init__(self, stack, client, username, *, listens, fetches):
        super().__init__(daemon=True)
        self.client, self.fetches, self.headers = client, fetches, stack.site.demo["tokens"][username]
        self.address = f"ws://127.0.0.1:{stack.site.port}{listens}"
        self.shown, self.closed = {}, False

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.closed = True
        self.join(PATIENCE_SECONDS)

    def run(self):
        while not self.closed:
            with (
                suppress(OSError, EOFError, WebSocketException),
                connect(self.address, additional_headers=self.headers, proxy=None, close_timeout=1) as line,
            ):
                while not self.closed:
                    with suppress(TimeoutError):
                        line.recv(timeout=0.2)
                        self._refetch()
            time.sleep(0.2)

    def _refetch(self):
        while not self.closed:
            with suppress(httpx.TransportError):
                if (answer := self.client.get(self.fetches, headers=self.headers)).status_code == 200:
                    self.shown = answer.json()
                    return
            time.sleep(0.2)
