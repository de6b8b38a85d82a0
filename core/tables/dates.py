"""Columns of dates, as people write them and as spreadsheets store them."""

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple

from core.errors import Refused
from core.rules.typed import quote
from core.tables.cells import as_text, convert
from core.tables.conventions import Convention, settle
from core.tables.grid import Cells
from core.tables.reading import Findings

CHOICES = [("dmy", "Day first: 31/12/2026"), ("mdy", "Month first: 12/31/2026")]

_ORDERS = {"dmy": "the day first", "mdy": "the month first"}
_MONTH_NAMES = (
    "jan january januar jänner janv janvier gen gennaio ene enero januari",
    "feb february februar févr février febbraio febrero februari",
    "mar march mär märz mrz mars marzo mrt maart",
    "apr april avr avril aprile abr abril",
    "may mai mag maggio mayo mei",
    "jun june juni juin giu giugno junio",
    "jul july juli juil juillet lug luglio julio",
    "aug august août ago agosto augustus",
    "sep sept september septembre set settembre septiembre",
    "oct october okt oktober octobre ott ottobre octubre",
    "nov november novembre noviembre",
    "dec december dez dezember déc décembre dic dicembre diciembre",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WEEKDAY = re.compile(r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? ")
_TIME = re.compile(r"(?:t|,? )[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)? ?(?:[ap]m|z|utc|[-+][0-9:]{2,5})?$")
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.])([0-9]{1,2})\2([0-9]{1,2})|((?:19|2[01])[0-9]{2})()([0-9]{2})([0-9]{2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})")
_DAY, _MONTH, _YEAR = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er)?", r"(?P<month>[^\W\d_]+)", r"(?P<year>[0-9]{4}|[0-9]{2})"
_NAMED = (
    re.compile(rf"{_DAY}[-/. ]*{_MONTH}[-/., ]*{_YEAR}"),
    re.compile(rf"{_MONTH}[-/. ]*{_DAY}[-/., ]+{_YEAR}"),
    re.compile(rf"(?P<year>[0-9]{{4}})[-/ ]{_MONTH}[-/ ]{_DAY}"),
)
_SERIAL = re.compile(r"([2-7][0-9]{4})(?:[.,][0-9]+)?")  # 1954 to 2119
_SERIAL_ZERO = date(1899, 12, 30)
_LAST_SHORT_YEAR = 79  # 2079: a trade may mature fifty years on


class _Readings(NamedTuple):
    dmy: date | None
    mdy: date | None
    dotted: bool = False


def read_dates(column: Cells, heading: str, chosen: str | None, findings: Findings) -> list[date | None]:
    known: dict[object, _Readings] = {}
    for cell in dict.fromkeys(column.cells):
        with suppress(Refused):
            known[cell] = _readings(cell)
    proofs = {str(cell): "dmy" if dmy else "mdy" for cell, (dmy, mdy, _) in known.items() if bool(dmy) != bool(mdy)}
    unsettled = [each for each in known.values() if each.dmy and each.mdy and each.dmy != each.mdy]
    convention = settle(column, proofs, chosen, needed=bool(unsettled))
    if unsettled and not convention.name:
        convention = _customary(heading, unsettled)
    if convention.name:
        findings.notes.append(f"Column {column.name} is read with {_ORDERS[convention.name]}, as {convention.source}.")

    def read(cell: object) -> date | None:
        readings = known.get(cell) or _readings(cell)
        if readings.dmy == readings.mdy:
            return readings.dmy
        if not convention.name:
            findings.choices["dates"] = list(CHOICES)
            raise Refused(
                f"{quote(str(cell))} can be read two ways: as {readings.dmy:%d %B %Y} or as {readings.mdy:%d %B %Y}. "
                f"Write {readings.dmy} or {readings.mdy}, or choose the order of day and month."
            )
        if value := getattr(readings, convention.name):
            return value
        raise Refused(f"{quote(str(cell))} does not have {_ORDERS[convention.name]}, as {convention.source}.")

    return convert(column, read, findings)


def _customary(heading: str, unsettled: list[_Readings]) -> Convention:
    if stated := re.search(r"(dd.?mm)|mm.?dd.?yy", heading.lower()):
        return Convention("dmy" if stated[1] else "mdy", "its heading has")
    if all(each.dotted for each in unsettled):
        return Convention("dmy", "every date written with dots has")
    return Convention(None)


def _readings(cell: object) -> _Readings:
    if isinstance(cell, date):
        day = cell.date() if isinstance(cell, datetime) else cell
        return _Readings(day, day)
    written = as_text(cell)
    if not written:
        return _Readings(None, None)
    text = _TIME.sub("", _WEEKDAY.sub("", " ".join(written.lower().split())))
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), match[4]
        readings = _Readings(_date(year, second, first), _date(year, first, second), match[2] == ".")
    else:
        only = _unmistakable(text)
        readings = _Readings(only, only)
    if not readings.dmy and not readings.mdy:
        raise Refused(f"{quote(written)} is not a date. Write it like 2026-12-31.")
    return readings


def _unmistakable(text: str) -> date | None:
    if match := _YEAR_FIRST.fullmatch(text):
        return _date(match[1] or match[5], int(match[3] or match[7]), int(match[4] or match[8]))
    if match := _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(days=int(match[1]))
    for pattern in _NAMED:
        if match := pattern.fullmatch(text):
            return _date(match["year"], _MONTHS.get(match["month"], 0), int(match["day"]))
    return None


def _date(year: str, month: int, day: int) -> date | None:
    century = 0 if len(year) == 4 else 2000 if int(year) <= _LAST_SHORT_YEAR else 1900
    try:
        return date(century + int(year), month, day)
    except ValueError:
        return None
