import pytest

from core.tables import Column, Layout
from tests.core.tables.support import CONTRIBUTIONS, faults, read, values

TWO = "member,group,bucket,amount\nA,IRS,,1\nB,IRS,,2\n"


@pytest.mark.parametrize(
    "ending",
    [
        *("Total,,,3", ",,Grand total:,3", "Summe,,,3\n\nPrinted on 18 December", "Total IRS,,,3", ",,,3"),
        "member,group,bucket,amount",
    ],
)
def test_totals_footnotes_and_repeated_headers_are_not_data(ending):
    assert values(read(TWO + ending, CONTRIBUTIONS)) == [100, 200]


@pytest.mark.parametrize("ending", ["Total,,,4", ",,,4", "Total,,,3\nC,FX,,4", "Total,,,x", "Carr Bank"])
def test_a_last_row_that_does_not_add_up_is_a_fault(ending):
    assert read(TWO + ending, CONTRIBUTIONS).faults


def test_a_firm_may_be_called_total():
    assert values(read(TWO + "Total,IRS,,7", CONTRIBUTIONS)) == [100, 200, 700]


def test_a_row_that_could_be_data_or_a_total_is_neither_dropped_nor_counted():
    assert "Row 4: The row looks like a total" in faults(read(TWO + "Total Bank,IRS,,3", CONTRIBUTIONS))
    assert "Row 4: The row looks like a total" in faults(read("member,amount\nA,1\nB,2\nSubtotal,3\nC,4"))


def test_a_sum_by_chance_is_data():
    ladder = Layout("ladder", (Column("client", required=False), Column("amount", "amount")))
    assert values(read("client,amount\n,1\n,2\n,3", ladder)) == [100, 200, 300]


@pytest.mark.parametrize(
    "text",
    [
        "member,amount\nA,1,5",
        "member,amount,\nA,1,5",
        "member,amount,note\nA,1,5,",
        "member,amount\nA,1,500.00",
        "member,amount,,note\nA,1,5,x",
    ],
)
def test_an_unquoted_comma_does_not_cut_an_amount_short(text):
    assert "split in two" in faults(read(text))


def test_a_missing_cell_does_not_shift_another_figure_into_the_amount():
    reading = read("member,group,bucket,amount,last year\nA,IRS,EUR,1,2\nB,IRS,3,4", CONTRIBUTIONS)
    assert "Row 3: The row has only 4" in faults(reading)


def test_a_row_may_leave_out_a_closing_remark_or_end_in_a_separator():
    assert values(read("member,amount,note\nA,1\nB,2,fine,")) == [100, 200]


def test_the_fence_around_a_copied_table_is_not_a_row():
    assert values(read("```csv\nmember,amount\nA,1\n```\n")) == [100]
