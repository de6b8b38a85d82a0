from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import Refused
from recovery.calc import CALCULATIONS
from recovery.rules.tear_up import TearUp, tear_up
from recovery.rules.trade_split import TradeSplit, split_trade

PLACES = st.tuples(st.sampled_from("ABCD"), st.sampled_from(["own", "client", "trust"]))
QUICK = settings(derandomize=True, max_examples=100, deadline=None)
ROW = {"member": "A", "account": "own", "quantity": -3}


@QUICK
@given(st.integers(-60, 60), st.dictionaries(PLACES, st.integers(-20, 20)))
def test_a_tear_up_takes_only_opposite_contracts_and_each_member_within_one_of_its_share(remaining, positions):
    outcome = tear_up(TearUp("EUR", remaining, {"model": Fraction(1)}, positions))
    interest, taken = Counter(), Counter()
    for place, held in positions.items():
        opposite = abs(held) if held * remaining < 0 else 0
        assert outcome.terminated.get(place, 0) <= opposite
        interest[place[0]] += opposite
        taken[place[0]] += outcome.terminated.get(place, 0)
    assert taken.total() == abs(remaining) - outcome.uncovered == min(abs(remaining), interest.total())
    for member in +interest:
        assert abs(taken[member] - Fraction(taken.total() * interest[member], interest.total())) < 1


@QUICK
@given(st.integers(1, 10**6), st.integers(-(10**4), 10**4), st.dictionaries(PLACES, st.integers(1, 99), min_size=1))
def test_the_parts_of_a_trade_add_up_to_its_notional_and_its_price(notional, price, margins):
    outcome = split_trade(TradeSplit("EUR", notional, {"market": price, "model": 1}, margins))
    assert (sum(outcome.notionals.values()), sum(outcome.amounts.values())) == (notional, price)


def test_the_own_account_loses_a_tie():
    tied = TearUp("EUR", 1, {"model": Fraction(1)}, {("A", "own"): -1, ("A", "trust"): -1})
    assert tear_up(tied).terminated == {("A", "trust"): 1}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"prices": {}}, "prices"),
        ({"prices": {"close": "1"}}, "prices.close"),
        ({"prices": {"model": "1.005"}}, "prices.model"),
        ({"prices": {"model": "1.0005"}, "price_decimals": 3}, "prices.model"),
        ({"remaining": "2"}, "remaining"),
        ({"positions": [ROW, ROW]}, "positions[1].account"),
    ],
)
def test_calc_names_the_field_at_fault(change, field):
    with pytest.raises(Refused) as refusal:
        CALCULATIONS["tear-up"]({"remaining": 2, "prices": {"model": "1"}, "positions": [ROW]} | change)
    assert refusal.value.field == field
