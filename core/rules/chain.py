"""How audit entries, and anything else that is hashed, are turned into bytes."""

import hashlib
import json
from datetime import UTC, datetime


def canonical(value: object) -> bytes:
    return json.dumps(value, sort_keys=True, separators=(",", ":"), allow_nan=False).encode()


def digest(value: object) -> str:
    return hashlib.sha256(canonical(value)).hexdigest()


def iso(instant: datetime) -> str:
    return instant.astimezone(UTC).isoformat(timespec="microseconds")


def link_hash(*, chain: str, number: int, at: datetime, actor: str, action: str, detail: object, previous: str) -> str:
    return digest([chain, number, iso(at), actor, action, detail, previous])
