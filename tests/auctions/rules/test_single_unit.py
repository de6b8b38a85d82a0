import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auctions.rules.auction import Auction, Grade, Participant
from auctions.rules.clearing import Line
from auctions.rules.documents import read_auction, read_weights, write_auction, write_result
from auctions.rules.single_unit import decide, penalty
from auctions.rules.weights import Weights
from core.rules.document import Node
from members.rules.rulebook import read_rulebook

RULEBOOK = read_rulebook({}, "EUR")
quick = settings(derandomize=True, deadline=None, max_examples=60)


def auction(bids, *, margin=100, voluntary="", **changes):
    """A, B and C each hold 1% of the segment's contributions."""
    made = Auction(
        rulebook=RULEBOOK,
        currency="EUR",
        unit_margin=margin,
        total_contributions=100,
        participants=tuple(Participant(member, int(member not in voluntary), 1) for member in "ABC"),
        lines=tuple(Line(str(index), member, 1, bid) for index, (member, bid) in enumerate(bids)),
    )
    return replace(made, **changes)


auctions = st.builds(
    auction,
    st.lists(st.tuples(st.sampled_from("ABC"), st.integers(-200, 200)), max_size=5),
    margin=st.integers(0, 200),
    voluntary=st.sampled_from(["", "A", "BC"]),
    currency=st.sampled_from(["EUR", "JPY"]),
    rate=st.sampled_from([Fraction(1), Fraction(1, 163)]),
    rulebook=st.sampled_from(
        [RULEBOOK, read_rulebook({"sufficient_tranche": "senior", "sufficient_band": "1/3"}, "JPY")]
    ),
)


@pytest.mark.parametrize(
    ("bid", "grade", "junior"),
    [
        (-50, Grade.SUFFICIENT, "0"),
        (-51, Grade.MEDIUM, "0.01"),
        (-149, Grade.MEDIUM, "0.99"),
        (-150, Grade.INSUFFICIENT, "1"),
    ],
)
def test_a_bid_is_graded_by_its_distance_from_the_winning_one(bid, grade, junior):
    outcome = decide(auction([("A", 0), ("B", bid)])).members["B"]
    assert (outcome.grade, outcome.weights) == (grade, Weights(junior=Fraction(junior)))


def test_with_no_margin_only_the_winning_price_is_sufficient():
    members = decide(auction([("A", 5), ("B", 5), ("C", 4)], margin=0)).members
    assert [outcome.grade for outcome in members.values()] == [Grade.WINNER, Grade.SUFFICIENT, Grade.INSUFFICIENT]


def test_a_voluntary_winner_sets_the_price_but_has_no_grade():
    members = decide(auction([("A", 0), ("B", -75)], voluntary="AC")).members
    assert (members["A"].grade, members["A"].won) == (None, 1)
    assert members["B"].weights.junior == Fraction(1, 4)
    assert (members["C"].grade, members["C"].weights, members["C"].penalty) == (None, Weights(), 0)


def test_a_penalty_is_rounded_once_at_the_end():
    # One thirtieth is 3⅓%, and 3⅓ × 500,000.00 = 1,666,666.66⅔.
    assert penalty(contribution=1, total=30, rulebook=RULEBOOK) == 166_666_667


def test_a_segment_without_contributions_gives_no_penalty():
    assert penalty(contribution=0, total=0, rulebook=RULEBOOK) == 0


def test_the_rate_converts_the_proceeds_and_leaves_penalties_alone():
    result = write_result(decide(auction([("A", -1000)], currency="JPY", rate=Fraction("0.006"))))
    assert (result["proceeds"], result["converted_proceeds"]) == ("-1000", "-6.00")
    assert result["members"]["B"]["penalty"] == "500000.00"


@quick
@given(auctions)
def test_the_first_of_the_highest_bids_wins_and_only_non_bidders_pay_a_penalty(made):
    result = decide(made)
    highest = [line.id for line in made.lines if line.bid == max(other.bid for other in made.lines)]
    assert [fill.line for fill in result.clearing.fills] == highest[:1]
    for each in made.participants:
        failed = each.minimum == 1 and all(line.member != each.member for line in made.lines)
        outcome = result.members[each.member]
        assert (outcome.penalty > 0) == (outcome.weights.non_bidder == 1) == failed


@quick
@given(auctions, st.integers(1, 200))
def test_a_better_bid_is_never_juniorised_more(made, rise):
    raised = tuple(replace(line, bid=line.bid + rise) if line.member == "B" else line for line in made.lines)
    assert decide(replace(made, lines=raised)).members["B"].weights.junior <= decide(made).members["B"].weights.junior


@quick
@given(auctions)
def test_a_stored_auction_and_its_weights_read_back_exactly(made):
    assert read_auction(json.loads(json.dumps(write_auction(made)))) == made
    result = decide(made)
    for member, written in write_result(result)["members"].items():
        assert read_weights(Node(written["exact_weights"])) == result.members[member].weights
