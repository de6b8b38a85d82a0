"""One POST, to an address that has been checked.

It uses `http.client`, since a fuller client looks the name up again after the check, and obeys proxy settings.
"""

import socket
import ssl
import threading
from contextlib import closing, suppress
from functools import cache
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple

from webhooks.rules.destination import Destination, may_call

SECONDS = 5
_ADDRESSES_TRIED = 2


class Outcome(NamedTuple):
    delivered: bool
    words: str


def post(to: Destination, *, internal: bool, headers: dict[str, str], body: bytes) -> Outcome:
    try:
        found = socket.getaddrinfo(to.host, to.port, type=socket.SOCK_STREAM)
        addresses = [str(each[4][0]) for each in found]
        if not all(may_call(address, internal=internal) for address in addresses):
            return Outcome(False, "Not sent: the host's address is outside the network that it was allowed on.")
        status = _exchange(_connect(addresses, to.port), to, headers, body)
    except socket.gaierror:
        return Outcome(False, "The host's name was not found.")
    except ssl.SSLCertVerificationError as error:
        return Outcome(False, f"The host's certificate was refused: {error.verify_message}"[:200])
    except (OSError, HTTPException) as error:
        return Outcome(False, f"No connection, or no answer in {SECONDS} seconds ({type(error).__name__}).")
    advice = " Redirects are not followed." if 300 <= status < 400 else ""
    return Outcome(200 <= status < 300, f"It answered {status}.{advice}")


def _connect(addresses: list[str], port: int) -> socket.socket:
    *first, last = addresses[:_ADDRESSES_TRIED]
    for address in first:
        with suppress(OSError):
            return socket.create_connection((address, port), SECONDS)
    return socket.create_connection((last, port), SECONDS)


def _exchange(link: socket.socket, to: Destination, headers: dict[str, str], body: bytes) -> int:
    """Only the status is read."""
    with link, link.dup() as handle, closing(HTTPConnection(to.host, to.port)) as connection:
        # A socket's timeout starts again with each byte, so a slow drip would never meet it.
        deadline = threading.Timer(SECONDS, _cut, [handle])
        deadline.start()
        try:
            connection.sock = _tls().wrap_socket(link, server_hostname=to.host) if to.scheme == "https" else link
            common = {"Host": to.authority, "Content-Type": "application/json", "User-Agent": "Closeout"}
            connection.request("POST", to.target, body, common | headers)
            with connection.getresponse() as answer:
                return answer.status
        finally:
            deadline.cancel()


def _cut(handle: socket.socket) -> None:
    with suppress(OSError):
        handle.shutdown(socket.SHUT_RDWR)


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()
