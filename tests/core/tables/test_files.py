import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.rules import money
from core.tables import MAX_BYTES, Column, Layout, limits
from core.tables.layout import TYPES
from tests.core.tables.support import CONTRIBUTIONS, FILES, faults, quick, read, values

EXPECTED = json.loads((FILES / "expected.json").read_bytes())["rows"]
CLEAN = (FILES / "same-clean.csv").read_text(encoding="utf-8")


def printed(reading):
    assert not reading.faults
    return [{**row.values, "amount": money.plain(row["amount"], "EUR")} for row in reading.rows]


@pytest.mark.parametrize("path", sorted(FILES.glob("same-*")), ids=lambda path: path.name)
def test_one_table_however_it_was_saved(path):
    reading = read(path.read_bytes(), CONTRIBUTIONS)
    assert printed(reading) == EXPECTED
    assert reading.totals == {"amount": 1_825_175_075}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("ambiguous", "choose the decimal mark"),
        ("duplicate", "row 2 and row 3"),
        ("wrong-total", "350.00, but the rows add up to 300"),
    ],
)
def test_a_refusal_names_its_cause(name, cause):
    assert cause in faults(read((FILES / f"refuse-{name}.csv").read_bytes(), CONTRIBUTIONS))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize(("separator", "end"), [(",", "\r"), (";", "\r\n"), ("\t", "\n"), ("|", "\n"), (", ", "\n")])
def test_any_usual_encoding_separator_and_line_end(encoding, separator, end):
    assert printed(read(CLEAN.replace(",", separator).replace("\n", end).encode(encoding), CONTRIBUTIONS)) == EXPECTED


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "neither CSV nor a workbook"),
        (b"PK\x03\x04broken", "damaged"),
        (b"a,b\n1,2", "No header row"),
        (b"member,price\nA,2", "column amount: The header has no such column"),
        (b"member,amount,Amount\nA,1,2", "Two columns"),
        (b'member,amount\nA,"1"5', "Row 2 has a quotation mark"),
        (b'member,amount\n"A,1\nB,2', "Row 2 has a quotation mark"),
        ("member,amount\nСбербанк,1".encode("cp1251"), "encoding"),
        ("member,amount\nü,1\n".encode() + b"\xfc,2", "encoding"),
    ],
)
def test_an_unusable_file_is_a_fault(data, cause):
    assert cause in faults(read(data))


def test_rows_are_numbered_as_in_a_spreadsheet():
    reading = read('sep=;\nTitle\n\nmember;amount\n"A\nB";1\n\nC;2\n')
    assert [row.number for row in reading.rows] == [4, 6]


def test_limits_are_stated(monkeypatch):
    assert "50 MB" in faults(read(bytes(MAX_BYTES + 1)))
    assert "5,000,000 cells" in faults(read("member,amount" + "," * 5000 + "\nA,1" * 2000))
    monkeypatch.setattr(limits, "MAX_ROWS", 10)
    assert "at most" in faults(read("member,amount" + "\nA,1" * 10))


def test_faults_come_all_at_once_in_row_order_up_to_a_cap():
    reading = read("member,amount" + "\n,x" * 1500)
    assert [fault.row for fault in reading.faults[:4]] == [2, 2, 3, 3]
    assert len(reading.faults) == 201
    assert "2,800 more" in str(reading.faults[-1])


def test_a_header_alone_is_an_empty_table():
    assert values(read("member,amount\n")) == []


EVERY_TYPE = Layout("all", [Column(kind, kind, required=kind == "text") for kind in TYPES], ("text", "date"), True)
PIECES = ["", "Total", "Total x", "1", "1.500", "1,5", "-", '"', "USD", "JPY", "1/2/26", "31.2.2026", "\0", "9" * 40]


@quick
@given(st.permutations([*TYPES, "unit", ""]), st.lists(st.lists(st.sampled_from(PIECES), max_size=10), max_size=6))
def test_no_table_raises(header, rows):
    reading = read("\n".join(";".join(row) for row in [header, *rows]), EVERY_TYPE)
    assert not {row.number for row in reading.rows} & {fault.row for fault in reading.faults}


@settings(quick, max_examples=60)
@given(st.sampled_from(sorted(FILES.glob("same-*"))), st.integers(0, 6000), st.binary(max_size=6))
def test_no_damage_raises(path, place, junk):
    data = path.read_bytes()
    place %= len(data)
    reading = read(data[:place] + junk + data[place + len(junk) :], CONTRIBUTIONS)
    assert reading.rows or reading.faults
