import json
from dataclasses import asdict, replace
from fractions import Fraction

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from auctions.rules.weights import Weights
from core.rules.split import split
from members.rules.rulebook import read_rulebook
from waterfall.rules.allocation import allocate
from waterfall.rules.documents import read_waterfall, write_allocation, write_waterfall
from waterfall.rules.inputs import Ccp, Defaulter, Member, Segment, Waterfall
from waterfall.rules.layers import LAYERS, UNCOVERED

quick = settings(derandomize=True, deadline=None, max_examples=80, suppress_health_check=[HealthCheck.too_slow])
weights = st.tuples(*[st.integers(0, 3)] * 4).map(
    lambda parts: Weights(*(Fraction(part, sum(parts) or 1) for part in parts[:3]))
)


@st.composite
def waterfalls(draw):
    # Small amounts make ties and odd cents common. Losses range from a gain to more than all resources.
    size = draw(st.sampled_from([5, 100, 10**11]))
    amount = st.integers(0, size)
    names = ["IRS", "FX", "EQ", "BONDS"][: draw(st.integers(1, 4))]
    loss = st.builds(lambda times, rest: times * size + rest, st.sampled_from([-1, 0, 0, 1, 2, 3, 5]), amount)
    members = [
        Member(
            name,
            contributions={segment: draw(amount) for segment in names if draw(st.integers(0, 3))},
            weights=draw(st.dictionaries(st.sampled_from(names), weights)),
            assessed=draw(amount),
            penalty=draw(amount),
        )
        for name in "BDAC"[: draw(st.integers(0, 4))]
    ]
    return Waterfall(
        rulebook=read_rulebook(
            {"assessment_multiple": draw(st.sampled_from(["2", "1/3", "0"]))}, draw(st.sampled_from(["EUR", "JPY"]))
        ),
        segments=tuple(Segment(name, draw(loss), draw(st.integers(0, 3)), draw(st.integers(0, 3))) for name in names),
        defaulter=Defaulter(draw(amount), draw(amount)),
        ccp=Ccp(draw(amount), draw(amount), draw(amount), draw(amount)),
        members=tuple(members),
    )


def stopping_in_each_layer(waterfall):
    """The case itself, and copies whose loss runs out half-way through each layer that holds anything."""
    yield waterfall
    before = 0
    for use in allocate(waterfall).layers.values():
        if use.available and use.layer.key != "netting":
            losses = split(
                before + use.available // 2, {each.segment: abs(each.loss) + 1 for each in waterfall.segments}
            )
            segments = tuple(replace(each, loss=losses[each.segment]) for each in waterfall.segments)
            yield replace(waterfall, segments=segments)
            before += use.available


@quick
@given(waterfalls())
def test_every_cent_of_the_loss_is_borne_by_someone_or_uncovered(waterfall):
    found = allocate(waterfall)
    members = sum(charge.contribution_used + charge.assessment for charge in found.members.values())
    estate = waterfall.defaulter.collateral + waterfall.defaulter.contribution - found.returned_to_estate
    borne = estate + sum(asdict(found.ccp_used).values()) + members + found.uncovered
    assert borne == sum(segment.loss for segment in waterfall.segments)


@quick
@given(waterfalls())
def test_the_tables_by_layer_segment_and_member_agree_to_the_cent(waterfall):
    found = allocate(waterfall)
    for segment in waterfall.segments:
        assert sum(found.segments[segment.segment].values()) == max(segment.loss, 0)
        assert min(found.segments[segment.segment].values()) >= 0
    assert sum(row[UNCOVERED] for row in found.segments.values()) == found.uncovered
    for layer in LAYERS:
        assert sum(row[layer.key] for row in found.segments.values()) == found.layers[layer.key].used
        if layer.of_members:
            assert sum(charge.layers[layer.key] for charge in found.members.values()) == found.layers[layer.key].used
            for segment, row in found.segments.items():
                cells = [charge.segments.get(segment, {}).get(layer.key, 0) for charge in found.members.values()]
                assert sum(cells) == row[layer.key]
    for charge in found.members.values():
        fund = sum(charge.layers[layer.key] for layer in LAYERS if layer.source == "contribution")
        assert fund == sum(charge.taken_from.values()) == charge.contribution_used


@quick
@given(waterfalls())
def test_no_layer_is_touched_while_an_earlier_one_has_anything_left(waterfall):
    for found in map(allocate, stopping_in_each_layer(waterfall)):
        for use in found.layers.values():
            if use.left:
                assert found.uncovered == 0
                assert not any(later.used for later in found.layers.values() if later.layer.rank > use.layer.rank)


@quick
@given(waterfalls())
def test_nobody_gives_more_than_it_has_or_passes_its_cap(waterfall):
    found = allocate(waterfall)
    for has, used in ((waterfall.ccp, found.ccp_used), (waterfall.defaulter, found.defaulter_used)):
        assert all(0 <= amount <= getattr(has, resource) for resource, amount in asdict(used).items())
    for member in waterfall.members:
        charge = found.members[member.member]
        cap = round(sum(member.contributions.values()) * waterfall.rulebook.assessment_multiple)
        assert all(0 <= amount <= member.contributions[segment] for segment, amount in charge.taken_from.items())
        assert 0 <= charge.assessment <= max(cap - member.assessed, 0)
        assert charge.penalty_due == max(member.penalty - charge.contribution_used, 0)


@quick
@given(waterfalls(), st.data())
def test_the_order_of_the_input_changes_nothing(waterfall, data):
    def shuffled(items):
        return tuple(data.draw(st.permutations(list(items))))

    members = [replace(each, contributions=dict(shuffled(each.contributions.items()))) for each in waterfall.members]
    other = replace(waterfall, segments=shuffled(waterfall.segments), members=shuffled(members))
    assert json.dumps(write_allocation(allocate(other))) == json.dumps(write_allocation(allocate(waterfall)))


@quick
@given(waterfalls())
def test_a_stored_waterfall_reads_back_exactly(waterfall):
    assert read_waterfall(json.loads(json.dumps(write_waterfall(waterfall)))) == waterfall
