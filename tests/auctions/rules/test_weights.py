from fractions import Fraction

import pytest

from auctions.rules.weights import ONE, Weights, combine
from core.errors import Refused

QUARTER, HALF = Fraction(1, 4), Fraction(1, 2)


def test_with_no_auction_a_contribution_stays_standard():
    assert combine([]).standard == 1


def test_a_later_win_does_not_cure_a_failure_to_bid():
    assert combine([Weights(non_bidder=ONE), Weights(senior=ONE)]) == Weights(non_bidder=ONE)


def test_the_highest_weight_counts_not_the_sum():
    assert combine([Weights(junior=QUARTER), Weights(junior=HALF)]) == Weights(junior=HALF)


def test_each_weight_is_at_most_what_the_worse_ones_leave():
    results = [Weights(senior=ONE), Weights(junior=HALF), Weights(non_bidder=QUARTER)]
    assert combine(results) == Weights(QUARTER, HALF, QUARTER)
    assert combine([Weights(junior=ONE), Weights(non_bidder=QUARTER)]) == Weights(QUARTER, 3 * QUARTER)


@pytest.mark.parametrize("shares", [(HALF, HALF, QUARTER), (-HALF, HALF, HALF)])
def test_impossible_weights_cannot_be_made(shares):
    with pytest.raises(Refused):
        Weights(*shares)
