"""Signatures in the form of Standard Webhooks, so that a receiver can check them with a stock library."""

import base64
import hmac

PREFIX = "whsec_"


def write_secret(key: bytes) -> str:
    return PREFIX + base64.b64encode(key).decode()


def signed_headers(*, secret: str, message_id: str, timestamp: int, body: bytes) -> dict[str, str]:
    key = base64.b64decode(secret.removeprefix(PREFIX))
    signature = hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return {
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }
