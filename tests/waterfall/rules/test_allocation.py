from fractions import Fraction

from auctions.rules.weights import ONE, Weights
from members.rules.rulebook import read_rulebook
from waterfall.rules.allocation import allocate
from waterfall.rules.inputs import Ccp, Defaulter, Member, Segment, Waterfall


def allocation(segments, members=(), collateral=0, **ccp):
    return allocate(
        Waterfall(
            rulebook=read_rulebook({}, "EUR"),
            segments=tuple(segments),
            defaulter=Defaulter(collateral),
            ccp=Ccp(**ccp),
            members=tuple(members),
        )
    )


def test_the_layers_are_used_in_the_order_of_the_rules():
    assert [(use.layer.rank, key) for key, use in allocation([]).layers.items()] == [
        (1, "netting"),
        (2, "defaulter_collateral"),
        (3, "defaulter_contribution"),
        (4, "skin"),
        (5, "non_bidder"),
        (6, "junior"),
        (7, "standard"),
        (7, "second_skin"),
        (8, "senior"),
        (9, "assessment_non_bidder"),
        (10, "assessment_junior"),
        (11, "assessment_standard"),
        (11, "further_dedicated"),
        (12, "remaining_funds"),
    ]


def test_a_segment_draws_on_its_own_share_before_the_pool():
    found = allocation([Segment("IRS", 80), Segment("FX")], [Member("A", {"IRS": 100}), Member("B", {"FX": 100})])
    assert [charge.contribution_used for charge in found.members.values()] == [80, 0]


def test_a_charge_says_where_it_was_held_and_whose_loss_it_covered():
    # IRS holds 20 of the 60 that it needs. The other 40 come from A's spare 60 and B's spare 20, 3 to 1.
    found = allocation(
        [Segment("IRS", 60), Segment("EQ"), Segment("FX")],
        [Member("A", {"IRS": 10, "EQ": 40, "FX": 20}), Member("B", {"IRS": 10, "FX": 20})],
    )
    assert found.members["A"].taken_from == {"IRS": 10, "EQ": 20, "FX": 10}
    assert found.members["A"].segments == {"IRS": {"standard": 40}}
    assert found.members["B"].taken_from == {"IRS": 10, "FX": 10}


def test_the_pool_goes_to_segments_pro_rata_to_what_they_lack():
    found = allocation([Segment("IRS", 90), Segment("EQ", 30), Segment("FX", 0, 1)], collateral=40)
    assert [found.segments[name]["defaulter_collateral"] for name in ("IRS", "EQ")] == [30, 10]


def test_a_layer_whose_key_is_zero_everywhere_is_all_in_the_pool():
    found = allocation([Segment("IRS", 30), Segment("EQ", 10)], skin=20)
    assert [found.segments[name]["skin"] for name in ("IRS", "EQ")] == [15, 5]
    assert (found.ccp_used, found.uncovered) == (Ccp(skin=20), 20)


def test_gains_and_collateral_that_are_not_needed_return_to_the_estate():
    assert allocation([Segment("IRS", 10), Segment("FX", -25)], collateral=7).returned_to_estate == 15 + 7
    assert allocation([Segment("FX", -25)]).returned_to_estate == 25


def test_a_member_takes_the_odd_cent_before_the_ccp():
    found = allocation([Segment("IRS", 1, 1, 1)], [Member("Z", {"IRS": 10})], second_skin=10)
    assert (found.members["Z"].contribution_used, found.ccp_used.second_skin) == (1, 0)


def test_a_member_named_like_a_resource_is_still_a_member():
    found = allocation([Segment("IRS", 20, 1, 1)], [Member("second_skin", {"IRS": 30})], second_skin=10)
    assert (found.members["second_skin"].contribution_used, found.ccp_used.second_skin) == (15, 5)


def test_assessments_follow_the_tranches_with_senior_as_standard():
    # The fund's 200 go first; then J's juniorised half of 200; the last 60 fall on J's 100 and S's 200.
    members = [
        Member("J", {"IRS": 100}, {"IRS": Weights(junior=Fraction(1, 2))}),
        Member("S", {"IRS": 100}, {"IRS": Weights(senior=ONE)}),
    ]
    found = allocation([Segment("IRS", 360)], members)
    assert [charge.assessment for charge in found.members.values()] == [120, 40]


def test_a_member_already_past_its_cap_is_not_assessed():
    found = allocation([Segment("IRS", 500)], [Member("A", {"IRS": 100}, assessed=250)])
    assert (found.members["A"].assessment, found.uncovered) == (0, 400)


def test_a_contribution_taken_in_any_segment_offsets_the_penalty_but_an_assessment_does_not():
    member = Member("N", {"IRS": 10, "FX": 20}, {"IRS": Weights(non_bidder=ONE)}, penalty=100)
    charge = allocation([Segment("IRS", 70), Segment("FX")], [member]).members["N"]
    assert (charge.contribution_used, charge.assessment, charge.penalty_due, charge.total) == (30, 40, 70, 140)
