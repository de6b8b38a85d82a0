"""The currency and scale that a heading or a title gives to the figures: "(USD)", "in EUR m", "'000"."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from core.rules.typed import CURRENCY_MARKS

_THOUSANDS = ("thousand", "thousands", "tsd", "tausend", "milliers", "migliaia", "000s")
_MILLIONS = ("million", "millions", "mn", "mln", "mio", "millionen", "milioni", "millones")
_BILLIONS = ("billion", "billions", "bn", "mrd", "milliarden", "milliards")
_POWERS = {
    **dict.fromkeys((*_THOUSANDS, "k", "000", "1000", "1000s"), 3),
    **dict.fromkeys((*_MILLIONS, "m", "mm"), 6),
    **dict.fromkeys(_BILLIONS, 9),
}
_FILLERS = ("in", "of", "en", "de", "d", "x", "optional", "required")
_MARK = "|".join(re.escape(mark) for mark in sorted(CURRENCY_MARKS, key=len, reverse=True))
_JOINED = re.compile(rf"([tkm])({_MARK})|({_MARK})(k|m|mn|mm|bn|000|000s)")  # TEUR, kEUR, EURm
_WORD = re.compile(r"(?<![a-z])(?:us|au|ca|hk|mx|nz|[acrs])\$|[^\W_]+|[$€£¥₩₹₪₺%‰¢]")
_MINOR_UNITS = re.compile(r"\bin (?:\w+ )?(?:cents?|pence|minor units)\b", re.IGNORECASE)
_FIGURE = re.compile(r"(?<![\w'’])(?!(?:1[.,' ]?)?000s?\b(?![.,' ]?[0-9]))[0-9][0-9.,'’]*(?: [0-9]{3})*")


class Unit(NamedTuple):
    mark: str = ""  # a key of CURRENCY_MARKS
    power: int = 0  # of ten


def words(text: str) -> list[str]:
    """Lower-case words. Currency and per cent signs count as words; other punctuation does not."""
    return _WORD.findall(unicodedata.normalize("NFKC", text).casefold())


def read_unit(parts: Iterable[str]) -> Unit | None:
    """The unit that these words spell, or None unless every one of them is understood."""
    marks, powers = [], []
    for word in parts:
        if word in CURRENCY_MARKS:
            marks.append(word)
        elif word in _POWERS:
            powers.append(_POWERS[word])
        elif joined := _JOINED.fullmatch(word):
            marks.append(joined[2] or joined[3])
            powers.append(3 if joined[1] == "t" else _POWERS[joined[1] or joined[4]])
        elif word not in _FILLERS:
            return None
    if len(marks) > 1 or len(powers) > 1:
        return None
    return Unit(marks[0] if marks else "", powers[0] if powers else 0)


def stated_units(text: str) -> list[Unit]:
    """What a title or a footnote says of the figures, as in "All amounts in USD thousands"."""
    # In "EUR 5 million" the scale belongs to that one figure.
    parts = words(_FIGURE.sub(" 9 ", text[:1000]))
    if whole := read_unit(parts):
        return [whole]
    found = [Unit(power=-2)] if _MINOR_UNITS.search(text[:1000]) else []
    for before, word, after in zip(["", *parts], parts, [*parts[1:], ""], strict=False):
        unit = read_unit([word])
        if not unit or before == "9":
            continue
        introduced = before in ("in", "en", "of", "currency", "ccy", "währung", "devise")
        spelt_out = word in (*_THOUSANDS, *_MILLIONS, *_BILLIONS, "000")
        by_currency = unit.mark or before in CURRENCY_MARKS or after in CURRENCY_MARKS
        states_scale = unit.power and (spelt_out or introduced or by_currency)
        states_currency = unit.mark and after != "9" and (introduced or f"({word})" in text.casefold())
        if states_scale or states_currency:
            found.append(unit)
    return found
