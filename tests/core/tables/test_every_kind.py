"""Every kind of table that any app offers, in every form that people save it in."""

import csv
import io
from datetime import date
from decimal import Decimal

import pytest

from core import previews
from core.listing import Table
from core.offers import offered
from core.rules.money import Amount
from core.tables.layout import NUMERIC
from tests.core.tables.support import faults, ods, ods_row, ods_text, read, workbook, xls

pytestmark = pytest.mark.parametrize(
    "layout", [each for own in offered("layouts", "LAYOUTS").values() for each in own], ids=lambda each: each.name
)

# By type, the cells of three rows: what they mean, and then as three countries write them.
MEANT = {
    "text": ["007", 'Müller; "Söhne", Zürich', "=A1"],
    "integer": [1, 1500, 2_500_000],
    "amount": [1500_00, 1_234_567_89, 5],
    "number": [Decimal("0.25"), Decimal(1500), Decimal("1234567.5")],
    "date": [date(2027, 2, 1), date(2027, 12, 31), date(2028, 3, 4)],
    "boolean": [True, False, True],
    "currency": ["EUR"] * 3,
}
PLAIN = {kind: list(map(str, cells)) for kind, cells in MEANT.items()} | {"amount": ["1500", "1234567.89", "0.05"]}
AMERICAN = PLAIN | {
    "integer": ["1", "1,500", "2,500,000"],
    "amount": ["1,500", "EUR 1,234,567.89", "€0.05"],
    "number": ["0.25", "1,500", "1,234,567.5"],
    "date": ["2/1/2027", "12/31/2027", "3/4/28"],
    "boolean": ["Yes", "No", "Y"],
}
GERMAN = PLAIN | {
    "integer": ["1", "1.500", "2.500.000"],
    "amount": ["1.500 €", "1.234.567,89 €", "0,05 €"],
    "number": ["0,25", "1.500", "1.234.567,5"],
    "date": ["01.02.2027", "31.12.2027", "04.03.2028"],
    "boolean": ["WAHR", "FALSCH", "ja"],
}
STORED = MEANT | {"amount": [1500, 1234567.89, 0.05], "number": [0.25, 1500, 1234567.5], "text": MEANT["text"]}


def rows_of(layout, cells, heading=lambda column: column.name):
    return [list(map(heading, layout.columns)), *map(list, zip(*(cells[c.type] for c in layout.columns), strict=True))]


def text(rows, encoding="utf-8", **dialect):
    out = io.StringIO(newline="")
    csv.writer(out, **dialect).writerows(rows)
    return out.getvalue().encode(encoding)


def report(layout, cells):
    """A title, a margin, empty rows, the columns backwards, and one that nobody asked for."""
    header, *rows = rows_of(layout, cells, lambda column: f" {column.name.upper().replace('_', ' ')} ")
    rows = [["", *reversed(row), "seen"] for row in rows]
    return [["Month-end report"], [], ["", *reversed(header), "Checked by"], rows[0], [], *rows[1:], []]


def with_total(layout, amount):
    total = [{"amount": amount, "integer": "2501501"}.get(column.type, "") for column in layout.columns]
    total[next(at for at, column in enumerate(layout.columns) if column.type not in NUMERIC)] = "Total"
    return text([*rows_of(layout, PLAIN), total])


def open_document(rows):
    def cell(value):
        if isinstance(value, str):
            return ods_text(value)
        kind = {bool: "boolean", date: "date"}.get(type(value), "float")
        attribute = "value" if kind == "float" else f"{kind}-value"
        return f'<table:table-cell office:value-type="{kind}" office:{attribute}="{str(value).lower()}"/>'

    return ods("".join(ods_row(*map(cell, row)) for row in rows))


def forms(layout):
    download = rows_of(layout, MEANT | {"amount": [Amount(each, "EUR") for each in MEANT["amount"]]})
    return {
        "plain": text(rows_of(layout, PLAIN), lineterminator="\n"),
        "american": text(rows_of(layout, AMERICAN), "utf-8-sig"),
        "german": text(rows_of(layout, GERMAN), "cp1252", delimiter=";"),
        "unicode text": text(rows_of(layout, GERMAN), "utf-16", delimiter="\t"),
        "old mac": text(rows_of(layout, PLAIN), delimiter="|", lineterminator="\r"),
        "synonyms": text(rows_of(layout, PLAIN, lambda column: [*column.synonyms, column.name][0].title())),
        "report": text([row + [""] * (len(layout.columns) + 2 - len(row)) for row in report(layout, AMERICAN)]),
        "xlsx": workbook(Cover=[["Confidential"]], Data=report(layout, STORED)),
        "ods": open_document(rows_of(layout, STORED)),
        "xls": xls(report(layout, STORED)),
        **{f"{kind} download": Table("t", download[0], download[1:]).file(kind) for kind in ("csv", "xlsx")},
    }


def test_every_form_gives_the_same_rows(layout):
    for name, data in forms(layout).items():
        reading = read(data, layout)
        assert not reading.faults, f"{name}: {faults(reading)}"
        assert [list(row.values.values()) for row in reading.rows] == rows_of(layout, MEANT)[1:], name


def test_the_template_can_be_read(layout):
    reading = read(previews.template(layout).content, layout)
    assert (faults(reading), len(reading.rows)) == ("", 1)


def test_what_is_wrong_or_unclear_is_refused(layout):
    types, rows = {column.type for column in layout.columns}, rows_of(layout, PLAIN)
    required = next(column for column in layout.columns if column.required)
    assert "no such column" in faults(
        read(text(rows_of(layout, PLAIN, lambda c: "Zzz" if c == required else c.name)), layout)
    )
    if layout.key:
        assert "row 2 and row 5" in faults(read(text([*rows, rows[1]]), layout))
    if "amount" in types:
        assert len(read(with_total(layout, "1236067.94"), layout).rows) == 3
        assert "add up to 1,236,067.94" in faults(read(with_total(layout, "1236067.95"), layout))
        assert "decimal" in read(text(rows_of(layout, PLAIN | {"amount": ["1.500"] * 3})), layout).choices
        assert "is in GBP" in faults(read(text(rows_of(layout, PLAIN | {"amount": ["£5"] * 3})), layout))
    if "date" in types:
        assert (
            "dates"
            in read(text(rows_of(layout, PLAIN | {"date": ["1/2/2027", "3/4/2027", "5/6/2027"]})), layout).choices
        )
