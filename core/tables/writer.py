"""Writes tables as CSV and xlsx, so that spreadsheets show them rightly and the reader gets back what was written."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import xlsxwriter

from core.errors import Refused
from core.rules import money
from core.tables.guard import guard

Cell = str | int | Decimal | Fraction | bool | date | datetime | money.Amount | None
Rows = Iterable[Sequence[Cell]]

_FRACTION_PLACES = 12  # for a fraction, such as 2/3, that no decimal equals
_SPREADSHEET_DIGITS = 15
_FIRST_DATE = date(1900, 3, 1)  # Excel's calendar is wrong before it
_LIKE_THOUSANDS = re.compile(r"-?[1-9][0-9]*\.[0-9]{3}")


def write_csv(header: Sequence[str], rows: Rows) -> bytes:
    """UTF-8 with a mark, by which Excel knows the encoding."""
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    writer.writerow(map(guard, header))
    writer.writerows([guard(cell) if isinstance(cell, str) else _text(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> bytes:
    """A time is written as its own zone's clock shows it. A cell's format shows its offset, or its currency."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        style = cache(lambda code: workbook.add_format({"num_format": code}))
        for name, (header, rows) in zip(_sheet_names(sheets), sheets.values(), strict=True):
            sheet = workbook.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            widths = {}
            for column, heading in enumerate(header):
                _write(sheet, 0, column, heading, bold)
                widths[column] = len(heading)
            for number, row in enumerate(rows, 1):
                for column, cell in enumerate(row):
                    if cell is not None and cell != "":
                        value, code, width = _stored(cell)
                        _write(sheet, number, column, value, style(code))
                        widths[column] = max(widths.get(column, 0), width)
            for column, width in widths.items():
                sheet.set_column(column, column, min(width + 2, 60))
    return data.getvalue()


def _text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if isinstance(cell, datetime) and cell.utcoffset() is None:
        raise ValueError("A time to export needs a zone")
    if isinstance(cell, date):
        return cell.isoformat()
    plain = _plain(cell)
    return plain + "0" if _LIKE_THOUSANDS.fullmatch(plain) else plain  # 1.500 has two readings; 1.5000 has one


def _plain(number: object) -> str:
    if isinstance(number, money.Amount):
        return money.plain(*number)
    if isinstance(number, int):
        return str(number)
    if isinstance(number, Decimal) and number.is_finite():
        return f"{number:f}"
    if isinstance(number, Fraction):
        places = next((each for each in range(41) if 10**each % number.denominator == 0), _FRACTION_PLACES)
        return money.weight_text(number, places)
    raise TypeError(f"{number!r} cannot be exported")


def _stored(cell: Cell) -> tuple[Any, str, int]:
    """The value to store, its number format, and about how many characters it shows."""
    text = _text(cell)
    if isinstance(cell, bool):
        return cell, "General", 5
    if isinstance(cell, datetime):
        if cell.date() > _FIRST_DATE:
            seconds, offset = "ss.000" if cell.microsecond else "ss", f"{cell:%z}"
            return cell.replace(tzinfo=None), f'yyyy-mm-dd hh:mm:{seconds} "UTC{offset[:3]}:{offset[3:5]}"', 32
    elif isinstance(cell, date):
        if cell >= _FIRST_DATE:
            return cell, "yyyy-mm-dd", 10
    elif not isinstance(cell, str):
        plain = _plain(cell)
        whole, _, fraction = plain.lstrip("-").partition(".")
        if len((whole + fraction.rstrip("0")).lstrip("0")) <= _SPREADSHEET_DIGITS and _fits(whole, fraction):
            code = "0" if isinstance(cell, int) else "#,##0"
            code += "." + "0" * len(fraction) if fraction else ""
            if isinstance(cell, money.Amount):
                return Decimal(plain), f"[${cell.currency}]\\ {code}", len(plain) * 4 // 3 + 4
            return Decimal(plain), code, len(plain) * 4 // 3
    return text, "@", len(text)


def _fits(whole: str, fraction: str) -> bool:
    """Whether a number format can show it, and a double keeps neighbouring cents apart."""
    return len(fraction) <= 30 and (len(whole) < money.MAX_DIGITS or not fraction.strip("0"))


def _write(sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    if isinstance(value, str) and value.startswith("<r>") and value.endswith("</r>"):
        failed = sheet.write_rich_string(row, column, value[0], value[1], value[2:], style)  # else taken for raw XML
    elif isinstance(value, str):
        failed = sheet.write_string(row, column, value, style)
    else:
        failed = sheet.write(row, column, value, style)
    if failed:
        raise Refused(f"Row {row + 1} does not fit in a workbook. Download the table as CSV.")


def _sheet_names(wanted: Iterable[str]) -> list[str]:
    """Excel allows 31 characters, forbids some, and ignores case."""
    names: dict[str, str] = {}
    for text in wanted:
        name = stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", text)[:31].strip("' ") or "Sheet"
        copy = 1
        while name.lower() in names:
            copy += 1
            name = f"{stem[:25]} ({copy})"
        names[name.lower()] = name
    return list(names.values())
