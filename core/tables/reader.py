"""Reads a file into typed rows, by a layout."""

from collections.abc import Callable
from functools import partial
from itertools import repeat
from typing import Any

from core.errors import Refused
from core.rules import money
from core.rules.typed import quote
from core.tables import dates, numeric
from core.tables.body import Body, read_body
from core.tables.cells import as_boolean, as_currency, as_identifier, as_name, as_text, convert
from core.tables.delimited import read_delimited
from core.tables.denomination import check_denomination
from core.tables.grid import Cells, Grid, blank, column_letters
from core.tables.headers import Header, read_header
from core.tables.layout import NUMERIC, Layout, Options
from core.tables.limits import MAX_BYTES, MEGABYTE
from core.tables.reading import Findings, Reading, Row
from core.tables.totals import Totals
from core.tables.workbook import is_workbook, read_workbook

_CELL_READERS = {"text": as_identifier, "boolean": as_boolean, "currency": as_currency}
_MAX_EXTRA_TEXT = 2000

Values = dict[str, list[Any]]  # by column name, a value for each row of the body


def read_table(
    data: bytes,
    layout: Layout,
    *,
    currency: str = "EUR",
    options: Options = Options(),  # noqa: B008
    opened: Callable[[int], None] | None = None,
) -> Reading:
    """Never raises for a bad file: whatever is wrong with it is in the reading's faults.

    `opened` is told the number of rows once the file is unpacked, about halfway.
    """
    findings = Findings()
    try:
        _check_request(data, currency, options)
        if is_workbook(data):
            grid = read_workbook(data, layout, options.sheet, currency, findings)
        else:
            grid = read_delimited(data, layout, findings)
        if opened:
            opened(len(grid.rows))
        return _read(grid, layout, currency, options, findings)
    except Refused as refusal:
        findings.fault(None, None, refusal.message)
        return findings.reading([], {})


def _check_request(data: bytes, currency: str, options: Options) -> None:
    money.decimals(currency)
    if len(data) > MAX_BYTES:
        raise Refused(f"The file is larger than {MAX_BYTES // MEGABYTE} MB.")
    if options.decimal and options.decimal not in dict(numeric.CHOICES):
        raise Refused("The decimal mark must be point or comma.")
    if options.dates and options.dates not in dict(dates.CHOICES):
        raise Refused("The order of dates must be dmy or mdy.")


def _read(grid: Grid, layout: Layout, currency: str, options: Options, findings: Findings) -> Reading:
    header = read_header(grid.rows, layout, findings)
    header_is_sound = not findings.spoilt
    body = read_body(grid, header, findings)
    cells = {name: body.cells(name, heading.position) for name, heading in header.headings.items()}
    values = _read_words(header, body, cells, options, findings)
    named = next((values[each.name] for each in layout.columns if each.type == "currency" and each.name in values), [])
    currencies = [code or currency for code in named] or [currency] * len(body.rows)
    check_denomination(grid, header, body, currencies, findings)
    left_out = _read_figures(header, body, cells, values, named, currencies, options, findings)
    for column in layout.columns:
        if column.name not in values:
            values[column.name] = [column.empty] * len(body.rows)
        elif column.required:
            _check_filled(cells[column.name], values[column.name], left_out, findings)
    extras = _read_extras(layout, header, body, findings)
    if not header_is_sound or header.index + 1 in findings.spoilt:
        return findings.reading([], {})
    _check_key(layout, body, values, left_out, findings)
    if len(left_out) == len(body.rows):
        findings.notes.append("The table has no rows below its header.")

    skipped = findings.spoilt | {body.numbers[index] for index in left_out}
    names = [column.name for column in layout.columns]
    records = map(dict, map(zip, repeat(names), zip(*(values[name] for name in names), strict=True)))
    rows = [row for row in map(Row, body.numbers, records, extras) if row.number not in skipped]
    counted = [
        code == currency and number not in skipped for number, code in zip(body.numbers, currencies, strict=True)
    ]
    totals = {
        column.name: sum(value for value, counts in zip(values[column.name], counted, strict=True) if value and counts)
        for column in layout.columns
        if column.type == "amount"
    }
    if totals and set(currencies) - {currency}:
        findings.notes.append(f"Totals cover only the rows in {currency}.")
    return findings.reading(rows, totals)


