"""An authenticator app, written from RFC 6238 and not from the library that the product uses."""

import hmac
from base64 import b32decode


def app_code(setup_key, now):
    digest = hmac.digest(b32decode(setup_key.replace(" ", "")), (int(now.timestamp()) // 30).to_bytes(8), "sha1")
    start = digest[-1] % 16
    return f"{int.from_bytes(digest[start : start + 4]) % 2**31 % 10**6:06}"
