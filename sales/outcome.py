"""What accepting a closed sale would come to. The review page and the acceptance both ask here."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from core.errors import Refused
from members.models import Firm
from sales import eligibility, holdings, roster
from sales.models import Deal, Sale
from sales.rules import lines, lots
from sales.rules.eligibility import Limit
from sales.rules.lots import Basis, Fill, Line
from sales.rules.positions import as_decimal
from sales.services import passing

CASH_SETTLED = "Settled in cash"


@dataclass(frozen=True)
class Outcome:
    sale: Sale
    firms: dict[str, Firm]
    quoted: list[Line]
    traded: list[Fill]
    settled: list[Fill]
    """Short positions that nobody sold back, at their maximum repurchase price."""

    @property
    def fills(self) -> list[Fill]:
        return [*self.traded, *self.settled]

    @property
    def proceeds(self) -> int:
        return sum(fill.amount for fill in self.fills)

    @property
    def value(self) -> int:
        return sum(fill.value for fill in self.fills)

    def unfilled(self) -> dict[int, Fraction]:
        left = {number: abs(lot.rule.size) for number, lot in self.sale.by_number.items()}
        for fill in self.fills:
            left[fill.line.lot] -= fill.quantity
        return {number: quantity for number, quantity in left.items() if quantity}

    def leaving(self) -> dict[str, Fraction] | None:
        """Signed positions by contract; None for the whole portfolio."""
        held, found = holdings.of(self.sale.portfolio), defaultdict[str, Fraction](Fraction)
        for fill in self.fills:
            lot = self.sale.by_number[fill.line.lot]
            if lot.is_whole_portfolio:
                return None
            if lot.contract:
                is_total = lot.basis == Basis.TOTAL
                found[lot.contract] += held[lot.contract].position if is_total else lot.rule.signed(fill.quantity)
        return dict(found)

    @cached_property
    def leaves_some(self) -> bool:
        leaving = self.leaving()
        return leaving is not None and passing.leaves_some(self.sale.portfolio, leaving)

    @property
    def unexplained(self) -> int:
        """If nothing stays: the portfolio's value, less those given for its lots. It is part of the loss."""
        return 0 if self.leaves_some else holdings.value(self.sale.portfolio) - self.value

    def limit(self) -> Limit:
        """A cash settlement is no sale, and cannot be declined, so only the trades are held to the limit."""
        loss = sum(fill.value - fill.amount for fill in self.traded) + self.unexplained
        return eligibility.limit(self.sale.portfolio, loss if self.traded else 0)

    def deals(self) -> list[Deal]:
        """Unsaved."""
        found = []
        for index, fill in enumerate(self.fills):
            firm = self.firms.get(fill.line.member)
            outsider = self.sale.counterparty if index < len(self.traded) else CASH_SETTLED
            deal = Deal(sale=self.sale, lot=self.sale.by_number[fill.line.lot], firm=firm, amount=fill.amount)
            deal.counterparty = firm.name if firm else outsider
            deal.quantity, deal.price = f"{as_decimal(fill.quantity):f}", f"{as_decimal(fill.line.price):f}"
            found.append(deal)
        return found


def of(sale: Sale, *, accept: Collection[int] | None = None, cash_settle: Collection[int] = ()) -> Outcome:
    """With the best quotes for the lots in `accept`, which by default is all."""
    rules = {number: lot.rule for number, lot in sale.by_number.items()}
    accept = rules.keys() if accept is None else accept
    for field, numbers in (("lots", accept), ("cash_settle", cash_settle)):
        if unknown := set(numbers) - rules.keys():
            raise Refused(f"There is no lot {min(unknown)}.", field=field)
    for number in accept:
        if (other := rules[number].linked) and other not in accept:
            raise Refused(
                f"Lots {number} and {other} are the two steps of one repo: take both or neither.", field="lots"
            )
    firms = {each.firm.key: each.firm for each in roster.invitations(sale)}
    quoted = [line for line in map(lines.read, sale.unsealing.lines) if sale.counterparty or line.member in firms]
    found = Outcome(sale, firms, quoted, lots.clear({number: rules[number] for number in sorted(accept)}, quoted), [])
    unfilled = found.unfilled()
    for number in sorted(set(cash_settle)):
        if (ceiling := rules[number].ceiling) is None or number not in unfilled or sale.counterparty:
            raise Refused(f"Lot {number} is not a short position that members failed to fill.", field="cash_settle")
        if number not in accept and any(line.lot == number for line in quoted):
            raise Refused(f"Lot {number} has a quote within its maximum price. Accept that first.", field="cash_settle")
        found.settled.append(lots.filled(rules[number], Line(number, ceiling, unfilled[number]), unfilled[number]))
    return found
