"""The difference claim: each segment's loss, line by line."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from cases.models import Case
from core.rules.money import Amount, times


@dataclass(frozen=True)
class Item:
    segment: str
    account: str
    label: str
    description: str
    link: str
    original: Amount
    amount: int


def items(case: Case) -> list[Item]:
    """The recorded lines. What is still held counts at its last settlement value, so as no loss yet."""
    found = [
        Item(
            line.segment,
            line.account,
            line.get_kind_display(),
            line.description,
            line.link,
            Amount(line.original, line.currency),
            line.amount,
        )
        for line in case.loss_lines.all()
    ]
    for portfolio in case.portfolios.prefetch_related("disposals"):
        if portfolio.held:
            worth = Amount(-times(portfolio.settlement_value, portfolio.held), portfolio.currency)
            what = "At its last settlement value, until it is sold"
            found.append(
                Item(portfolio.segment, portfolio.account, "Still held", what, "", worth, case.convert(*worth))
            )
    return sorted(found, key=lambda item: item.segment)


def by_segment(lines: Iterable[Item]) -> dict[str, int]:
    totals: Counter[str] = Counter()
    for item in lines:
        totals[item.segment] += item.amount
    return dict(totals)
