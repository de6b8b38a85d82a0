from hypothesis import given, settings
from hypothesis import strategies as st

from auctions.rules.clearing import Fill, Line, clear


def test_each_winner_pays_its_own_bid_and_the_last_is_filled_in_part():
    clearing = clear([Line("1", "A", 6, -700), Line("2", "B", 6, 500), Line("3", "C", 6, -900)], 10)
    assert clearing.fills == (Fill("2", "B", 6, 500), Fill("1", "A", 4, -700))
    assert (clearing.unsold, clearing.proceeds) == (0, 6 * 500 - 4 * 700)


def test_equal_bids_go_to_the_one_received_first():
    assert clear([Line("9", "Z", 1, 15), Line("1", "A", 1, 15)], 1).fills == (Fill("9", "Z", 1, 15),)


def test_winning_lines_stand_even_if_units_stay_unsold():
    clearing = clear([Line("1", "A", 3, 100)], 10)
    assert (clearing.unsold, clearing.proceeds) == (7, 300)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 5), st.integers(-3, 3)), max_size=8), st.integers(1, 20))
def test_clearing_is_the_same_as_selling_one_unit_at_a_time_to_the_best_bid(bids, units):
    lines = [Line(str(index), "A", size, price) for index, (size, price) in enumerate(bids)]
    sold = sorted((-line.bid, index) for index, line in enumerate(lines) for _ in range(line.units))[:units]
    clearing = clear(lines, units)
    assert [(-fill.price, int(fill.line)) for fill in clearing.fills for _ in range(fill.units)] == sold
    assert clearing.unsold == units - len(sold)
    assert clearing.proceeds == -sum(price for price, _ in sold)
