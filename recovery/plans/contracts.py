"""Reads a position file into contracts, and checks each against the clearing house's open position."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from cases.models import Portfolio
from core.rules.document import MAX_INTEGER
from core.rules.money import MAX_DIGITS, weight_text
from core.tables import Row
from members.models import Firm
from members.rules.segments import group_of
from recovery.layouts import POSITIONS
from recovery.models import Leg
from recovery.plans.plan import Plan
from recovery.rules import tear_up
from recovery.rules.documents import MAX_PRICE_DECIMALS, price_decimals
from recovery.rules.prices import TEAR_UP
from recovery.rules.sharing import Place
from sales import holdings
from sales.rules import positions
from sales.rules.positions import described

NUMBERS = (*TEAR_UP, "multiplier", "margined_to")


@dataclass
class Contract:
    name: str
    row: Row
    """Its first."""
    terms: dict[str, Any] = field(default_factory=dict)
    positions: dict[Place, int] = field(default_factory=dict)
    firms: dict[str, Firm] = field(default_factory=dict)
    held: dict[Portfolio, Fraction] = field(default_factory=dict)
    """The clearing house's open positions in it."""

    @property
    def currency(self) -> str:
        return self.terms["currency"]

    @property
    def prices(self) -> dict[str, Fraction]:
        return {source: Fraction(self.terms[source]) for source in TEAR_UP if source in self.terms}

    @property
    def places(self) -> int:
        return price_decimals(self.prices.values(), self.currency)

    @property
    def _working(self) -> str:
        margined, multiplier = self.terms.get("margined_to"), self.terms.get("multiplier")
        price = f"(price − {margined:,f})" if margined else "price"
        return price + (f" × {multiplier:,f}" if multiplier else "")

    def cash(self, position: Fraction | int, price: Fraction) -> int:
        margined, multiplier = Fraction(self.terms.get("margined_to", 0)), Fraction(self.terms.get("multiplier", 1))
        return tear_up.cash(position, price=price, margined=margined, multiplier=multiplier, currency=self.currency)

    def ended(self, place: Place, position: int, source: str, price: Fraction) -> Leg:
        return Leg(
            firm=self.firms[place[0]],
            account=place[1],
            contract=self.name,
            side="Long" if position > 0 else "Short",
            quantity=str(abs(position)),
            price=weight_text(price, self.places),
            price_source=source,
            working=self._working,
            currency=self.currency,
            cash=self.cash(position, price),
        )


def held_in_group(portfolio: Portfolio) -> list[Portfolio]:
    """Clients' portfolios and other defaulters' count too: members hold the other side of them all."""
    group = group_of(portfolio.segment)
    book = Portfolio.objects.filter(case__book=portfolio.case.book, case__closed_at=None)
    found = book.select_related("case__book").prefetch_related("disposals").order_by("segment", "account", "id")
    return [each for each in found if group_of(each.segment) == group and each.held]


def read(plan: Plan, data: bytes) -> dict[str, Contract]:
    """By `positions.key`. Use them only if the plan has no faults."""
    found: dict[str, Contract] = {}
    for firm, place, row in plan.accounts(plan.read(data, POSITIONS), within="contract"):
        contract = found.setdefault(positions.key(row["contract"]), Contract(row["contract"], row))
        contract.positions[place], contract.firms[firm.key] = row["quantity"], firm
        if abs(row["quantity"]) > MAX_INTEGER:
            plan.fault(row, "quantity", f"A position is at most {MAX_INTEGER:,}.")
        _take_terms(plan, contract, row)
    if plan.faults:  # with a row missing, every sum would be wrong too
        return found
    open_in: dict[str, dict[Portfolio, Fraction]] = defaultdict(dict)
    for portfolio in held_in_group(plan.portfolio):
        for key, holding in holdings.of(portfolio).items():
            if key in found:
                open_in[key][portfolio] = holding.position
    for key, contract in found.items():
        contract.held = open_in[key]
        contract.terms.setdefault("currency", next(iter(contract.held), plan.portfolio).currency)
        members, house = Fraction(sum(contract.positions.values())), sum(contract.held.values(), Fraction(0))
        if members + house:
            plan.fault(
                contract.row,
                "quantity",
                f"{contract.name} does not net to the clearing house's open position. That is {described(house)}, "
                f"so the members must be {described(-house)} in all; in the file they are {described(members)}.",
            )
    return found


def _take_terms(plan: Plan, contract: Contract, row: Row) -> None:
    for column in (*NUMBERS, "currency"):
        if (given := row[column]) in (None, ""):
            continue
        if contract.terms.setdefault(column, given) != given:
            plan.fault(row, column, f"An earlier row of {contract.name} has {contract.terms[column]} here.")
        elif column == "multiplier" and not given:
            plan.fault(row, column, "A multiplier is above zero.")
        elif column in NUMBERS and (
            abs(given) >= 10**MAX_DIGITS or 10**MAX_PRICE_DECIMALS % Fraction(given).denominator
        ):
            plan.fault(row, column, f"Give at most {MAX_DIGITS} digits and {MAX_PRICE_DECIMALS} decimals.")
