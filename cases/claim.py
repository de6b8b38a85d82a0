"""The difference claim: each segment's loss, line by line."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from cases.models import CLIENTS, Case, Stake
from core.rules.money import Amount, convert, times
from core.rules.split import split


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


def share(amount: int, margins: dict[str, int]) -> dict[str, int]:
    """A loss or a gain, pro rata to margin; in equal parts if nobody has any."""
    parts = split(abs(amount), margins if any(margins.values()) else dict.fromkeys(margins, 1))
    return parts if amount >= 0 else {key: -part for key, part in parts.items()}


def stakes(case: Case) -> dict[str, dict[str, tuple[int, int]]]:
    """By segment and client: the value and margin that it was closed out with, in the clearing currency."""
    found: dict[str, dict[str, tuple[int, int]]] = defaultdict(dict)
    rates = {currency: case.rate(currency) for currency in set(case.portfolios.values_list("currency", flat=True))}
    stored = Stake.objects.filter(portfolio__case=case).order_by("id")  # a later row is of what a part sale left
    columns = ("portfolio__segment", "portfolio__currency", "account", "settlement_value", "margin")
    for segment, currency, account, *amounts in stored.values_list(*columns):
        value, margin = (convert(each, source=currency, target=case.currency, rate=rates[currency]) for each in amounts)
        found[segment].setdefault(account, (value, margin))
    return dict(found)


def joint_shares(case: Case, lines: Iterable[Item]) -> dict[str, dict[str, int]]:
    """By client and segment: its share of what the clients' joint portfolio lost, with its hedges and costs.

    Each client keeps its own last settlement value, so only the difference from those values is shared.
    """
    margins: dict[str, dict[str, int]] = {}
    overall: Counter[str] = Counter()  # for a segment in which no client had trades, such as that of a hedge
    for segment, owners in stakes(case).items():
        margins[segment] = {account: margin for account, (_, margin) in owners.items()}
        overall.update(margins[segment])
    found: dict[str, dict[str, int]] = defaultdict(dict)
    for segment, amount in by_segment(item for item in lines if item.account == CLIENTS).items():
        for account, part in share(amount, margins.get(segment, overall)).items():
            found[account][segment] = part
    return dict(found)


def by_account(case: Case) -> dict[str, dict[str, int]]:
    """The loss of the house (the empty key) and of each client, by segment. It adds up to the case's loss."""
    lines = items(case)
    found = joint_shares(case, lines)
    for item in lines:
        if item.account != CLIENTS:
            own = found.setdefault(item.account, {})
            own[item.segment] = own.get(item.segment, 0) + item.amount
    return found
