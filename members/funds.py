"""The ledger's accounts for the default fund and the clearing house's own resources."""

from core import ledger
from core.ledger import Place
from core.models import Book

CONTRIBUTION = "contribution"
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
