"""Text, yes-or-no and currency cells: the kinds that are read one by one, with no convention to settle."""

import unicodedata
from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from core.errors import Refused
from core.rules import money
from core.rules.typed import CURRENCY_MARKS, quote
from core.tables.grid import Cells, Priced, Unreadable
from core.tables.limits import MAX_TEXT
from core.tables.reading import Findings

# Picked up by copying from web pages; they would make two names that look the same differ.
_UNSEEN = str.maketrans("\u00a0\u2007\u202f", "   ", "\u200b\u200e\u200f\ufeff")
_BOOLEANS = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "x", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "sì"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "nein", "nee", "falsch", "non", "faux"), False),
}


def convert(column: Cells, read: Callable[[Any], Any], findings: Findings) -> list[Any]:
    """Each cell's value. One that is refused gives a fault, and None."""
    # Most columns repeat a few texts. Other cells are left to the loop, since 1.0 equals True.
    if set(map(type, column.cells)) in ({str}, {date}, {bool}):
        with suppress(Refused):
            known = {cell: read(cell) for cell in set(column.cells)}
            return list(map(known.__getitem__, column.cells))
    values = []
    for number, cell in zip(column.numbers, column.cells, strict=True):
        try:
            values.append(read(cell))
        except Refused as refusal:
            findings.fault(number, column.name, refusal.message)
            values.append(None)
    return values


def as_text(cell: object, longest: int = MAX_TEXT) -> str:
    if not isinstance(cell, str):
        return shown(cell)
    text = cell.strip()
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_UNSEEN).strip())
    if len(text) > longest:
        raise Refused(f"The text has {len(text):,} characters, and may have at most {longest:,}.")
    if "\0" in text:
        raise Refused("The text has a NUL character, which is a sign of a damaged file.")
    return text


def as_identifier(cell: object) -> str:
    if isinstance(cell, str):
        return as_text(cell)
    if isinstance(cell, float) and not abs(cell) < 10**15:
        raise Refused("The cell is a number so long that a spreadsheet drops digits. Format it as text, and retype it.")
    return shown(cell)


def as_name(cell: object) -> str:
    """On one line, without unseen characters such as a soft hyphen: the rules take only printable names."""
    text = as_identifier(cell)
    return text if text.isprintable() else "".join(filter(str.isprintable, " ".join(text.split()))).strip()


def as_boolean(cell: object) -> bool | None:
    text = as_text(cell)
    if text and text.casefold() not in _BOOLEANS:
        raise Refused(f"{quote(text)} is neither yes nor no.")
    return _BOOLEANS.get(text.casefold())


def as_currency(cell: object) -> str:
    text = as_text(cell)
    codes = CURRENCY_MARKS.get(text.lower(), ()) if text else ("",)
    if len(codes) > 1:
        raise Refused(f"{quote(text)} could be {' or '.join(codes)}. Write the code.")
    if not codes:
        raise Refused(f"{quote(text)} is not a known currency. Use one of {', '.join(sorted(money.DECIMALS))}.")
    return codes[0]


def shown(cell: object) -> str:
    """A workbook cell as text."""
    if isinstance(cell, Unreadable):
        raise Refused(cell.reason)
    if isinstance(cell, Priced):
        return shown(cell.number)
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, float):
        text = repr(cell)  # the shortest decimal that gives this double, which is what was typed
        return f"{Decimal(text):f}" if "e" in text else text.removesuffix(".0")
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return cell.isoformat() if isinstance(cell, date | time) else str(cell)
