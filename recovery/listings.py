"""The tables of a measure, the same in its preview, its record and its notices."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.urls import reverse

from core.listing import Cell, Link, Table
from core.rules.money import Amount
from recovery.models import Leg, Measure
from recovery.rules.prices import LABELS

HEADER = [
    "Account",
    "Contract or trade",
    "Member's side",
    "Quantity",
    "Price",
    "Source of the price",
    "Member receives",
]


def _cells(leg: Leg) -> list[Cell]:
    figures = Decimal(leg.quantity), Decimal(leg.price), LABELS[leg.price_source], Amount(leg.cash, leg.currency)
    return [leg.account, leg.contract, leg.side, *figures]


def by_account(legs: Iterable[Leg]) -> Table:
    return Table("accounts", ["Member", *HEADER], [[leg.firm.name, *_cells(leg)] for leg in legs])


def own(legs: Iterable[Leg]) -> Table:
    return Table("trades", [*HEADER[:2], "Your side", *HEADER[3:-1], "You receive"], [_cells(leg) for leg in legs])


def by_member(legs: Sequence[Leg], measure: Measure | None = None) -> Table:
    """With a measure, each member leads to its notice."""
    lines, cash = Counter((leg.firm, leg.currency) for leg in legs), Counter[tuple[object, str]]()
    for leg in legs:
        cash[leg.firm, leg.currency] += leg.cash
    rows: list[list[Cell]] = [
        [
            Link(firm.name, reverse("recovery:notice", args=[measure.pk, firm.pk])) if measure else firm.name,
            count,
            Amount(cash[firm, currency], currency),
        ]
        for (firm, currency), count in sorted(lines.items(), key=lambda item: (item[0][0].name, item[0][1]))
    ]
    return Table("members", ["Member", "Lines", "Member receives"], rows)


def payments(legs: Iterable[Leg]) -> list[str]:
    """A member's net payments, in words."""
    totals: Counter[str] = Counter()
    for leg in legs:
        totals[leg.currency] += leg.cash
    return [f"Your firm {'pays' if n < 0 else 'receives'} {Amount(abs(n), code)}" for code, n in sorted(totals.items())]


def measures(found: Iterable[Measure]) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(each.case.book.marked(each.reference), each.address),
            each.get_tool_display(),
            each.scope,
            each.effective_at,
        ]
        for each in found
    ]
    return Table("measures", ["Measure", "Tool", "In", "Effective"], rows, empty="No recovery tool has been used.")
