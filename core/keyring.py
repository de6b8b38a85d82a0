"""The installation's keys. They live in one file, never in the database."""

import hashlib
import json
import os
import secrets
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from django.conf import settings

from core.errors import Refused


def fingerprint(key: bytes) -> str:
    return hashlib.sha256(b"closeout key fingerprint" + key).hexdigest()[:32]


@dataclass(frozen=True, repr=False)
class Keyring:
    secret: str
    """Django's secret key."""
    wrapping: tuple[bytes, ...]
    """AES-256 keys that wrap each auction's own key. The last is the current one."""

    @classmethod
    def load(cls, path: Path) -> "Keyring":
        try:
            stored = json.loads(path.read_bytes())
            return cls(secret=stored["secret"], wrapping=tuple(map(bytes.fromhex, stored["wrapping"])))
        except FileNotFoundError:
            raise Refused(f"The key file {path} is missing. Restore it: no bid can be read without it.") from None
        except (OSError, ValueError, KeyError, TypeError):
            raise Refused(f"The key file {path} cannot be read. Check its permissions, or restore it.") from None

    def wrapping_key(self, wanted: str) -> bytes:
        for key in self.wrapping:
            if fingerprint(key) == wanted:
                return key
        raise Refused(f"The key file {settings.KEYS_FILE} is not this database's: it lacks the key {wanted}.")


def create(path: Path) -> None:
    """Write new keys, unless the file exists."""
    if path.exists():
        return
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with open(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        json.dump({"format": 1, "secret": secrets.token_urlsafe(50), "wrapping": [secrets.token_hex(32)]}, file)
        file.flush()
        os.fsync(file.fileno())


@cache
def keyring() -> Keyring:
    return Keyring.load(settings.KEYS_FILE)
