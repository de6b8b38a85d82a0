"""Keeping a member's Bond Trading Sheet."""

from collections.abc import Iterable

from django.db import transaction

from core import audit, clock, live
from core.errors import Forbidden, Refused
from core.locks import lock
from members.models import Firm, Group, Person, Role
from members.rules.segments import segment_name
from members.selectors import manages
from sales.models import Sheet
from sales.rules.sheets import read_isins

MAX_CLUSTERS = 200


def may_keep(actor: Person, firm: Firm) -> bool:
    return manages(actor, firm) or (actor.firm_id == firm.pk and actor.has(Role.BIDDER))


@transaction.atomic
def save(
    *,
    actor: Person,
    firm: Firm,
    all_bonds: bool = False,
    clusters: Iterable[str] = (),
    isins: Iterable[str] = (),
    repos: bool = False,
    contact: str = "",
) -> Sheet:
    """Replace the sheet. One that lists nothing asks not to be contacted."""
    if not may_keep(actor, firm):
        raise Forbidden("A sheet is kept by the firm's managers and bidders, or by an officer for it.")
    if firm.clears_through_id:
        raise Refused("Only a clearing member keeps a Bond Trading Sheet.")
    groups = set(Group.objects.filter(kind=Group.Kind.BONDS).values_list("code", flat=True))
    buckets = sorted({_cluster(name, groups) for name in clusters} - {""})
    if len(buckets) > MAX_CLUSTERS or any(len(name) > 200 for name in buckets):
        raise Refused(f"List at most {MAX_CLUSTERS} clusters, each of at most 200 characters.", field="clusters")
    listed = {"all_bonds": all_bonds, "clusters": buckets, "isins": read_isins(isins), "repos": repos}
    sheet, _ = Sheet.objects.update_or_create(
        firm=lock(firm), defaults=listed | {"contact": contact, "updated_at": clock.now()}
    )
    audit.record(audit.HOUSE, actor, "sheet.saved", member=firm.key, **listed)
    live.changed(live.STAFF, live.firm_topic(firm.pk))
    return sheet


def _cluster(name: str, groups: set[str]) -> str:
    """`Core`, or `BONDS/CORE` as pages show it."""
    group, slash, bucket = name.partition("/")
    return segment_name("", bucket if slash and group.strip().upper() in groups else name).removeprefix("/")
