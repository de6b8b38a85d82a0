"""Balances, as the sum of entries. Whoever reads a balance in order to post must hold the book's lock."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, QuerySet, Sum

from core.models import Account, Book, Entry


class Place(NamedTuple):
    """Names an account."""

    kind: str
    holder: str = ""
    part: str = ""


OUTSIDE = Place("outside")
"""Where money paid in comes from, and money paid out goes to."""


class Movement(NamedTuple):
    number: int
    at: datetime
    memo: str
    amount: int
    source: Place
    target: Place


def post(book: Book, moves: Iterable[tuple[Place, Place, int]], *, memo: str) -> None:
    """Move each amount from the first place to the second. A negative amount moves the other way."""
    moves = [(a, b, amount) if amount > 0 else (b, a, -amount) for a, b, amount in moves if amount]
    places = {place for source, target, _ in moves for place in (source, target)}
    Account.objects.bulk_create([Account(book=book, **place._asdict()) for place in places], ignore_conflicts=True)
    accounts = Account.objects.filter(book=book, kind__in={place.kind for place in places})
    ids = {Place(*row[1:]): row[0] for row in accounts.values_list("id", *Place._fields)}
    Entry.objects.bulk_create(
        Entry(source_id=ids[source], target_id=ids[target], amount=amount, memo=memo[:300])
        for source, target, amount in moves
    )


def balances(book: Book, *kinds: str, holder: str | None = None) -> dict[Place, int]:
    """The balance of every account of these kinds that has ever been used."""
    found: dict[Place, int] = defaultdict(int)
    for side, sign in (("target", 1), ("source", -1)):
        entries = Entry.objects.filter(**{f"{side}__book": book, f"{side}__kind__in": kinds})
        if holder is not None:
            entries = entries.filter(**{f"{side}__holder": holder})
        for *place, total in entries.values_list(*(f"{side}__{f}" for f in Place._fields)).annotate(t=Sum("amount")):
            found[Place(*place)] += sign * int(total)
    return dict(found)


def bring_to(book: Book, targets: Mapping[Place, int], *, memo: str) -> None:
    """Post what makes each balance equal its target. Doing it again posts nothing."""
    held = balances(book, *{place.kind for place in targets})
    post(book, [(OUTSIDE, place, target - held.get(place, 0)) for place, target in targets.items()], memo=memo)


def entries(book: Book, *, holder: str | None = None) -> QuerySet[Entry]:
    """All of a book's entries, or those that touch one firm's accounts."""
    found = Entry.objects.filter(source__book=book)
    return found if holder is None else found.filter(Q(source__holder=holder) | Q(target__holder=holder))


def movements(found: QuerySet[Entry]) -> list[Movement]:
    """Oldest first."""
    sides = [f"{side}__{name}" for side in ("source", "target") for name in Place._fields]
    return [
        Movement(number, at, memo, amount, Place(*places[:3]), Place(*places[3:]))
        for number, at, memo, amount, *places in found.order_by("id").values_list("id", "at", "memo", "amount", *sides)
    ]
