"""Secrets at rest: AES-256-GCM under a `SealKey`, which is wrapped by a key that is not in the database."""

import json
import os
from typing import Any

from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.keywrap import aes_key_unwrap, aes_key_wrap

from core.keyring import fingerprint, keyring, wrapping_key
from core.models import SealKey
from core.rules.chain import canonical

NONCE_BYTES = 12
BLOCK = 256


def new_key() -> SealKey:
    wrapping = keyring().wrapping[-1]
    return SealKey.objects.create(
        wrapped=aes_key_wrap(wrapping, AESGCM.generate_key(256)), wrapped_by=fingerprint(wrapping)
    )


def seal(key: SealKey, document: object, *, bound_to: list[str], blocks: int = 1) -> bytes:
    """Encrypt JSON. It opens only with the same `bound_to`, so it cannot be moved to another row.

    It is padded to at least `blocks` blocks, or its length would tell how many digits a price has.
    """
    text, nonce = canonical(document), os.urandom(NONCE_BYTES)
    padded = text.ljust(BLOCK * max(blocks, -(-len(text) // BLOCK)))
    return nonce + AESGCM(unwrap(key)).encrypt(nonce, padded, canonical(bound_to))


def unseal(key: SealKey, sealed: bytes | memoryview, *, bound_to: list[str]) -> Any:
    nonce, text = bytes(sealed[:NONCE_BYTES]), bytes(sealed[NONCE_BYTES:])
    return json.loads(AESGCM(unwrap(key)).decrypt(nonce, text, canonical(bound_to)))


def unwrap(key: SealKey) -> bytes:
    return aes_key_unwrap(wrapping_key(key.wrapped_by), bytes(key.wrapped))
