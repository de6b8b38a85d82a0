"""A quote's lines as they are sealed, stored and signed for, and in words."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from auctions.rules.quote import doubts as doubts_of_total
from auctions.rules.quote import restate as restate_amount
from core.rules.document import exact_text
from core.rules.money import Amount
from sales.rules.lots import Basis, Line, Lot
from sales.rules.positions import as_decimal

FAR_OFF = Fraction(1, 4)
FAR_RATE = 3


def write(line: Line) -> dict[str, Any]:
    return {"lot": line.lot, "price": exact_text(line.price), "quantity": exact_text(line.quantity)}


def read(written: Mapping[str, Any]) -> Line:
    return Line(written["lot"], Fraction(written["price"]), Fraction(written["quantity"]), written.get("member", ""))


def unit(basis: str, currency: str) -> str:
    units = {Basis.SHARE: f"{currency} a share", Basis.PERCENT: "% of nominal", Basis.RATE: "% a year"}
    return units.get(Basis(basis), f"{currency} in all")


def direction(lot: Lot) -> str:
    """What the clearing house does."""
    if lot.basis == Basis.TOTAL:
        return "Passes it on"
    selling, buying = ("Lends cash", "Borrows cash") if lot.basis == Basis.RATE else ("Sells", "Buys")
    return selling if lot.size > 0 else buying


def restate(lot: Lot, line: Line) -> str:
    """To the firm that quotes: who would pay whom."""
    quantity, price = f"{as_decimal(line.quantity):,f}", f"{as_decimal(line.price):,f} {unit(lot.basis, lot.currency)}"
    if lot.basis == Basis.RATE:
        return (
            f"You would {'BORROW' if lot.size > 0 else 'LEND'} {lot.currency} {quantity} for {lot.days} days at {price}"
        )
    payment = restate_amount(Amount(lot.amount(line.price, line.quantity), lot.currency))
    if lot.basis == Basis.TOTAL:
        return payment
    return f"You would {'BUY' if lot.size > 0 else 'SELL'} {quantity} at {price}. {payment}"


def doubts(lot: Lot, line: Line, *, margin: int) -> list[str]:
    """Reasons to suspect a slip. None forbids a quote."""
    if lot.basis == Basis.TOTAL:
        price, value = (lot.amount(each, Fraction(1)) for each in (line.price, lot.settlement))
        return doubts_of_total(Amount(price, lot.currency), value=value, margin=margin)
    if abs(line.price - lot.settlement) > (FAR_RATE if lot.basis == Basis.RATE else FAR_OFF * lot.settlement):
        return [f"This is far from the last known figure, {as_decimal(lot.settlement):,f}."]
    return []
