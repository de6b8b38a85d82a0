"""The second factor: time-based codes from an authenticator app (RFC 6238), and recovery codes."""

import secrets
from base64 import b32encode

from django.db import transaction
from django_otp.oath import TOTP

from core import audit, clock, sealing
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import House
from members.access import token_hash
from members.models import Person, SecondFactor
from members.services import logins

RECOVERY_CODES = 10
WRONG = "This code is wrong, or has been used. Wait for the app's next one, and check your phone's clock."


def of(person: Person) -> SecondFactor | None:
    return SecondFactor.objects.filter(person=person).first()


def is_asked_of(person: Person) -> bool:
    """Everyone needs one. The demo alone asks only those who have set one up."""
    return not House.get().is_demo or of(person) is not None


@transaction.atomic
def enrol(*, person: Person, secret: bytes, code: str, replace: bool) -> list[str]:
    """Keep the secret, if the code shows that the app has it. Return the recovery codes, which are not kept."""
    lock(person)
    if (step := _step(secret, _tidy(code), after=-1)) is None:
        raise Refused(WRONG, field="code")
    if old := of(person):
        if not replace:
            raise Conflict("This login has an authenticator app already. Sign in again.")
        old.delete()
        logins.alert(person, "Your authenticator app was replaced")
    key, codes = sealing.new_key(), [_recovery_code() for _ in range(RECOVERY_CODES)]
    SecondFactor.objects.create(
        person=person,
        key=key,
        sealed_secret=sealing.seal(key, secret.hex(), bound_to=_binding(person)),
        last_step=step,
        recovery_hashes=[token_hash(_tidy(each)) for each in codes],
    )
    audit.record(audit.HOUSE, person, "login.factor_enrolled")
    return codes


@transaction.atomic
def verify(*, person: Person, code: str) -> bool:
    """Use up a code, or refuse. Return whether it was a recovery code."""
    lock(person)  # the same code may be on its way twice
    factor, code = of(person), _tidy(code)
    if factor is None:
        raise Conflict("This login was reset. Sign in again.")
    secret = bytes.fromhex(sealing.unseal(factor.key, factor.sealed_secret, bound_to=_binding(person)))
    if (step := _step(secret, code, after=factor.last_step)) is not None:
        factor.last_step = step
    elif token_hash(code) in factor.recovery_hashes:
        factor.recovery_hashes.remove(token_hash(code))
        logins.alert(person, "One of your recovery codes was used")
        audit.record(audit.HOUSE, person, "login.recovery_code_used", left=len(factor.recovery_hashes))
    else:
        raise Refused(WRONG, field="code")
    factor.save()
    return step is None


def _step(secret: bytes, code: str, *, after: int) -> int | None:
    """The time step that gives this code, if it is within one of now."""
    if not (len(code) == 6 and code.isascii() and code.isdigit()):
        return None
    totp = TOTP(secret)
    totp.time = clock.now().timestamp()
    return totp.t() if totp.verify(int(code), tolerance=1, min_t=after + 1) else None


def _recovery_code() -> str:
    """80 random bits, which is enough for a plain hash to keep it secret."""
    text = b32encode(secrets.token_bytes(10)).decode().lower()
    return "-".join(text[start : start + 4] for start in range(0, 16, 4))


def _tidy(code: str) -> str:
    return "".join(code.split()).replace("-", "").lower()


def _binding(person: Person) -> list[str]:
    return ["second factor", str(person.pk)]
