"""A portfolio as identical units, and a unit as two-way bidders see it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from auctions.rules.clearing import Side
from core.errors import Refused
from core.rules.money import weight_text

_OPPOSITE = {"Long": "Short", "Short": "Long", "Pay": "Receive", "Receive": "Pay"}
_SPELLINGS = {
    **dict.fromkeys(("long", "l", "buy", "b", "bought"), "Long"),
    **dict.fromkeys(("short", "sell", "s", "sold"), "Short"),
    **dict.fromkeys(("pay", "payer", "pay fixed"), "Pay"),
    **dict.fromkeys(("receive", "receiver", "rec", "receive fixed"), "Receive"),
}


@dataclass(frozen=True, slots=True)
class Position:
    reference: str
    product: str
    side: str
    quantity: Fraction
    currency: str = ""
    extra: tuple[str, ...] = ()

    @property
    def quantity_text(self) -> str:
        return weight_text(self.quantity, 12).rstrip("0").rstrip(".")


def write_positions(positions: Iterable[Position]) -> list[list[Any]]:
    return [[p.reference, p.product, p.side, str(p.quantity), p.currency, list(p.extra)] for p in positions]


def read_positions(rows: Iterable[Sequence[Any]]) -> list[Position]:
    return [Position(row[0], row[1], row[2], Fraction(row[3]), row[4], tuple(row[5])) for row in rows]


def scaled(positions: Iterable[Position], factor: Fraction | int) -> list[Position]:
    return [replace(each, quantity=each.quantity * factor) for each in positions]


def is_side(text: str) -> bool:
    return text.strip().casefold() in _SPELLINGS


def plainly(position: Position) -> Position:
    """The position with a positive quantity and one of four words for its side, however the file spelt them."""
    word = position.side.strip().casefold()
    side = _SPELLINGS.get(word) if word else "Short" if position.quantity < 0 else "Long"
    if side is None or (side == "Long" and position.quantity < 0):
        raise Refused(
            f"The side of trade {position.reference} is unclear: {position.side!r}, {position.quantity_text}. "
            "Units need long or short, buy or sell, pay or receive, or a signed quantity alone."
        )
    return replace(position, side=side, quantity=abs(position.quantity))


def inverse(positions: Iterable[Position]) -> list[Position]:
    return [replace(each, side=_OPPOSITE[each.side]) for each in map(plainly, positions)]


def split(
    positions: Iterable[Position], units: int, *, longs_only: bool = False
) -> tuple[list[Position], list[Position]]:
    """One of `units` identical units, in whole contracts, and what is left over once all of them are taken out."""
    unit, remainder = [], []
    for position in map(plainly, positions):
        each = 0 if longs_only and position.side != "Long" else position.quantity // units
        if each:
            unit.append(replace(position, quantity=Fraction(each)))
        if left := position.quantity - each * units:
            remainder.append(replace(position, quantity=left))
    return unit, remainder


def disguised(unit: Sequence[Position], side: Side, *, columns: Sequence[int]) -> list[Position]:
    """The unit itself if the clearing house is to sell what it shows, and its inverse if it is to buy it.

    References, the file's order and all extra columns but the chosen ones could tell the two apart, so they go.
    """
    shown = [
        replace(each, product=each.product or each.reference, extra=tuple(each.extra[index] for index in columns))
        for each in (unit if side is Side.SELL else inverse(unit))
    ]
    shown.sort(key=lambda each: (each.product, each.extra, each.currency, each.quantity, each.side))
    return [replace(each, reference=str(number)) for number, each in enumerate(shown, 1)]
