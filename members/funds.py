"""The ledger's accounts for the default fund and the clearing house's own resources."""

from collections import Counter, defaultdict

from django.db.models import Q

from core import ledger
from core.ledger import Place
from core.models import Book

CONTRIBUTION = "contribution"
LOSS, REPLENISHMENT = "loss", "replenishment"
"""The kinds of a case's accounts that draw on contributions and refill them. Their part is the case's reference."""
RESOURCES = {
    "skin": ("Skin in the game", "Used first, once the defaulter's own resources are gone."),
    "second_skin": ("Second skin in the game", "Used together with the survivors' standard contributions."),
    "further_dedicated": ("Further dedicated amount", "Used together with the survivors' assessments."),
    "remaining_funds": ("Remaining funds", "Used last."),
}


def contribution(key: str, segment: str) -> Place:
    return Place(CONTRIBUTION, key, segment)


def contributions(book: Book, *, key: str | None = None) -> dict[tuple[str, str], int]:
    """What is held now, by firm key and segment."""
    held = ledger.balances(book, CONTRIBUTION, holder=key)
    return {(place.holder, place.part): amount for place, amount in sorted(held.items())}


def resources(book: Book) -> dict[str, int]:
    held = ledger.balances(book, *RESOURCES)
    return {kind: held.get(Place(kind), 0) for kind in RESOURCES}


def shortfalls(book: Book, *, key: str | None = None) -> dict[tuple[str, str], dict[str, int]]:
    """What cases have used and nobody has replaced yet, by firm key and segment, then by case reference.

    Held plus short is the required contribution. An import that raises a balance fills the oldest gap first, so it
    raises the requirement only by what is beyond the gaps.
    """
    entries = ledger.entries(book, holder=key)
    drawn = Q(source__kind=CONTRIBUTION, target__kind__in=(LOSS, REPLENISHMENT))
    first = entries.filter(drawn).order_by("id").values_list("id", flat=True).first()
    if first is None:
        return {}
    gaps: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for move in ledger.movements(entries.filter(drawn | Q(target__kind=CONTRIBUTION), id__gte=first)):
        if move.source.kind == CONTRIBUTION:
            gaps[move.source.holder, move.source.part][move.target.part] += move.amount
            continue
        by_case, left = gaps[move.target.holder, move.target.part], move.amount
        for reference in [move.source.part] if move.source.kind in (LOSS, REPLENISHMENT) else by_case:
            filled = min(left, by_case[reference])
            by_case[reference] -= filled
            left -= filled
    return {at: dict(+by_case) for at, by_case in gaps.items() if +by_case}
