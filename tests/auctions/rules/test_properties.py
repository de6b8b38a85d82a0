"""What must hold in every format of many units."""

import json
from dataclasses import replace
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from auctions.rules.auction import Auction, Format, Participant
from auctions.rules.clearing import Line, Side, price_on
from auctions.rules.documents import read_auction, write_auction
from auctions.rules.formats import decide
from auctions.rules.units import Position, plainly, split
from auctions.rules.weights import combine
from members.rules.rulebook import read_rulebook

RULEBOOK = read_rulebook({}, "EUR")
quick = settings(derandomize=True, deadline=None, max_examples=100)


@st.composite
def auctions(draw, formats=(Format.TWO_WAY, Format.BONDS, Format.HEDGING)):
    kind, units, small = draw(st.sampled_from(formats)), draw(st.integers(1, 12)), st.integers(0, 4)
    typed = st.tuples(st.sampled_from("ABC"), st.integers(1, units), st.integers(-5, 5), st.integers(-1, 7), small)
    lines = []
    for index, (member, size, bid, spread, rare) in enumerate(draw(st.lists(typed, max_size=8))):
        block = kind is Format.HEDGING and rare == 4
        ask = bid + spread if kind.is_two_sided else None
        lines.append(Line(str(index), member, units if block else size, bid, ask, block))
    own = {Format.TWO_WAY: ("max_spread", "residual_loss"), Format.BONDS: ("risk_parameter", "unit_margin")}
    return Auction(
        format=kind,
        units=units,
        side=draw(st.sampled_from(Side)) if kind.is_two_sided else Side.SELL,
        rulebook=RULEBOOK,
        currency="EUR",
        participants=tuple(Participant(member, draw(st.integers(0, units))) for member in "ABC"),
        lines=tuple(lines),
        **{name: draw(small) for name in own.get(kind, ("distance",))},
    )


@quick
@given(auctions())
def test_no_more_than_the_units_on_offer_are_sold_and_no_line_gets_more_than_it_asked(made):
    result, lines = decide(made), {line.id: line for line in made.lines}
    fills = result.clearing.fills
    assert sum(fill.units for fill in fills) == made.units - result.clearing.unsold <= made.units
    assert all(0 < fill.units <= lines[fill.line].units for fill in fills)
    assert all(fill.units == made.units for fill in fills if lines[fill.line].all_or_nothing)
    assert not {fill.line for fill in fills} & {line for line, _ in result.invalid}
    assert result.clearing.proceeds == made.side.sign * sum(fill.units * fill.price for fill in fills)


@quick
@given(auctions())
def test_no_better_line_loses_to_a_worse_one_all_or_nothing_aside(made):
    result, price = decide(made), price_on(made.side)
    won, invalid = {fill.line: fill.units for fill in result.clearing.fills}, dict(result.invalid)
    valid = [line for line in made.lines if line.id not in invalid and not line.all_or_nothing]
    merit = {line.id: (made.side.sign * price(line), -int(line.id)) for line in valid}
    for better in valid:
        if any(worse.id in won and merit[worse.id] < merit[better.id] for worse in valid):
            assert won.get(better.id) == better.units


@quick
@given(auctions(), auctions())
def test_weights_never_add_up_to_more_than_one_alone_or_combined(first, second):
    for member in "ABC":
        each = [decide(made).members[member].weights for made in (first, second)]
        assert all(0 <= one.non_bidder + one.junior + one.senior <= 1 for one in (*each, combine(each)))


@quick
@given(auctions([Format.HEDGING]))
def test_a_hedging_line_within_the_distance_is_valid_and_validity_ignores_the_side(made):
    invalid = decide(made).invalid
    assert not {line.id for line in made.lines if 0 <= line.ask - line.bid <= made.distance} & dict(invalid).keys()
    assert all(decide(replace(made, side=side)).invalid == invalid for side in Side)


@quick
@given(auctions())
def test_a_stored_auction_reads_back_exactly(made):
    assert read_auction(json.loads(json.dumps(write_auction(made)))) == made


@quick
@given(st.fractions(-500, 500, max_denominator=4), st.integers(1, 20))
def test_the_units_and_the_remainder_add_up_to_the_position(quantity, units):
    position = Position("1", "Future", "", quantity)
    unit, remainder = split([position], units)
    assert units * sum(each.quantity for each in unit) + sum(each.quantity for each in remainder) == abs(quantity)
    assert all(each.quantity == Fraction(int(each.quantity)) for each in unit)
    assert all(each.quantity < units for each in remainder)
    assert all(each.side == plainly(position).side for each in unit + remainder)
