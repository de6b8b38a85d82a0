"""What the clearing house still holds of a portfolio, contract by contract."""

from dataclasses import dataclass, field
from fractions import Fraction

from auctions.models import UNFINISHED
from cases.models import Portfolio, Trade
from core.errors import Conflict
from core.rules.money import times
from members.models import Group
from sales.rules.positions import signed


@dataclass
class Holding:
    """A listed contract or an ISIN with all its trades; or one OTC trade, since no two of those are alike."""

    name: str
    trades: list[tuple[Trade, Fraction]] = field(default_factory=list)
    """Each with the quantity that is left of it, signed as its file had it."""

    @property
    def position(self) -> Fraction:
        """Positive if long."""
        return sum((direction(trade, left) for trade, left in self.trades), Fraction(0))


def direction(trade: Trade, quantity: Fraction) -> Fraction:
    return signed(reference=trade.reference, side=trade.side, quantity=quantity)


def key(name: str) -> str:
    """Files differ in case and spacing."""
    return " ".join(name.casefold().split())


def of(portfolio: Portfolio) -> dict[str, Holding]:
    """By `key`."""
    held, by_trade = portfolio.held, Group.of(portfolio.segment).is_otc
    found: dict[str, Holding] = {}
    for trade in portfolio.trades.all() if held else ():
        name = trade.reference if by_trade else trade.product or trade.reference
        left = round(Fraction(trade.quantity) * held, 2) if held < 1 else Fraction(trade.quantity)
        found.setdefault(key(name), Holding(name)).trades.append((trade, left))
    return found


def value(portfolio: Portfolio) -> int:
    """What is still held, at the last settlement before the default."""
    return times(portfolio.settlement_value, portfolio.held)


def margin(portfolio: Portfolio) -> int:
    return times(portfolio.margin, portfolio.held)


def free(portfolio: Portfolio) -> Portfolio:
    """The portfolio as it is now, if it is held and nobody may be about to win it. Call it under the case's lock."""
    portfolio = Portfolio.objects.select_related("case__book").get(pk=portfolio.pk)
    if not portfolio.held:
        raise Conflict(f"The clearing house no longer holds this {portfolio.segment} portfolio. See the case's page.")
    if auction := portfolio.auctions.filter(state__in=UNFINISHED).first():
        raise Conflict(f"The portfolio is in {auction.title}. Finish or cancel that first.")
    return portfolio
