import io
import unicodedata
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from core.rules.money import DECIMALS, Amount
from core.tables import Column, Layout, write_csv, write_xlsx
from core.tables.layout import TYPES
from tests.core.tables.support import quick, read

LAYOUT = Layout("all", [Column(kind, kind, required=kind == "text", signed=True) for kind in TYPES])
AWKWARD = [
    "=1+1",
    "'=1",
    "''-x",
    "'a",
    '="7"',
    "@a",
    "1.500",
    "007",
    "Total",
    "a\r\nb",
    'a;"b",c',
    "<r>&</r>",
    "_x0041_",
]
NOON = datetime(2026, 12, 18, 12, tzinfo=timezone(timedelta(hours=1)))

texts = st.text(st.characters(categories=("L", "N", "P", "S"), include_characters=" \n"), min_size=1, max_size=8)
records = st.tuples(
    texts.map(lambda text: unicodedata.normalize("NFC", text).strip()).filter(bool),
    st.none() | st.integers(-(10**18) + 1, 10**18 - 1),
    st.none() | st.integers(-(10**14) + 1, 10**14 - 1),
    st.none() | st.builds(lambda n, e: Decimal(n).scaleb(-e), st.integers(-(10**20), 10**20), st.integers(0, 12)),
    st.none() | st.dates(),
    st.none() | st.booleans(),
    st.sampled_from(sorted(DECIMALS)),
)
awkward = [(text, 1500, 10**16 - 1, Decimal("1.500"), date(1900, 1, 1), False, "EUR") for text in AWKWARD]


def reads_back(write, table):
    cells = [(*row[:2], row[2] if row[2] is None else Amount(row[2], row[6]), *row[3:]) for row in table]
    reading = read(write(TYPES, cells), LAYOUT)
    assert not reading.faults and not reading.choices
    assert [tuple(row.values.values()) for row in reading.rows] == table


@quick
@given(st.lists(records, max_size=4))
@example(awkward)
def test_csv_reads_back_unchanged(table):
    reads_back(write_csv, table)


@settings(quick, max_examples=12)
@given(st.lists(records, min_size=8, max_size=20))
@example(awkward)
def test_xlsx_reads_back_unchanged(table):
    reads_back(lambda header, rows: write_xlsx({"All": (header, rows)}), table)


def test_csv_guards_formulas_but_not_negative_numbers():
    data = write_csv(["a"], [["=A1", Amount(-150, "EUR"), Fraction(9, 8), Fraction(2, 3), NOON, None]])
    assert data.decode() == "\ufeffa\r\n'=A1,-1.50,1.1250,0.666666666667,2026-12-18T12:00:00+01:00,\r\n"


def test_xlsx_has_real_numbers_and_dates_unless_digits_would_be_lost():
    row = ["=A1", Amount(150, "EUR"), Amount(10**16 - 1, "EUR"), NOON.date(), NOON, True]
    book = CalamineWorkbook.from_filelike(io.BytesIO(write_xlsx({"a/b": ("abcdef", [row]), "A:B": ("a", [])})))
    assert book.sheet_names == ["a b", "A B (2)"]
    noon = NOON.replace(tzinfo=None)
    assert book.get_sheet_by_index(0).to_python()[1] == ["=A1", 1.5, "99999999999999.99", NOON.date(), noon, True]


def test_a_float_is_never_exported():
    with pytest.raises(TypeError):
        write_csv(["a"], [[0.1]])
