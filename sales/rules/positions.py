"""From trades as a file spells them to signed positions."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from auctions.rules.units import Position, plainly
from core.rules.document import exact_text

# A cash taker's bond is the clearing house's to sell; a cash provider's must be bought.
REPO_SIDES = {"cash taker": "Long", "repo": "Long", "cash provider": "Short", "reverse repo": "Short"}


def key(name: str) -> str:
    """Files differ in case and spacing."""
    return " ".join(name.casefold().split())


def is_repo(side: str) -> bool:
    return key(side) in REPO_SIDES


def signed(trade: Position) -> Fraction:
    """Positive if long. Paying the fixed rate counts as long."""
    plain = plainly(replace(trade, side=REPO_SIDES.get(key(trade.side), trade.side)))
    return plain.quantity if plain.side in ("Long", "Pay") else -plain.quantity


def as_decimal(quantity: Fraction) -> Decimal:
    """Exact to twelve places, which is finer than any quantity that a table can hold."""
    return Decimal(exact_text(round(quantity, 12)))


def described(position: Fraction) -> str:
    """`long 1,200`, `short 3` or `flat`."""
    return f"{'long' if position > 0 else 'short'} {as_decimal(abs(position)):,f}" if position else "flat"
