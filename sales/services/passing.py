"""Changing which trades the clearing house holds. The caller holds the case's lock.

A portfolio is never edited. When only some trades leave it, or a hedge joins it, it ends and a successor takes
what is then held. So a later auction offers exactly that, and an earlier one keeps its record.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from auctions.holdings import book
from auctions.rules.units import Position
from cases.models import Disposal, Portfolio
from cases.services import losses
from core import audit, live
from core.errors import Conflict
from core.rules.money import Amount
from members.models import Person
from sales import holdings
from sales.models import Succession
from sales.rules.positions import signed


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
    """Signed positions, by `positions.key`, leave for `proceeds`; None is all. Return the successor, if any stay."""
    staying = [] if leaving is None else list(_staying(portfolio, leaving))
    losses.dispose(actor=actor, portfolio=portfolio, share=portfolio.held, proceeds=proceeds, how=how, link=link)
    if not staying:
        return None
    if rest is None:
        raise Conflict("Some positions stay, so they need a value and a margin.")
    return _succeed(actor, portfolio, staying, rest, how)


def take_on(*, actor: Person, portfolio: Portfolio, trades: Sequence[Position], rest: Rest, how: str) -> Portfolio:
    """Hedge trades join what is held. The caller records what they cost."""
    staying = list(_staying(portfolio, {}))
    trades = [replace(trade, extra=("",) * len(portfolio.extra_columns)) for trade in trades]
    Disposal.objects.create(portfolio=portfolio, share=str(portfolio.held), how=f"Carried forward with {how}")
    return _succeed(actor, portfolio, [*staying, *trades], rest, how)


def record(actor: Person, portfolio: Portfolio, kind: str, description: str, loss: Amount, link: str) -> None:
    """Add a line to the loss of the portfolio's segment and account."""
    losses.record(
        actor=actor,
        case=portfolio.case,
        segment=portfolio.segment,
        account=portfolio.account,
        kind=kind,
        description=description,
        amount=loss,
        link=link,
    )


def _staying(portfolio: Portfolio, leaving: Mapping[str, Fraction]) -> Iterator[Position]:
    for key, holding in holdings.of(portfolio).items():
        trades = holding.trades
        if key in leaving:
            net = holding.position - leaving[key]
            alike = [trade for trade in trades if signed(trade) * net > 0]
            trades = [replace(trade, quantity=abs(net) if trade.quantity > 0 else -abs(net)) for trade in alike[:1]]
        yield from trades


def _succeed(actor: Person, earlier: Portfolio, trades: list[Position], rest: Rest, how: str) -> Portfolio:
    # No line of value: the first portfolio's line already covers these trades.
    same = {name: getattr(earlier, name) for name in ("case", "segment", "account", "currency", "extra_columns")}
    later = Portfolio.objects.create(settlement_value=rest.value, margin=rest.margin, **same)
    book(later, trades, later.extra_columns, apart=False)
    Succession.objects.create(earlier=earlier, later=later)
    detail = {"segment": later.segment, "earlier": str(earlier.pk), "later": str(later.pk), "trades": len(trades)}
    audit.record(later.case.chain, actor, "portfolio.carried_forward", after=how, **detail)
    live.changed(live.STAFF)
    return later
