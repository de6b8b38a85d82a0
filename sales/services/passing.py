"""Changing which trades the clearing house holds. The caller holds the case's lock.

A portfolio is never edited. When only some trades leave it, or a hedge joins it, it ends and a successor takes
what is then held. So a later auction offers exactly that, and an earlier one keeps its record.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from cases.models import Disposal, Portfolio, Trade
from cases.services import losses
from core import audit, live
from core.errors import Conflict
from core.rules.money import Amount
from members.models import Person
from sales import holdings
from sales.models import Succession
from sales.rules.positions import as_decimal


@dataclass(frozen=True)
class Rest:
    """What the risk system says of the trades that are held afterwards, in the portfolio's currency."""

    value: int
    margin: int


def leaves_some(portfolio: Portfolio, leaving: Mapping[str, Fraction]) -> bool:
    return any(_staying(portfolio, leaving))


def pass_on(
    *,
    actor: Person,
    portfolio: Portfolio,
    leaving: Mapping[str, Fraction] | None,
    proceeds: Amount,
    rest: Rest | None,
    how: str,
    link: str,
) -> Portfolio | None:
    """Signed positions, by `holdings.key`, leave for `proceeds`; None is all. Return the successor, if any stay."""
    staying = [] if leaving is None else list(_staying(portfolio, leaving))
    losses.dispose(actor=actor, portfolio=portfolio, share=portfolio.held, proceeds=proceeds, how=how, link=link)
    if not staying:
        return None
    if rest is None:
        raise Conflict("Some positions stay, so they need a value and a margin.")
    return _succeed(actor, portfolio, staying, rest, how)


def take_on(*, actor: Person, portfolio: Portfolio, trades: Sequence[Trade], rest: Rest, how: str) -> Portfolio:
    """Unsaved hedge trades join what is held. The caller records what they cost."""
    staying = list(_staying(portfolio, {}))
    for trade in trades:
        trade.extra = [""] * len(portfolio.extra_columns)
    Disposal.objects.create(portfolio=portfolio, share=str(portfolio.held), how=f"Carried forward with {how}")
    return _succeed(actor, portfolio, [*staying, *trades], rest, how)


def _staying(portfolio: Portfolio, leaving: Mapping[str, Fraction]) -> Iterator[Trade]:
    for key, holding in holdings.of(portfolio).items():
        trades = holding.trades
        if key in leaving:
            net = holding.position - leaving[key]
            alike = [(trade, left) for trade, left in trades if holdings.direction(trade, left) * net > 0]
            trades = [(trade, abs(net) if left > 0 else -abs(net)) for trade, left in alike[:1]]
        for trade, left in trades:
            same = {name: getattr(trade, name) for name in ("reference", "product", "side", "currency", "extra")}
            yield Trade(quantity=f"{as_decimal(left):f}", **same)


def _succeed(actor: Person, earlier: Portfolio, trades: list[Trade], rest: Rest, how: str) -> Portfolio:
    # No line of value: the first portfolio's line already covers these trades.
    same = {name: getattr(earlier, name) for name in ("case", "segment", "account", "currency", "extra_columns")}
    later = Portfolio.objects.create(settlement_value=rest.value, margin=rest.margin, **same)
    for trade in trades:
        trade.portfolio = later
    Trade.objects.bulk_create(trades, batch_size=2000)
    Succession.objects.create(earlier=earlier, later=later)
    detail = {"segment": later.segment, "earlier": str(earlier.pk), "later": str(later.pk), "trades": len(trades)}
    audit.record(later.case.chain, actor, "portfolio.carried_forward", after=how, **detail)
    live.changed(live.STAFF)
    return later
