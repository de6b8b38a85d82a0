"""What a workbook's number format says beyond the number: a currency, or leading zeros."""

import re
from typing import Any

from core.rules.typed import CURRENCY_MARKS
from core.tables.grid import Priced

_FORMAT_TEXT = re.compile(r'\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|"([^"]*)"|[_*].|([$€£¥₩₹₪₺])')


def format_meaning(code: str, currency: str) -> str | int | None:
    """The mark of an unexpected currency, or the width to which zeros pad a number."""
    code = code[:255]
    if re.fullmatch("00+", code):
        return len(code)
    for texts in _FORMAT_TEXT.findall(code.replace("\\", "")):
        mark = "".join(texts).strip().lower()
        unknown_code = bool(re.fullmatch("[A-Z]{3}", texts[0]))
        if currency not in CURRENCY_MARKS.get(mark, () if unknown_code else (currency,)):
            return mark
    return None


def apply_format(rows: list[list[Any]], place: tuple[int, int] | None, meaning: str | int) -> None:
    if not place or place[0] >= len(rows) or place[1] >= len(rows[0]):
        return
    row, column = place
    cell = rows[row][column]
    if type(cell) not in (int, float):
        return
    if isinstance(meaning, str):
        rows[row][column] = Priced(cell, meaning)
    elif 0 <= cell < 10 ** (meaning - 1) and cell == int(cell):
        rows[row][column] = str(int(cell)).zfill(meaning)
