"""Staff see a whole allocation. A member sees its own part of a final one."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID

from cases.models import Case
from core.errors import NotFound
from core.models import Book
from members.access import require_staff
from members.models import Person
from waterfall import drafts
from waterfall.models import Allocation


@dataclass(frozen=True)
class OwnCharge:
    """It holds nothing of any other firm, so no template can leak one."""

    allocation_id: UUID
    case_reference: str
    book: Book
    final_at: datetime
    given: dict[str, Any]
    charge: dict[str, Any]


def allocation(actor: Person, case: Case) -> Allocation | drafts.Draft:
    require_staff(actor)
    return case.allocations.order_by("number").last() or drafts.draft(case)


def own_charges(actor: Person, **which: UUID) -> list[OwnCharge]:
    if actor.firm is None:
        return []
    key = actor.firm.key
    return [
        OwnCharge(each.pk, each.case.reference, each.case.book, each.final_at, given, each.output["members"][key])
        for each in Allocation.objects.filter(**which).select_related("case__book").order_by("-final_at")
        for given in each.input["members"]
        if given["member"] == key
    ]


def own_charge(actor: Person, allocation_id: UUID) -> OwnCharge:
    if found := own_charges(actor, pk=allocation_id):
        return found[0]
    raise NotFound
