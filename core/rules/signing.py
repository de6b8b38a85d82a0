"""Signed statements: Ed25519 over canonical JSON."""

import hashlib
from functools import lru_cache
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from core.rules.chain import canonical


def fingerprint(key: bytes) -> str:
    return hashlib.sha256(key).hexdigest()[:32]


@lru_cache(maxsize=8)
def _pair(private: bytes) -> tuple[Ed25519PrivateKey, bytes]:
    key = Ed25519PrivateKey.from_private_bytes(private)
    return key, key.public_key().public_bytes_raw()


def public_key(private: bytes) -> bytes:
    return _pair(private)[1]


def sign(private: bytes, statement: dict[str, Any]) -> dict[str, Any]:
    """A statement names its own `kind`, so that a signature on one kind cannot pass for another."""
    key, public = _pair(private)
    return {"statement": statement, "public_key": public.hex(), "signature": key.sign(canonical(statement)).hex()}


def signer(signed: dict[str, Any]) -> str | None:
    """The fingerprint of the key that signed this, or None if the signature does not hold."""
    try:
        public = bytes.fromhex(signed["public_key"])
        Ed25519PublicKey.from_public_bytes(public).verify(
            bytes.fromhex(signed["signature"]), canonical(signed["statement"])
        )
    except (InvalidSignature, KeyError, TypeError, ValueError):
        return None
    return fingerprint(public)
