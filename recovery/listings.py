"""The tables of a measure, the same in its preview, its record and its notices."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal

from django.urls import reverse

from cases.models import Portfolio
from core.listing import Cell, Link, Table
from core.rules.money import Amount
from recovery.models import Leg, Measure
from recovery.rules.prices import LABELS
from sales import holdings
from sales.rules.positions import as_decimal


def _table(name: str, legs: Sequence[Leg], *, whose: str, receives: str, with_member: bool) -> Table:
    has_working = any(leg.working for leg in legs)
    header = ["Member", "Account", "Contract or trade", f"{whose} side", "Quantity", "Price", "Source of the price"]
    rows: list[list[Cell]] = [
        [
            *(leg.firm.name, leg.account, leg.contract, leg.side),
            *(Decimal(leg.quantity), Decimal(leg.price), LABELS[leg.price_source]),
            *([leg.working] if has_working else []),
            leg.payment,
        ]
        for leg in legs
    ]
    first = 0 if with_member else 1
    header += [*(["A long contract gets"] if has_working else []), receives]
    return Table(name, header[first:], [row[first:] for row in rows])


def by_account(legs: Sequence[Leg]) -> Table:
    return _table("accounts", legs, whose="Member's", receives="Member receives", with_member=True)


def own(legs: Sequence[Leg]) -> Table:
    return _table("trades", legs, whose="Your", receives="You receive", with_member=False)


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


def held(portfolios: Iterable[Portfolio]) -> Table:
    """Under the names and signs that a position file must match."""
    rows: list[list[Cell]] = [
        [each.name, as_decimal(each.position), as_decimal(-each.position), portfolio.title, portfolio.case.reference]
        for portfolio in portfolios
        for each in holdings.of(portfolio).values()
        if each.position
    ]
    return Table("held", ["Contract", "The clearing house", "The members, in all", "Portfolio", "Case"], rows)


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
