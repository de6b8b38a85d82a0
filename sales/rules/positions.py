"""From trades as a file spells them to signed positions."""

from decimal import Decimal
from fractions import Fraction

from core.errors import Refused
from core.rules.document import exact_text

LONG = frozenset({"buy", "b", "bought", "long", "l", "pay", "payer", "pay fixed", "cash taker"})
SHORT = frozenset({"sell", "s", "sold", "short", "receive", "receiver", "rec", "receive fixed", "cash provider"})


def signed(*, reference: str, side: str, quantity: Fraction) -> Fraction:
    """Positive if long. Paying the fixed rate counts as long, and so does holding a cash taker's bond."""
    word = " ".join(side.casefold().split())
    if word in SHORT:
        return -abs(quantity)
    if not word or (word in LONG and quantity >= 0):
        return quantity
    raise Refused(f"Trade {reference} has the side {side!r} and the quantity {as_decimal(quantity)}: long or short?")


def as_decimal(quantity: Fraction) -> Decimal:
    """Exact to twelve places, which is finer than any quantity that a table can hold."""
    return Decimal(exact_text(round(quantity, 12)))


def described(position: Fraction) -> str:
    """`long 1,200`, `short 3` or `flat`."""
    return f"{'long' if position > 0 else 'short'} {as_decimal(abs(position)):,f}" if position else "flat"
