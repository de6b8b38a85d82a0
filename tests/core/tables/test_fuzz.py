"""Seeded and short. `FUZZ_EXAMPLES=100000` runs it for a while."""

import os
import re
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import Refused
from core.rules.typed import read_amount
from core.tables import Column, Layout
from core.tables.layout import TYPES
from tests.core.tables.support import faults, quick, read

fuzz = settings(quick, max_examples=int(os.environ.get("FUZZ_EXAMPLES", 150)))
EVERY_TYPE = Layout(
    "all", [Column(kind, kind, required=kind == "text", signed=True) for kind in TYPES], keep_extra=True
)
PIECES = [*"00159.,' -+()€$e−%²٥/:=\";\t\n\0\xa0\u200b", "000", ",000", ".000", "EUR", "Total", "2027", "Feb", "9" * 20]
cells = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)


def ends_in_rows_or_faults(data, layout):
    reading = read(data, layout)
    shown = (
        faults(reading) + "".join(reading.notes) + "".join(str(v) for row in reading.rows for v in row.values.values())
    )
    assert b"\0" not in shown.encode()  # PostgreSQL could not store it
    assert all(row[c.name] not in (None, "") for row in reading.rows for c in layout.columns if c.required)


@fuzz
@given(cells)
def test_an_amount_is_refused_or_keeps_its_digits_and_reads_the_same_in_a_table(text):
    with suppress(Refused):
        amount = read_amount(text, "EUR")
        assert str(abs(amount)).strip("0") == re.sub("[^0-9]", "", text).strip("0")
        assert amount >= 0 or re.search("[-−(]", text)
        assert [row["amount"] for row in read(f'member|amount\nA|"{text}"\n').rows] == [amount]


@fuzz
@given(st.sampled_from(";,\t"), st.lists(st.lists(cells, min_size=6, max_size=8), max_size=3))
def test_any_cells_end_in_rows_or_faults(separator, rows):
    ends_in_rows_or_faults("\n".join(separator.join(row) for row in [TYPES, *rows]), EVERY_TYPE)
