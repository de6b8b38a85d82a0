"""What is on offer in a sale, how it is priced, and which quotes win."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from core.errors import Refused
from core.rules.money import MAX_DIGITS, decimals
from sales.rules.positions import as_decimal

PRICE_DECIMALS = 8
DAYS_IN_YEAR = 360
NEAR, FAR = Fraction(1, 2), Fraction(11, 10)


class Basis(StrEnum):
    TOTAL = "total"
    SHARE = "share"
    PERCENT = "percent"
    RATE = "rate"


@dataclass(frozen=True)
class Lot:
    number: int
    basis: Basis
    currency: str
    size: Fraction
    """Positive if the clearing house sells, or lends cash. It is 1 where the price is a total."""
    settlement: Fraction
    """The last settlement price before the default. For a replacement repo, the old repo's rate."""
    ceiling: Fraction | None = None
    days: int = 0
    linked: int | None = None
    """The other step of a repo."""

    @property
    def is_divisible(self) -> bool:
        return self.basis in (Basis.SHARE, Basis.PERCENT) and self.linked is None

    def amount(self, price: Fraction, quantity: Fraction) -> int:
        """What the clearing house receives. Of a replacement repo only the change in interest counts."""
        per_unit = {
            Basis.PERCENT: price / 100,
            Basis.RATE: (price - self.settlement) / 100 * self.days / DAYS_IN_YEAR,
        }.get(self.basis, price)
        return round(per_unit * self.signed(quantity) * 10 ** decimals(self.currency))

    def signed(self, quantity: Fraction) -> Fraction:
        return quantity if self.size > 0 else -quantity


@dataclass(frozen=True)
class Line:
    lot: int
    price: Fraction
    quantity: Fraction
    member: str = ""


@dataclass(frozen=True)
class Fill:
    line: Line
    quantity: Fraction
    amount: int
    value: int
    """Of that quantity, at the last settlement."""


def maximum_repurchase_price(*, last_night: Fraction, before_default: Fraction, parameter: Fraction) -> Fraction:
    """The most that is paid for a share that the defaulter failed to deliver. `parameter` is money per share."""
    return min(last_night + NEAR * parameter, before_default + FAR * parameter)


def check(lot: Lot, line: Line, *, at: str) -> None:
    """Refuse a line that could never win. `at` is the path of its fields."""
    places = decimals(lot.currency) if lot.basis == Basis.TOTAL else PRICE_DECIMALS
    if 10**places % line.price.denominator:
        raise Refused(f"This price has at most {places} decimals.", field=f"{at}price")
    if lot.basis in (Basis.SHARE, Basis.PERCENT) and line.price < 0:
        raise Refused("The price of a security is not negative, whoever buys it.", field=f"{at}price")
    if lot.ceiling is not None and line.price > lot.ceiling:
        raise Refused(f"This is above the maximum repurchase price, {as_decimal(lot.ceiling):,f}.", field=f"{at}price")
    if line.quantity != abs(lot.size):
        if not lot.is_divisible:
            raise Refused("This lot goes only as a whole.", field=f"{at}quantity")
        if not 0 < line.quantity < abs(lot.size) or line.quantity.denominator != 1:
            raise Refused(f"Give a whole number from 1 to {as_decimal(abs(lot.size)):,f}.", field=f"{at}quantity")
    if abs(lot.amount(line.price, line.quantity)) >= 10 ** (MAX_DIGITS + decimals(lot.currency)):
        raise Refused(f"At this price the amount has more than {MAX_DIGITS} digits.", field=f"{at}price")


def ranked(lot: Lot, lines: Iterable[Line]) -> list[Line]:
    """Best for the clearing house first. Equal prices keep their order, which is that of receipt."""
    return sorted(lines, key=lambda line: -lot.signed(line.price))


def filled(lot: Lot, line: Line, quantity: Fraction) -> Fill:
    return Fill(line, quantity, lot.amount(line.price, quantity), lot.amount(lot.settlement, quantity))


def clear(lots: Mapping[int, Lot], lines: Iterable[Line]) -> list[Fill]:
    """Each lot goes to its best lines, the last in part. A repo's two steps are both done, or neither."""
    by_lot: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        by_lot[line.lot].append(line)
    fills = []
    for number, lot in lots.items():
        left = abs(lot.size) if lot.linked is None or (lot.linked in lots and by_lot[lot.linked]) else Fraction(0)
        for line in ranked(lot, by_lot[number]):
            if taken := min(left, line.quantity):
                fills.append(filled(lot, line, taken))
                left -= taken
    return fills