def _read_words(header: Header, body: Body, cells: dict[str, Cells], options: Options, findings: Findings) -> Values:
    """The columns that are not numeric."""
    values: Values = {}
    for name, heading in header.headings.items():
        kind, column = heading.column.type, cells[name]
        if kind in NUMERIC:
            continue
        for index in body.totals:  # the label may stand in any of these columns
            if kind != "currency" or len(str(column.cells[index]).strip()) > 3:
                column.cells[index] = ""
        if kind == "date":
            values[name] = dates.read_dates(column, heading.text, options.dates, findings)
        else:
            values[name] = convert(column, as_name if heading.column.one_line else _CELL_READERS[kind], findings)
    return values


def _read_figures(
    header: Header,
    body: Body,
    cells: dict[str, Cells],
    values: Values,
    named: list[str],
    currencies: list[str],
    options: Options,
    findings: Findings,
) -> set[int]:
    """Adds the numeric columns to `values`, and gives the indexes of the rows that are totals."""
    columns = [
        numeric.NumericColumn(each.column, cells[name], each.unit.power if each.unit else 0, options.decimal, findings)
        for name, each in header.headings.items()
        if each.column.type in NUMERIC
    ]
    numeric.share_convention(columns)
    stated: dict[str, dict[int, Any]] = {}
    for column in columns:
        name = column.column.name
        stated[name] = {index: cells[name].cells[index] for index in body.totals}
        for index in body.totals:
            cells[name].cells[index] = ""
        values[name] = column.values(currencies)
    totals = Totals(body, values, currencies)
    required = [heading.position for heading in header.headings.values() if heading.column.required]
    totals.add_unlabelled(columns, required, findings)
    if body.totals:
        listed = ", ".join(str(body.numbers[index]) for index in body.totals[:20])
        findings.notes.append(f"Read as a total, and not as data: row {listed}.")
        by_currency = {index for index in body.totals if named and named[index]}
        for column in columns:
            if column.column.type != "number":
                totals.check(column, stated[column.column.name], by_currency, findings)
    return totals.left_out


def _check_filled(column: Cells, values: list[Any], left_out: set[int], findings: Findings) -> None:
    if all(values):
        return
    for index, (cell, value) in enumerate(zip(column.cells, values, strict=True)):
        if (value == "" or (value is None and blank(cell))) and index not in left_out:
            findings.fault(column.numbers[index], column.name, "The cell is empty, but a value is required.")


def _read_extras(layout: Layout, header: Header, body: Body, findings: Findings) -> list[dict[str, str]]:
    if header.others:
        fate = "kept as text" if layout.keep_extra else "ignored"
        findings.notes.append(f"Other columns, {fate}: {', '.join(map(quote, list(header.others.values())[:50]))}.")
    if not (layout.keep_extra and header.others):
        return [{} for _ in body.rows]
    texts: dict[str, list[str]] = {}
    for position, label in header.others.items():
        while label in texts:
            label = f"{label} ({column_letters(position)})"
        texts[label] = convert(body.cells(label, position), partial(as_text, longest=_MAX_EXTRA_TEXT), findings)
    return list(map(dict, map(zip, repeat(list(texts)), zip(*texts.values(), strict=True))))


def _check_key(layout: Layout, body: Body, values: Values, left_out: set[int], findings: Findings) -> None:
    folded = [
        [each.casefold().replace("’", "'") if type(each) is str else each for each in values[name]]
        for name in layout.key
    ]
    keys = list(zip(*folded, strict=True))
    if len(set(keys)) == len(keys):
        return
    required = {column.name for column in layout.columns if column.required}
    seen: dict[tuple[Any, ...], int] = {}
    for index, key in enumerate(keys):
        number = body.numbers[index]
        unread = (part is None or (part == "" and name in required) for name, part in zip(layout.key, key, strict=True))
        if index in left_out or (number in findings.spoilt and any(unread)):
            continue
        if (first := seen.setdefault(key, number)) != number:
            same = ", ".join(f"{name} {quote(str(values[name][index] or ''))}" for name in layout.key)
            findings.fault(number, None, f"This is a duplicate: row {first} and row {number} both have {same}.")
