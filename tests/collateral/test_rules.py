"""What must hold of any pool, over any series of days and then a default."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from collateral.rules import day
from collateral.rules.default import HOUSE, Account, Default, remaining_by_segment, settle, write_down
from collateral.rules.documents import calculate_day, calculate_default, read_default, write_default
from collateral.rules.pool import BEYOND, FREE, UNALLOCATED, VALUE, WITH_EXCESS, WITHOUT_EXCESS, Holdings, Slot
from collateral.rules.report import BUFFER, Line, judge
from core.errors import Refused

NAMES = "XYZ"
amounts, losses = st.integers(0, 1000), st.integers(-500, 2000)
by_client = st.fixed_dictionaries(dict.fromkeys(NAMES, amounts))
days = st.fixed_dictionaries(
    {
        "margins": by_client,
        "delivery": amounts,
        "percent": st.sampled_from([100, 100, 100, 40, 93, 110]),
        "report": st.none() | st.fixed_dictionaries(dict.fromkeys((*NAMES, BUFFER), amounts)),
        "paid": st.sampled_from([Fraction(1), Fraction(1), Fraction(1, 3), Fraction(0)]),
    }
)
quick = settings(max_examples=150, derandomize=True, deadline=None, database=None)


def step(held, moves):
    """No move takes a client's collateral, or unallocated excess, to cover anything."""
    for source, target, amount in moves:
        assert amount >= 0
        assert not amount or source != UNALLOCATED
        assert not (amount and source.client) or target == UNALLOCATED
    return held.after(moves)


def play(model, series):
    """Returns the holdings, having followed beside them what came in and what it became worth."""
    held, worth = Holdings(), 0
    for today in series:
        margins = today["margins"]
        held = step(held, day.deliver(model, today["delivery"]))
        worth = (worth + today["delivery"]) * today["percent"] // 100
        held = step(held, day.revalue(held, worth))
        if model == WITH_EXCESS and today["report"]:
            lines = [Line(name, name, value, "EUR") for name, value in today["report"].items()]
            verdict = judge(lines, holdings=held, margins=margins, currency="EUR", rates={}, tolerance=0)
            held = held.after(verdict.moves)
            assert verdict.reasons or {BUFFER: held.buffer} | {c: held.cover(c) for c in NAMES} == today["report"]
        held = before = step(held, day.encumber(held, margins))
        plan = day.end_of_day(model, held, margins)
        short = sum(max(margins[name] - held.cover(name), 0) for name in NAMES)
        assert plan.call == held.deficit + (short if model == WITH_EXCESS else max(short - held.buffer, 0))
        paid = int(plan.call * today["paid"])
        held, worth = step(held, day.pay(model, held, plan.called, paid)[0]), worth + paid
        if paid == plan.call:
            held = step(held, day.complete(plan, held, margins))
            wanted = {c: max(margins[c], before.cover(c)) if model == WITH_EXCESS else margins[c] for c in NAMES}
            assert ({name: held.cover(name) for name in NAMES}, held.deficit) == (wanted, 0)
        assert held.unallocated >= before.unallocated
        assert sum(map(held.cover, NAMES)) + held.buffer + held.unallocated - held.deficit == worth
    return held


@quick
@given(
    model=st.sampled_from([WITH_EXCESS, WITHOUT_EXCESS]),
    series=st.lists(days, min_size=1, max_size=6),
    lost=st.fixed_dictionaries(dict.fromkeys((*NAMES, HOUSE), st.fixed_dictionaries({"A": losses, "B": losses}))),
    house=amounts,
    contribution=amounts,
    more=st.integers(1, 10**6),
)
def test_a_pool_balances_and_nobody_is_covered_by_another_client_or_by_unallocated_excess(
    model, series, lost, house, contribution, more
):
    held = play(model, series)
    frozen = held.after(write_down(held))
    assert (frozen.held, frozen.deficit) == (held.held, 0)
    net = {account: sum(by_segment.values()) for account, by_segment in lost.items()}

    def outcome(*, unallocated=0, for_z=0):
        values = {name: frozen.value(name) + for_z * (name == "Z") for name in NAMES}
        return settle(
            Default(
                currency="EUR",
                buffer=frozen.buffer,
                unallocated=frozen.unallocated + unallocated,
                contribution=contribution,
                house_collateral=house,
                house_loss=net[HOUSE],
                clients={name: Account(values[name], frozen.assumed(name), net[name]) for name in NAMES},
            )
        )

    found = outcome()
    paid_out = found.of_clients("returned") + frozen.unallocated + found.returned_to_estate
    assert held.held + house + contribution + found.to_waterfall == sum(net.values()) + paid_out
    for name, cover in found.clients.items():
        assert cover.returned == max(frozen.cover(name) - net[name], 0)  # its own figures, and nobody else's
    richer = outcome(unallocated=more)
    assert (richer.clients, richer.house) == (found.clients, found.house)
    if found.clients["Z"].returned:
        richer = outcome(for_z=more)
        assert (richer.clients["X"], richer.to_waterfall) == (found.clients["X"], found.to_waterfall)
    remaining = remaining_by_segment(found, lost)
    assert sum(remaining.values()) == found.to_waterfall
    assert all(any(each[name] > 0 for each in lost.values()) for name, left in remaining.items() if left)
    assert read_default(write_default(found.default)) == found.default


def test_a_part_payment_is_split_by_shortfall():
    moves, left = day.pay(WITHOUT_EXCESS, Holdings(), {"X": 30, "Y": 10}, 10)
    assert {target.client: amount for source, target, amount in moves if amount and source == BEYOND} == {
        "X": 8,
        "Y": 2,
    }
    assert left == {"X": 22, "Y": 8}


def test_a_fall_that_was_never_made_good_takes_the_buffer_and_then_the_same_share_of_everything():
    held = Holdings({Slot(VALUE, "X"): 600, Slot(VALUE, "Y"): 300, UNALLOCATED: 100, FREE: 50})
    held = held.after(day.revalue(held, 900))
    held = held.after(write_down(held))
    assert (held.buffer, held.value("X"), held.value("Y"), held.unallocated) == (0, 540, 270, 90)


def test_a_house_gain_covers_clients_before_the_contribution_does():
    found = calculate_default(
        {
            "contribution": "10",
            "house": {"collateral": "5", "loss": "-7"},
            "clients": [{"client": "X", "value": "0", "loss": "15"}],
        }
    )
    assert (found["clients"]["X"]["house_collateral"], found["clients"]["X"]["contribution"]) == ("12.00", "3.00")
    assert found["returned_to_estate"] == "7.00"


def test_calc_calls_a_fall_in_value_and_keeps_variation_margin_apart():
    client = {"client": "X", "value": "100", "margin": "110", "variation_margin": "-40"}
    found = calculate_day({"model": "with_excess", "unallocated": "20", "collateral": "115", "clients": [client]})
    assert [found[key] for key in ("call", "fall_in_value", "variation_margin")] == ["15.00", "5.00", "-40.00"]


@pytest.mark.parametrize(
    ("client", "field"),
    [
        ({"value": "-1", "loss": "0"}, "value"),
        ({"value": "1"}, "loss"),
        ({"value": "1", "ported": True, "loss": "2"}, "loss"),
        ({"value": "1", "ported": True, "ported_collateral": "2"}, "ported_collateral"),
        ({"value": "1", "loss": "0", "asumed": "1"}, "asumed"),
    ],
)
def test_calc_names_the_field_that_is_wrong(client, field):
    with pytest.raises(Refused) as refusal:
        calculate_default({"clients": [{"client": "X", **client}]})
    assert refusal.value.field == f"clients[0].{field}"
