"""An empty database becomes a clearing house."""

from zoneinfo import available_timezones

from django.db import transaction

from core import audit
from core.errors import Conflict, Refused
from core.keyring import fingerprint, keyring
from core.models import Book, House
from core.rules import money
from members.models import Group, Person, Role, RulebookVersion
from members.rules.rulebook import read_rulebook, write_rulebook
from members.services import people

GROUPS = {
    "IRS": Group.Kind.SWAPS,
    "FX": Group.Kind.FX,
    "EQUITY": Group.Kind.EQUITY,
    "FIXED_INCOME": Group.Kind.FIXED_INCOME,
    "BONDS": Group.Kind.BONDS,
    "CASH": Group.Kind.CASH,
}


@transaction.atomic
def install(
    *, name: str, currency: str, time_zone: str, officer: people.Details, approver: people.Details, demo: bool = False
) -> tuple[Person, Person]:
    """Create the house and its first two staff: the only ones whose roles nobody approves."""
    if house := House.objects.first():
        what = "the demo" if house.is_demo else f"the installation of {house.name}"
        raise Conflict(f"This database already holds {what}. For a new one, give another --data-dir.")
    money.decimals(currency)
    if time_zone not in available_timezones():
        raise Refused(f"{time_zone!r} is not a time zone. Give one such as Europe/Berlin.")
    if not 0 < len(name.strip()) <= 200:
        raise Refused("The clearing house needs a name of at most 200 characters.")
    House.objects.create(
        pk=1, name=name, time_zone=time_zone, is_demo=demo, key_fingerprint=fingerprint(keyring().wrapping[-1])
    )
    Book.objects.create(name="Real", currency=currency)
    RulebookVersion.objects.create(number=1, values=write_rulebook(read_rulebook({}, currency)))
    Group.objects.bulk_create(
        Group(code=code, name=kind.label, kind=kind, holding_days=Group.usual_holding_days(kind))
        for code, kind in GROUPS.items()
    )
    audit.record(audit.HOUSE, None, "house.installed", name=name, currency=currency)
    return (
        people.create(actor=None, firm=None, details=officer, roles=[Role.ADMINISTRATOR, Role.OFFICER]),
        people.create(actor=None, firm=None, details=approver, roles=[Role.APPROVER]),
    )
