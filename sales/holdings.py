"""What the clearing house still holds of a portfolio, contract by contract."""

from dataclasses import dataclass, field
from fractions import Fraction

from auctions.holdings import positions
from auctions.models import UNFINISHED
from auctions.rules.units import Position, write_positions
from cases.models import Portfolio
from core.errors import Conflict
from core.rules.chain import digest
from core.rules.money import times
from members.models import Group
from sales.models import RUNNING, Sale
from sales.rules.positions import is_repo, key, signed


@dataclass
class Holding:
    """A listed contract or an ISIN with all its trades; or one OTC trade or repo, since no two of those are alike."""

    name: str
    trades: list[Position] = field(default_factory=list)

    @property
    def position(self) -> Fraction:
        """Positive if long."""
        return sum(map(signed, self.trades), Fraction(0))

    @property
    def product(self) -> str:
        return self.trades[0].product

    @property
    def is_repo(self) -> bool:
        return is_repo(self.trades[0].side)

    @property
    def title(self) -> str:
        return self.name if self.product in ("", self.name) else f"{self.name}: {self.product}"


def of(portfolio: Portfolio) -> dict[str, Holding]:
    """By `positions.key`."""
    by_trade, found = Group.of(portfolio.segment).is_otc, dict[str, Holding]()
    for trade in positions(portfolio) if portfolio.held else ():
        name = trade.reference if by_trade or is_repo(trade.side) else trade.product or trade.reference
        found.setdefault(key(name), Holding(name)).trades.append(trade)
    return found


def fingerprint(portfolio: Portfolio) -> str:
    """It changes when any part is sold, or a hedge joins."""
    return digest(write_positions(positions(portfolio)))


def value(portfolio: Portfolio) -> int:
    """What is still held, at the last settlement before the default."""
    return times(portfolio.settlement_value, portfolio.held)


def margin(portfolio: Portfolio) -> int:
    return times(portfolio.margin, portfolio.held)


def free(portfolio: Portfolio, *, but_for: Sale | None = None) -> Portfolio:
    """The portfolio as it is now, if it is held and nobody may be about to win it. Call it under the case's lock."""
    portfolio = Portfolio.objects.select_related("case__book").get(pk=portfolio.pk)
    if not portfolio.held:
        raise Conflict(f"The clearing house no longer holds this {portfolio.segment} portfolio. See the case's page.")
    if auction := portfolio.auctions.filter(state__in=UNFINISHED).first():
        raise Conflict(f"The portfolio is in {auction.title}. Finish or cancel that first.")
    if (sale := portfolio.sales.filter(state__in=RUNNING).first()) and sale != but_for:
        raise Conflict(f"The portfolio is in {sale.title}. Finish or cancel that first.")
    return portfolio
