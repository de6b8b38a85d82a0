"""A member's system: a server of the test's own, on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Receiver(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.status, self.requests, self.drips, self.ended = 200, [], False, threading.Event()
        self.url = f"http://127.0.0.1:{self.server_port}/hook?key=hush"

    def start(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def stop(self):
        self.ended.set()
        self.shutdown()
        self.server_close()

    @property
    def events(self):
        return [json.loads(body) for _, _, body in self.requests]

    @property
    def types(self):
        return [event["type"] for event in self.events]


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.requests.append(
            (self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"] or 0)))
        )
        while self.server.drips and not self.server.ended.wait(0.02):
            try:
                self.wfile.write(b"H")
            except OSError:
                return
        self.send_response(self.server.status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *_):
        pass
