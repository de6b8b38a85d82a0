from datetime import date
from decimal import Decimal

import pytest

from core.tables import Column, Layout
from tests.core.tables.support import CONTRIBUTIONS, faults, one_column, read, values

MARCH_4 = date(2031, 3, 4)


@pytest.mark.parametrize(
    ("kind", "cells", "expected"),
    [
        ("text", [" 007 ", "Cre\u0301dit", "A\u00a0B\u200b", '="0071"'], ["007", "Crédit", "A B", "0071"]),
        ("amount", ["1.500", "1,5"], [150_000, 150]),
        ("amount", ["1.500", "2.25"], [150, 225]),
        ("amount", ["1,500", "2,000,000", "(€3.10)"], [150_000, 200_000_000, -310]),
        ("integer", ["1.500", "2.000.000", "7,00", "−3"], [1500, 2_000_000, 7, -3]),
        ("number", ["99,125", "0,5"], [Decimal("99.125"), Decimal("0.5")]),
        ("boolean", ["Yes", "FALSE", "1", "nein"], [True, False, True, False]),
        ("currency", ["usd", "€"], ["USD", "EUR"]),
        ("date", ["2031-03-04", "2031/3/4", "20310304", "2031-03-04T10:00:00Z", "47911"], [MARCH_4] * 5),
        ("date", ["4 March 2031", "Mar 4th, 2031", "04-Mar-31", "4. März 2031", "04.03.2031"], [MARCH_4] * 5),
        ("date", ["04/03/2031", "13/03/2031"], [MARCH_4, date(2031, 3, 13)]),
        ("date", ["3/4/31", "3/13/31 12:00 AM"], [MARCH_4, date(2031, 3, 13)]),
    ],
)
def test_a_column_is_read_by_the_convention_that_its_cells_show(kind, cells, expected):
    assert values(one_column(kind, cells), "value") == expected


@pytest.mark.parametrize(
    ("kind", "cells", "cause"),
    [
        ("text", ["x" * 201], "at most 200"),
        ("text", ["a\0b"], "NUL"),
        ("text", [" "], "empty"),
        ("amount", ["1.25", "2.50", "1,50"], 'Row 4, column value: "1,50" does not fit a decimal point'),
        ("amount", ["1.25", "1.234"], "finer"),
        ("amount", ["1500,000"], "two ways"),
        ("amount", ["$5"], "EUR is expected"),
        ("amount", ["1.25E+07"], "exponent"),
        ("integer", ["1,5"], "not a whole number"),
        ("number", ["5%"], "per cent"),
        ("boolean", ["perhaps"], "neither yes nor no"),
        ("currency", ["XYZ"], "not a known currency"),
        ("currency", ["$"], "Write the code"),
        ("date", ["2031-02-30"], "not a date"),
        ("date", ["13/03/2031", "03/14/2031"], "does not have the day first"),
    ],
)
def test_a_bad_cell_is_named(kind, cells, cause):
    assert cause in faults(one_column(kind, cells))


@pytest.mark.parametrize(
    ("kind", "cell", "option", "readings"),
    [
        ("amount", "1.500", "decimal", {"point": 150, "comma": 150_000}),
        ("integer", "1,000", "decimal", {"point": 1000, "comma": 1}),
        ("date", "04/03/2031", "dates", {"dmy": MARCH_4, "mdy": date(2031, 4, 3)}),
    ],
)
def test_where_two_readings_remain_the_user_chooses(kind, cell, option, readings):
    reading = one_column(kind, [cell])
    assert not reading.rows and "two ways" in faults(reading)
    assert [value for value, _ in reading.choices[option]] == list(readings)
    for choice, expected in readings.items():
        assert values(one_column(kind, [cell], **{option: choice}), "value") == [expected]


def test_a_choice_that_the_cells_contradict_is_a_fault():
    assert "which you chose" in faults(one_column("amount", ["1.500", "2.25"], decimal="comma"))


def test_a_count_follows_other_columns_but_an_amount_does_not():
    layout = Layout("x", (Column("trades", "integer"), Column("rate", "number"), Column("amount", "amount")))
    assert values(read("trades;rate;amount\n1,200;0.5;7", layout), "trades") == [1200]
    assert "decimal" in read("trades;rate;amount\n1;0.5;1.500", layout).choices


def test_negatives_need_a_signed_column():
    assert "negative" in faults(read("member,group,amount\nA,IRS,(5)", CONTRIBUTIONS))


def test_optional_columns_may_be_absent_or_empty():
    layout = Layout("x", (Column("id"), Column("note", required=False), Column("due", "date", required=False)))
    assert read("id,due\nA,", layout).rows[0].values == {"id": "A", "note": "", "due": None}


def test_keys_ignore_case():
    assert "row 2 and row 3" in faults(read("Firm,group,amount\nAlder,IRS,1\nALDER,irs,2", CONTRIBUTIONS))


def test_extra_columns_are_kept_on_request():
    layout = Layout("x", (Column("trade_id"),), keep_extra=True)
    assert read("Leg,Trade ID,Leg\npay,1,007", layout).rows[0].extra == {"Leg": "pay", "Leg (C)": "007"}
