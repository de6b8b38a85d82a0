from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import Refused
from core.rules import money


@pytest.mark.parametrize(
    ("text", "currency", "minor"),
    [("1500", "EUR", 150_000), ("-0.5", "EUR", -50), ("1.500", "EUR", 150), ("-0", "EUR", 0), ("15.00", "JPY", 15)],
)
def test_an_amount_is_read_in_minor_units(text, currency, minor):
    assert money.parse(text, currency) == minor


@pytest.mark.parametrize("text", ["1,5", "1,500.00", "1e3", "+1", " 1", "1\n", ".5", "5.", "", "NaN", "١٢", 15, None])
def test_any_other_spelling_is_refused(text):
    with pytest.raises(Refused, match="string of digits"):
        money.parse(text, "EUR")


@pytest.mark.parametrize(("text", "currency"), [("1.505", "EUR"), ("1.5", "JPY")])
def test_an_amount_finer_than_the_minor_unit_is_refused_not_rounded(text, currency):
    with pytest.raises(Refused, match="finer"):
        money.parse(text, currency)


def test_an_absurd_amount_is_refused():
    with pytest.raises(Refused, match="too large"):
        money.parse("9" * 5000, "EUR")


def test_an_unknown_currency_is_named():
    with pytest.raises(Refused, match="XYZ"):
        money.parse("1", "XYZ")


@settings(derandomize=True, deadline=None)
@given(st.integers(-(10**14) + 1, 10**14 - 1), st.sampled_from(["EUR", "JPY"]))
def test_what_is_written_reads_back_unchanged(minor, currency):
    assert money.parse(money.plain(minor, currency), currency) == minor


def test_people_see_the_currency_and_grouped_digits():
    assert str(money.Amount(-150_000_005, "EUR")) == "EUR -1,500,000.05"
    assert str(money.Amount(1500, "JPY")) == "JPY 1,500"


@pytest.mark.parametrize(("minor", "half"), [(1, 0), (3, 2), (5, 2), (-3, -2), (-5, -2)])
def test_a_product_is_rounded_half_to_even(minor, half):
    assert money.times(minor, Fraction(1, 2)) == half


def test_conversion_allows_for_the_decimals_of_each_currency():
    assert money.convert(1000, source="JPY", target="EUR", rate=Fraction("0.006")) == 600
    assert money.convert(600, source="EUR", target="JPY", rate=Fraction(160)) == 960


def test_a_weight_is_shown_to_six_decimals():
    assert money.weight_text(Fraction(2, 3)) == "0.666667"
