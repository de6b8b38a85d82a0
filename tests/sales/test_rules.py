from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import Refused
from sales.rules.eligibility import Limit, small, special
from sales.rules.lots import Basis, Line, Lot, clear, maximum_repurchase_price
from sales.rules.sheets import covered, read_isins
from tests.sales.support import BUND, OAT


@pytest.mark.parametrize(
    ("others", "holds"), [([9, 8, 1], True), ([9, 1, 1], False), ([9, 8, 1, 1], False), ([9, 5, 5], False)]
)
def test_small_means_that_half_of_all_members_have_more_margin(others, holds):
    assert small({"D": 5} | {str(index): margin for index, margin in enumerate(others)}, "D").holds is holds


def test_special_includes_its_limit():
    assert [special(clearers=count, most=5, group="FX").holds for count in (5, 6)] == [True, False]


def test_a_loss_may_reach_the_resources_but_not_pass_them():
    assert [Limit(30, loss, 80, 20).excess for loss in (70, 71)] == [0, 1]
    assert Limit(500, 0, 80, None).excess == 0


@pytest.mark.parametrize(("last_night", "most"), [(101, 106), (120, 111)])
def test_the_maximum_repurchase_price_is_the_lower_of_two(last_night, most):
    figures = {"last_night": Fraction(last_night), "before_default": Fraction(100), "parameter": Fraction(10)}
    assert maximum_repurchase_price(**figures) == most


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.integers(-50, 50).filter(bool), st.lists(st.tuples(st.integers(1, 6), st.integers(1, 30)), max_size=8))
def test_no_more_than_the_lot_is_traded_and_no_better_or_earlier_quote_loses(size, quotes):
    lot = Lot(1, Basis.SHARE, "EUR", Fraction(size), Fraction(3))
    lines = [Line(1, Fraction(price), Fraction(quantity), str(n)) for n, (price, quantity) in enumerate(quotes)]
    won = {fill.line: fill.quantity for fill in clear({1: lot}, lines)}
    assert sum(won.values()) == min(abs(size), sum(line.quantity for line in lines))
    for short in (line for line in lines if won.get(line) != line.quantity):
        for winner in won.keys() - {short}:
            assert (winner.price * size, -int(winner.member)) > (short.price * size, -int(short.member))


def test_a_sheet_lists_isins_and_their_beginnings():
    assert covered([BUND, OAT, ""], read_isins([" de ", ""])) == 1
    with pytest.raises(Refused, match="wrong check digit"):
        read_isins([BUND.replace("000", "001")])
    with pytest.raises(Refused, match="neither an ISIN"):
        read_isins(["10y Bund"])


def test_a_pasted_column_of_isins_may_have_a_heading_and_names_but_no_isin_cut_short():
    assert read_isins(["ISIN", f'"{BUND}"', f"{OAT} OAT 2032"]) == [BUND, OAT]
    with pytest.raises(Refused, match="one is missing"):
        read_isins([BUND.replace("000", "00", 1)])
