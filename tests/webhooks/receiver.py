"""A member's system: a server of the test's own, on loopback."""

import json
import ssl
import threading
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from ipaddress import ip_address

from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat


class Receiver(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.status, self.requests, self.drips, self.ended = 200, [], False, threading.Event()
        self.url = f"http://127.0.0.1:{self.server_port}/hook?key=hush"

    def start(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def use_tls(self, folder):
        """With a certificate that it signs itself, whose path this returns."""
        key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=Receiver")
        certificate = (
            x509.CertificateBuilder(
                name, name, key.public_key(), 1, datetime.fromtimestamp(0, UTC), datetime(2200, 1, 1, tzinfo=UTC)
            )
            .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))]), critical=False)
            .sign(key, SHA256())
        )
        path = folder / "receiver.pem"
        path.write_bytes(
            certificate.public_bytes(Encoding.PEM)
            + key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
        )
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(path)
        self.socket, self.url = context.wrap_socket(self.socket, server_side=True), self.url.replace("http:", "https:")
        return path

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
