"""Groups, the clearing house's own resources, and who is in default."""

import re
from collections.abc import Mapping

from django.db import transaction

from core import audit, ledger, live
from core.errors import Refused
from core.ledger import Place
from core.locks import lock
from core.models import Book
from core.rules import money
from members import funds
from members.access import require_data_keeper
from members.models import Default, Firm, Group, Person


@transaction.atomic
def add_group(*, actor: Person, code: str, name: str, kind: str, holding_days: int | None = None) -> Group:
    require_data_keeper(actor)
    code = code.upper()
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9_ -]*", code):
        raise Refused("A code has letters, digits, spaces, hyphens and underscores only.", field="code")
    details = {"name": name, "kind": kind, "holding_days": holding_days or Group.usual_holding_days(kind)}
    group, created = Group.objects.get_or_create(code=code, defaults=details)
    if not created:
        raise Refused(f"The group {code} exists already.", field="code")
    audit.record(audit.HOUSE, actor, "group.added", code=code, kind=kind)
    return group


@transaction.atomic
def update_group(*, actor: Person, group: Group, name: str, holding_days: int | None) -> None:
    """Its code and kind stay, since files and past cases rest on them."""
    require_data_keeper(actor)
    details = {"name": name, "holding_days": holding_days or Group.usual_holding_days(group.kind)}
    Group.objects.filter(pk=group.pk).update(**details)
    audit.record(audit.HOUSE, actor, "group.updated", code=group.code, **details)
    live.changed(live.STAFF)


@transaction.atomic
def set_resources(*, actor: Person, book: Book, amounts: Mapping[str, int]) -> None:
    require_data_keeper(actor)
    book = lock(book)
    ledger.bring_to(book, {Place(kind): amounts[kind] for kind in funds.RESOURCES}, memo=f"Entered by {actor.username}")
    audit.record(book.chain, actor, "resources.set", **{k: money.plain(v, book.currency) for k, v in amounts.items()})
    live.changed(live.STAFF)


def put_in_default(*, book: Book, firm: Firm) -> None:
    """Part of opening a case. In the real book, the firm's people lose access as it commits."""
    Default.objects.create(book=book, firm=firm)
    live.recheck(live.firm_topic(firm.pk))
