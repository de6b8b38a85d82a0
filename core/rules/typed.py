"""Numbers as people write them. Nothing is guessed and nothing is rounded."""

import re
from decimal import Decimal
from typing import NamedTuple

from core.errors import Refused
from core.rules import money

MAX_LENGTH = 80

# A sign or name, in lower case, and the currencies that it can stand for.
CURRENCY_MARKS: dict[str, tuple[str, ...]] = {
    **{code.lower(): (code,) for code in money.DECIMALS},
    **dict.fromkeys(("€", "euro", "euros"), ("EUR",)),
    **dict.fromkeys(("fr", "fr.", "sfr", "sfr."), ("CHF",)),
    **dict.fromkeys(("kr", "kr."), ("DKK", "NOK", "SEK")),
    **dict.fromkeys(("¥", "￥"), ("JPY", "CNY")),
    **dict.fromkeys(("a$", "au$"), ("AUD",)),
    **dict.fromkeys(("c$", "ca$"), ("CAD",)),
    "$": ("USD", "AUD", "CAD", "HKD", "MXN", "NZD", "SGD"),
    "us$": ("USD",),
    "hk$": ("HKD",),
    "mx$": ("MXN",),
    "nz$": ("NZD",),
    "r$": ("BRL",),
    "s$": ("SGD",),
    "£": ("GBP",),
    "₩": ("KRW",),
    "₹": ("INR",),
    "₪": ("ILS",),
    "₺": ("TRY",),
    "zł": ("PLN",),
    "kč": ("CZK",),
    "ft": ("HUF",),
    "lei": ("RON",),
}

_LOOKALIKES = str.maketrans(
    {
        **dict.fromkeys("\u00a0\u2007\u2009\u202f", " "),
        **dict.fromkeys("’‘ʼ", "'"),
        **dict.fromkeys("−–‒‐‑－", "-"),
        **dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\ufeff"),  # invisible, and picked up by copying
    }
)
_MARK = "|".join(re.escape(mark) for mark in sorted(CURRENCY_MARKS, key=len, reverse=True))
_PARTS = re.compile(
    rf"(?P<lead>[-+( ]*)(?P<before>{_MARK})?(?P<inner>[-+( ]*)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?)"
    r"(?P<no_cents>[.,]--?)?"  # "1.500,-" and "1'500.–" are whole amounts, not negative ones
    rf"(?P<close>[-) ]*)(?P<after>{_MARK})?(?P<tail>[-) ]*)"
)
_NEGATIVE = {("", ""): False, ("+", ""): False, ("-", ""): True, ("", "-"): True, ("(", ")"): True}
_POINT = re.compile(r"([0-9]*|(?!0+[^0-9])[0-9]{1,3}([,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:\.([0-9]+))?")
_COMMA = re.compile(r"([0-9]*|(?!0+[^0-9])[0-9]{1,3}([.' ])[0-9]{3}(?:\2[0-9]{3})*)(?:,([0-9]+))?")
_PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,2})?")
_LOST_SEPARATOR = re.compile(r"[1-9][0-9]{3,}[.,][0-9]{2}0")


class Spelling(NamedTuple):
    """What a text says with a decimal point and with a decimal comma: like "-1500.5", or None if it does not fit."""

    point: str | None
    comma: str | None
    mark: str = ""
    # "1500,000" fits only a decimal comma, but as money it is more likely 1,500,000 with a separator left out.
    doubtful: bool = False

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    @property
    def value(self) -> str:
        """The reading of a text that is not ambiguous."""
        return self.point or self.comma or ""


def read_amount(text: str, currency: str) -> int:
    """An amount typed or pasted into a form, in minor units."""
    spelling = spell(text)
    check_currency(text, spelling.mark, currency)
    if spelling.ambiguous or spelling.doubtful:
        raise Refused(two_readings(text, spelling), code="ambiguous")
    return money.parse(spelling.value, currency)


def read_number(text: str) -> Decimal:
    """A rate or a quantity typed or pasted into a form."""
    spelling = spell(text)
    if spelling.mark:
        raise Refused(f"{quote(text)} has a currency, but a plain number is expected.")
    if spelling.ambiguous:
        raise Refused(two_readings(text, spelling), code="ambiguous")
    return Decimal(spelling.value)


def spell(text: str) -> Spelling:
    """Every reading that the text has. Refused if it has none."""
    if _PLAIN.fullmatch(text):
        return Spelling(text, None if "." in text else text)
    tidy = text.translate(_LOOKALIKES).strip().lower()
    if not tidy:
        raise Refused("Enter a number.")
    parts = _PARTS.fullmatch(tidy) if len(tidy) <= MAX_LENGTH else None
    if not parts or (parts["before"] and parts["after"]):
        raise Refused(f"{quote(text)} is not a number. {_advice(tidy[:MAX_LENGTH])}")
    signs = (parts["lead"] + parts["inner"]).replace(" ", ""), (parts["close"] + parts["tail"]).replace(" ", "")
    if signs not in _NEGATIVE:
        raise Refused(f"{quote(text)} has an unclear sign. Write a negative number as -1500 or (1500).")
    digits = parts["digits"] + (parts["no_cents"][0] + "00" if parts["no_cents"] else "")
    point, comma = _reading(_POINT, digits, _NEGATIVE[signs]), _reading(_COMMA, digits, _NEGATIVE[signs])
    if point is None and comma is None:
        raise Refused(f"{quote(text)} is not grouped in threes. Write it like 1,500,000.00, 1.500.000,00 or 1500000.")
    return Spelling(point, comma, parts["before"] or parts["after"] or "", bool(_LOST_SEPARATOR.fullmatch(digits)))


def check_currency(text: str, mark: str, currency: str) -> None:
    if mark and currency not in CURRENCY_MARKS[mark]:
        raise Refused(f"{quote(text)} is in {currency_name(mark)}, but {currency} is expected. Nothing is converted.")


def currency_name(mark: str) -> str:
    codes = CURRENCY_MARKS[mark]
    return codes[0] if len(codes) == 1 else mark


def two_readings(text: str, spelling: Spelling) -> str:
    """Both readings of a text with three digits after its only mark, and how to write each."""
    fractional = spelling.point if "." in (spelling.point or "") else spelling.comma or ""
    assert fractional is not None
    large = int(fractional.replace(".", ""))
    small = fractional[:-1] if fractional.endswith("0") else fractional
    unmistakable = small if fractional.endswith("0") else small + "0"
    return (
        f"{quote(text)} can be read two ways: as {small} (the mark starts the decimals) or as {large:,} "
        f"(it separates thousands). Write {unmistakable} for the first, or {large} for the second."
    )


def quote(text: str) -> str:
    """The user's text, short and printable, for a message."""
    text = text.strip()
    shown = "".join(character if character.isprintable() else " " for character in text[:60])
    return f'"{shown}…"' if len(text) > 60 else f'"{shown}"'


def _reading(convention: re.Pattern[str], digits: str, negative: bool) -> str | None:
    match = convention.fullmatch(digits)
    if not match:
        return None
    whole = match[1].replace(match[2], "") if match[2] else match[1] or "0"
    return ("-" if negative else "") + whole + (f".{match[3]}" if match[3] else "")


def _advice(tidy: str) -> str:
    if re.search(r"[0-9]e[-+]?[0-9]", tidy):
        return "An exponent may hide lost digits: write the number in full."
    if "%" in tidy:
        return "Write it without the per cent sign, in the unit that is asked for."
    if "-" in tidy and not re.search(r"[0-9a-z]", tidy):
        return "Write 0 if it means zero."
    return "Write it in full, in digits, such as 1500000.00."
