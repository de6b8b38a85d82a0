"""Recoveries, the bar, statements and defaults in a row."""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from auctions.rules.single_unit import junior_weight
from auctions.rules.weights import ONE, Weights
from members.rules.rulebook import read_rulebook
from tests.waterfall.rules.test_allocation import allocation
from tests.waterfall.rules.test_properties import quick, stopping_in_each_layer, waterfalls
from waterfall.rules.allocation import allocate
from waterfall.rules.documents import minor, read_waterfall, write_allocation, write_waterfall
from waterfall.rules.holdings import assessment_cap
from waterfall.rules.inputs import Member, Segment
from waterfall.rules.periods import capped_periods
from waterfall.rules.series import after
from waterfall.rules.statement import statement

brief = settings(quick, max_examples=40)


def parts(data, whole, most=3):
    return [whole * share // 100 for share in data.draw(st.lists(st.integers(0, 120), min_size=1, max_size=most))]


@brief
@given(waterfalls(), st.lists(st.integers(-300, 300), min_size=2, max_size=4), st.sampled_from(["standard", "senior"]))
def test_in_one_segment_a_better_bid_never_costs_more_from_the_fund(waterfall, bids, rest):
    segment = waterfall.segments[0]
    others = tuple(
        Member(each.member, {"IRS": each.contributions.get("IRS", 0)}, {"IRS": each.weights.get("IRS", Weights())})
        for each in waterfall.members
    )
    juniors = [junior_weight(bid=bid, winning=max(bids), margin=200, band=Fraction(1, 2)) for bid in sorted(bids)]
    grades = [Weights(non_bidder=ONE), *(Weights(junior=j, senior=(1 - j) * (rest == "senior")) for j in juniors)]
    own = {"IRS": waterfall.defaulter.collateral + 7}
    for case in stopping_in_each_layer(replace(waterfall, segments=(segment,), members=(*others, Member("Z", own)))):
        charges = [
            allocate(replace(case, members=(*others, Member("Z", own, {"IRS": each})))).members["Z"] for each in grades
        ]
        costs = [charge.contribution_used + charge.assessment for charge in charges]
        assert all(better <= worse + 2 for worse, better in pairwise(costs))  # two odd cents


@brief
@given(waterfalls(), st.data())
def test_nobody_passes_the_cap_or_gives_a_contribution_twice_over_any_series_of_defaults(waterfall, data):
    everything = sum(use.available for use in allocate(waterfall).layers.values())
    fund, found = waterfall, []
    for loss in parts(data, everything, most=5):
        found.append(allocate(replace(fund, segments=(replace(fund.segments[0], loss=loss), *fund.segments[1:]))))
        fund = after(found[-1])
    for member in waterfall.members:
        charges = [each.members[member.member] for each in found]
        assert sum(each.assessment for each in charges) <= assessment_cap(member, waterfall.rulebook)
        assert sum(each.contribution_used for each in charges) <= sum(member.contributions.values())


@brief
@given(waterfalls(), st.data())
def test_a_recovery_repays_the_last_layers_first_and_charges_nobody_more(waterfall, data):
    before = allocate(waterfall)
    for amount in parts(data, before.loss):
        now = allocate(replace(before.waterfall, recoveries=(*before.waterfall.recoveries, amount)))
        repaid = {key: before.layers[key].used - use.used for key, use in now.layers.items()}
        assert sum(repaid.values()) + before.uncovered - now.uncovered == min(
            amount, before.uncovered + sum(use.used for use in before.layers.values())
        )
        for key, use in now.layers.items():
            later = [each.used for each in now.layers.values() if each.layer.rank > use.layer.rank]
            assert repaid[key] == 0 or (repaid[key] > 0 and not any(later) and not now.uncovered)
        for key, charge in now.members.items():
            assert all(used <= before.members[key].layers[layer] for layer, used in charge.layers.items())
        before = now


@brief
@given(waterfalls(), st.data())
def test_a_statement_adds_up_and_no_members_money_reaches_a_barred_segment(waterfall, data):
    segments = tuple(replace(each, barred=data.draw(st.booleans())) for each in waterfall.segments)
    waterfall = replace(waterfall, segments=segments, recoveries=tuple(parts(data, allocate(waterfall).loss // 4)))
    found, document = allocate(waterfall), write_waterfall(waterfall)
    assert read_waterfall(document) == waterfall
    for member in document["members"]:
        charge, own = found.members[member["member"]], statement(member, document, write_allocation(found))
        assert not [each for each in segments if each.barred and each.segment in charge.segments]
        lines = [[minor(line[name]) for name in ("own", "shared", "total", "rounding")] for line in own["lines"]]
        assert all(abs(rounding) <= 1 for *_, rounding in lines)
        borne = sum(int(Fraction(had * shared, total)) + rounding for had, shared, total, rounding in lines)
        assert borne == charge.contribution_used + charge.assessment


def test_the_ccps_money_beside_the_members_still_meets_a_barred_segment():
    segments = [Segment("IRS", 30, survivor_margin=1), Segment("BONDS", 50, barred=True)]
    found = allocation(segments, [Member("A", {"IRS": 40, "BONDS": 60})], second_skin=20, remaining_funds=25)
    # IRS takes half of A's 40 and of the second skin. The skin's other 10 and the remaining funds go to BONDS.
    assert {layer: used for layer, used in found.segments["BONDS"].items() if used} == {
        "second_skin": 10,
        "remaining_funds": 25,
        "uncovered": 15,
    }
    assert found.members["A"].total == 20


def test_a_default_restarts_the_capped_period_up_to_three_months_from_the_first():
    days = [date(2027, 5, 31), date(2027, 6, 28), date(2027, 7, 26), date(2027, 8, 20), date(2027, 9, 1)]
    periods = capped_periods((day, read_rulebook({}, "EUR")) for day in reversed(days))
    assert [(each.start, each.end) for each in periods] == [(days[0], date(2027, 8, 31)), (days[4], date(2027, 9, 29))]
