from fractions import Fraction
from math import ceil, floor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.rules.split import split

totals = st.integers(0, 20) | st.integers(0, 10**16)
shares = st.dictionaries(
    st.sampled_from("ABCDab"), st.integers(0, 3) | st.fractions(0, 10**9, max_denominator=1000), min_size=1
).filter(lambda found: any(found.values()))


def test_the_odd_cent_goes_to_the_largest_remainder():
    assert split(10, {"A": 2, "B": 1}) == {"A": 7, "B": 3}
    assert split(10, {"A": 1, "B": 2}) == {"A": 3, "B": 7}


def test_ties_go_to_the_lower_key_in_code_point_order():
    assert split(1, {"a": 1, "Z": 1}) == {"a": 0, "Z": 1}


def test_the_ccp_comes_last_in_a_tie():
    assert split(1, {"CCP": 1, "Z": 1}, last={"CCP"}) == {"CCP": 0, "Z": 1}


def test_nothing_can_be_split_among_nobody():
    assert split(0, {}) == {}
    assert split(0, {"A": 0}) == {"A": 0}


@pytest.mark.parametrize(("total", "among"), [(1, {}), (1, {"A": 0}), (-1, {"A": 1}), (1, {"A": 2, "B": -1})])
def test_an_impossible_split_is_an_error(total, among):
    with pytest.raises(ValueError):
        split(total, among)


@settings(derandomize=True, deadline=None)
@given(totals, shares)
def test_the_parts_add_up_and_each_is_within_a_unit_of_its_exact_share(total, among):
    parts = split(total, among)
    assert sum(parts.values()) == total
    for key, share in among.items():
        exact = Fraction(total * share, sum(among.values()))
        assert floor(exact) <= parts[key] <= ceil(exact)


@settings(derandomize=True, deadline=None)
@given(totals, shares, st.data())
def test_the_order_of_the_input_changes_nothing(total, among, data):
    assert split(total, dict(data.draw(st.permutations(list(among.items()))))) == split(total, among)
