"""The key file travels under a passphrase, or whoever found a backup could read every sealed bid in it."""

import os

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

from core.errors import Refused

PASSPHRASE = "CLOSEOUT_BACKUP_PASSPHRASE"
SHORTEST = 12
SALT, NONCE = 16, 12


def lock(key_file: bytes, passphrase: str) -> bytes:
    if len(passphrase) < SHORTEST:
        raise Refused(f"{PASSPHRASE} must have at least {SHORTEST} characters.")
    salt, nonce = os.urandom(SALT), os.urandom(NONCE)
    return salt + nonce + _cipher(passphrase, salt).encrypt(nonce, key_file, None)


def unlock(locked: bytes, passphrase: str) -> bytes:
    salt, nonce, text = locked[:SALT], locked[SALT : SALT + NONCE], locked[SALT + NONCE :]
    try:
        return _cipher(passphrase, salt).decrypt(nonce, text, None)
    except InvalidTag:
        raise Refused("That is not this backup's passphrase. Nothing was restored.") from None


def _cipher(passphrase: str, salt: bytes) -> AESGCM:
    return AESGCM(Scrypt(salt, length=32, n=2**17, r=8, p=1).derive(os.fsencode(passphrase)))
