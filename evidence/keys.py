"""Rotating and backing up the key file."""

from pathlib import Path

from cryptography.hazmat.primitives.keywrap import aes_key_wrap
from django.conf import settings
from django.db import transaction

from core import audit, sealing
from core.errors import Refused
from core.keyring import keyring
from core.locks import lock
from core.models import House, SealKey
from core.rules.signing import fingerprint, public_key


def signing_fingerprints() -> list[str]:
    """What members compare receipts and bundles with. The last is the current one."""
    return [fingerprint(public_key(key)) for key in keyring().signing]


@transaction.atomic
def rotate() -> int:
    """Start a new wrapping key and a new signing key, rewrap what is stored, and return how many keys that was.

    The old keys stay in the file: older backups and receipts need them. The file is written first, so a crash
    leaves at worst a key that nothing uses.
    """
    lock(House.get())
    rotated = keyring().with_new_keys()
    rotated.save(settings.KEYS_FILE)
    wrapping, stored = rotated.wrapping[-1], list(SealKey.objects.all())
    for key in stored:
        key.wrapped, key.wrapped_by = aes_key_wrap(wrapping, sealing.unwrap(key)), fingerprint(wrapping)
    SealKey.objects.bulk_update(stored, ["wrapped", "wrapped_by"], batch_size=500)
    House.objects.update(key_fingerprint=fingerprint(wrapping))
    audit.record(audit.HOUSE, None, "keys.rotated", signing=signing_fingerprints()[-1])
    return len(stored)


def back_up(path: Path) -> None:
    if path.exists():
        raise Refused(f"{path} exists already, and may be the only copy of other keys. Give a new name.")
    keyring().save(path)
    audit.record(audit.HOUSE, None, "keys.backed_up")
