"""The installation's keys. They live in one file, never in the database."""

import json
import os
import secrets
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from django.conf import settings

from core.errors import Refused
from core.rules.signing import fingerprint


@dataclass(frozen=True, repr=False)
class Keyring:
    secret: str
    """Django's secret key."""
    wrapping: tuple[bytes, ...]
    """AES-256 keys that wrap each `SealKey`. The last is the current one."""
    signing: tuple[bytes, ...]
    """Ed25519 private keys, for receipts and evidence. The last is the current one."""

    @classmethod
    def load(cls, path: Path) -> "Keyring":
        try:
            stored = json.loads(path.read_bytes())
            wrapping, signing = (tuple(map(bytes.fromhex, stored[name])) for name in ("wrapping", "signing"))
            if not wrapping or not signing or {len(key) for key in wrapping + signing} != {32}:
                raise ValueError
            return cls(stored["secret"], wrapping, signing)
        except FileNotFoundError:
            raise Refused(f"The key file {path} is missing. Restore it: no bid can be read without it.") from None
        except (OSError, ValueError, KeyError, TypeError):
            raise Refused(f"The key file {path} cannot be read. Check its permissions, or restore it.") from None

    def with_new_keys(self) -> "Keyring":
        return Keyring(self.secret, (*self.wrapping, secrets.token_bytes(32)), (*self.signing, secrets.token_bytes(32)))

    def save(self, path: Path) -> None:
        """Whole or not at all, and readable by its owner alone."""
        keys = {name: [key.hex() for key in getattr(self, name)] for name in ("wrapping", "signing")}
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}")
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
            json.dump({"format": 1, "secret": self.secret, **keys}, file, indent=1)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)


def create(path: Path) -> None:
    """Write new keys, unless the file exists."""
    if not path.exists():
        Keyring(secrets.token_urlsafe(50), (), ()).with_new_keys().save(path)


def keyring() -> Keyring:
    """The keys as the file has them now, so that a rotation needs no restart."""
    path = settings.KEYS_FILE
    try:
        status = path.stat()
    except OSError:
        return Keyring.load(path)
    return _load(path, (status.st_ino, status.st_mtime_ns, status.st_size))


def wrapping_key(wanted: str) -> bytes:
    for key in keyring().wrapping:
        if fingerprint(key) == wanted:
            return key
    raise Refused(f"The key file {settings.KEYS_FILE} is not this database's: it lacks the key {wanted}.")


@lru_cache(maxsize=1)
def _load(path: Path, version: object) -> Keyring:
    return Keyring.load(path)
