"""Exact money. An amount is an `int` of minor units; its currency travels beside it."""

import re
from fractions import Fraction
from typing import NamedTuple

from core.errors import Refused

# ISO 4217 minor units of the currencies that a house may clear or auction in.
DECIMALS = {
    **dict.fromkeys(("EUR", "USD", "GBP", "CHF", "AUD", "BRL", "CAD", "CNY", "CZK", "DKK", "HKD", "HUF"), 2),
    **dict.fromkeys(("ILS", "INR", "MXN", "NOK", "NZD", "PLN", "RON", "SEK", "SGD", "TRY", "ZAR"), 2),
    **dict.fromkeys(("JPY", "KRW"), 0),
}
# Whole units have at most this many digits, so that sums of amounts stay within a 64-bit column.
MAX_DIGITS = 14

_PLAIN = re.compile(r"(-?)([0-9]+)(?:\.([0-9]+))?")


class Amount(NamedTuple):
    """An amount with its currency, for showing to people."""

    minor: int
    currency: str

    def __str__(self) -> str:
        return f"{self.currency} {grouped(self.minor, self.currency)}"


def decimals(currency: str) -> int:
    if currency not in DECIMALS:
        raise Refused(f"{currency!r} is not a known currency. Use one of {', '.join(sorted(DECIMALS))}.")
    return DECIMALS[currency]


def parse(text: object, currency: str) -> int:
    """Read the one spelling that scripts use: digits, with an optional minus and point."""
    match = _PLAIN.fullmatch(text) if isinstance(text, str) else None
    if not match:
        raise Refused('Write an amount as a string of digits with an optional minus and point, such as "-1500.00".')
    sign, whole, fraction = match[1], match[2].lstrip("0"), (match[3] or "").rstrip("0")
    places = decimals(currency)
    if len(whole) > MAX_DIGITS:
        raise Refused(f"The amount is too large: it may have at most {MAX_DIGITS} digits before the point.")
    if len(fraction) > places:
        raise Refused(
            f"{match[0][:40]} is finer than {currency} {plain(1, currency)}, the smallest unit. Nothing is rounded."
        )
    return int(f"{sign}0{whole}{fraction.ljust(places, '0')}")


def plain(minor: int, currency: str) -> str:
    """`-1500.00`: the spelling that `parse` reads."""
    return _write(minor, decimals(currency), "")


def grouped(minor: int, currency: str) -> str:
    """`-1,500.00`: the spelling for people."""
    return _write(minor, decimals(currency), ",")


def _write(scaled: int, places: int, separator: str) -> str:
    whole, fraction = divmod(abs(scaled), 10**places)
    return f"{'-' if scaled < 0 else ''}{whole:{separator}}" + (f".{fraction:0{places}}" if places else "")


def times(minor: int, factor: Fraction) -> int:
    """A single product, rounded half to even."""
    return round(minor * factor)


def convert(minor: int, *, source: str, target: str, rate: Fraction) -> int:
    """Convert at `rate` whole units of `target` for one whole unit of `source`."""
    return times(minor, rate * Fraction(10 ** decimals(target), 10 ** decimals(source)))


def weight_text(weight: Fraction, places: int = 6) -> str:
    """A weight as a decimal, rounded half to even for display only."""
    return _write(round(weight * 10**places), places, "")
