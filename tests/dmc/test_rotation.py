from collections import Counter
from dataclasses import replace
from datetime import date
from random import Random

import pytest

from core.errors import Refused
from dmc.calc import CALCULATIONS
from dmc.rules import deadlines, voting
from dmc.rules.rotation import Candidate, How, Rotation, rotate, rotate_together

SIZES = {"two": 2, "three": 3, "four": 4}


def firms(**changes):
    """A to G, in falling order of volume."""
    return [Candidate(key, 100 - index, trades=1, **changes.get(key, {})) for index, key in enumerate("ABCDEFG")]


def test_every_firm_gets_its_reason():
    given = firms(
        B={"other_committee": "the FX committee"}, C={"exempt": True}, E={"volunteer": True}, G={"licensed": False}
    )
    assert rotate(Rotation(2, 1, given)).reasons == {
        "A": "first by volume; appointed, since too few volunteered",
        "B": "second by volume; barred: sits on the FX committee",
        "C": "third by volume; exempt: serves another clearing house",
        "D": "fourth by volume; not needed: the seats were filled",
        "E": "fifth by volume; volunteered",
        "F": "sixth by volume; not needed: the seats were filled",
        "G": "not eligible: not licensed for all the committee's products",
    }


def test_staff_choose_the_first_leaver_unless_a_firm_must_go_anyway():
    sitting = {"A": {"terms": 1}, "B": {"terms": 1}}
    assert rotate(Rotation(2, 2, firms(**sitting))).seats == {"A": "stays", "C": "appointed"}
    assert rotate(Rotation(2, 2, firms(**sitting), leavers=["A"])).seats == {"B": "stays", "C": "appointed"}
    sitting["B"]["defaulted"] = True
    assert rotate(Rotation(2, 2, firms(**sitting), leavers=["A"])).seats == {"A": "stays", "C": "appointed"}


def test_equal_volumes_join_by_the_lower_key_and_leave_by_the_higher():
    level = [replace(each, volume=1) for each in reversed(firms(A={"terms": 1}, B={"terms": 1}))]
    assert rotate(Rotation(2, 2, level)).seats == {"A": "stays", "C": "appointed"}


def test_a_leaver_that_must_be_held_over_is_not_moved_to_another_committee():
    stuck = firms(A={"terms": 2}, B={"terms": 1}, **{key: {"exempt": True} for key in "CDEFG"})
    outcomes = rotate_together({"FX": Rotation(2, 1, firms()), "IRS": Rotation(2, 3, stuck)})
    assert outcomes["IRS"].seats == {"A": "held_over", "B": "stays"}
    assert outcomes["FX"].seats == {"C": "appointed", "D": "appointed"}


def play_ten_years(random):
    """Yield each committee's year: its size, firms, earlier seats (newest last), outcome, and the others' seats."""
    keys, past = [f"F{number:02}" for number in range(random.randint(6, 20))], {name: [] for name in SIZES}

    def candidate(key, history):
        run = next((n for n, seats in enumerate(reversed(history)) if key not in seats), len(history))
        return Candidate(
            key,
            volume=random.randrange(30),
            trades=int(random.random() > 0.08),
            terms=run,
            served_recently=any(key in seats for seats in history[-2:]),
            **{flag: random.random() < 0.2 for flag in ("volunteer", "exempt", "second_call")},
        )

    for _ in range(10):
        rotations = {}
        for name, history in past.items():
            unbroken = next((n for n, seats in enumerate(reversed(history)) if not seats), len(history))
            rotations[name] = Rotation(SIZES[name], unbroken + 1, [candidate(key, history) for key in keys])
        outcomes = rotate_together(rotations)
        for name, outcome in outcomes.items():
            others = [each.seats for other, each in outcomes.items() if other != name]
            yield rotations[name], list(past[name]), outcome, others
            past[name].append(outcome.seats if outcome.established else {})


def check_year(rotation, history, outcome, others):
    by_key, seats = {each.member: each for each in rotation.firms}, outcome.seats
    eligible = {key for key, each in by_key.items() if each.trades}
    last, recent = set(history[-1] if history else ()), {key for year in history[-2:] for key in year}
    joined = {how: {key for key in seats if seats[key] == how} for how in How}
    assert set(outcome.reasons) == set(by_key)
    assert set(seats) <= eligible
    assert outcome.established == (len(eligible) >= 5 and len(seats) == rotation.size)
    if len(eligible) < 5:
        return
    if rotation.term == 2:
        assert len(last - joined["stays"]) == max(2 if rotation.size == 4 else 1, len(last - eligible))
    else:
        assert joined["stays"] == {key for key in last & eligible if by_key[key].terms == 1}
    assert not (joined["volunteer"] | joined["appointed"]) & recent
    assert all(by_key[key].volunteer for key in joined["volunteer"])
    assert not any(by_key[key].exempt for key in joined["appointed"])
    assert all(by_key[key].second_call for key in joined["second_call"])
    assert joined["held_over"] <= last
    for other in others:
        for key in seats.keys() & other.keys():
            # Two seats come from a second call: this year's, or an earlier one that the firm sits on from.
            ways = {seats[key], other[key]}
            assert "second_call" in ways or ways <= {"stays", "held_over"}
    # Nobody who was free and had a better claim was passed over.
    order = list(How)
    for key in eligible - set(seats) - recent - {key for other in others for key in other}:
        firm = by_key[key]
        if firm.volunteer or not firm.exempt:
            claim = (order.index("volunteer" if firm.volunteer else "appointed"), -firm.volume, key)
            assert len(seats) == rotation.size
            assert all((order.index(how), -by_key[each].volume, each) < claim for each, how in seats.items())


def test_ten_years_of_three_committees_break_no_rule():
    seen = Counter()
    for seed in range(25):
        for rotation, history, outcome, others in play_ten_years(Random(seed)):
            check_year(rotation, history, outcome, others)
            seen.update([*outcome.seats.values(), outcome.established])
    assert set(seen) == {*How, True, False}


def test_deadlines_count_business_days_across_easter():
    # 26 and 29 March 2027 are Good Friday and Easter Monday.
    assert deadlines.calendar(date(2027, 3, 26), date(2027, 9, 26)) == deadlines.Calendar(
        announce_by=date(2027, 2, 26),
        volunteer_by=date(2027, 3, 30),
        appoint_by=date(2027, 4, 12),
        tell_volunteers_by=date(2027, 4, 26),
        second_call_by=date(2027, 5, 7),
        select_by=date(2027, 6, 26),
        nominate_by=date(2027, 6, 26),
    )
    assert deadlines.nominate_again_by(date(2027, 3, 24)) == date(2027, 4, 2)
    assert deadlines.phase_start(date(2027, 8, 31)) == date(2027, 2, 28)


@pytest.mark.parametrize(
    ("ayes", "noes", "participating", "result"),
    [
        (2, 1, 4, "carried"),
        (2, 2, 4, "tied"),
        (1, 0, 3, "lost"),
        (1, 0, 2, "carried"),
        (1, 1, 3, "tied"),
        (0, 0, 2, "lost"),
    ],
)
def test_a_motion_needs_half_of_those_taking_part(ayes, noes, participating, result):
    assert voting.result(ayes=ayes, noes=noes, participating=participating) == result


def test_an_election_waits_while_it_could_still_be_tied():
    assert [voting.elected(ballots, members=4) for ballots in ("AA", "AABB", "AABC", "AAA")] == [None, None, "A", "A"]


def test_calc_names_the_field_at_fault():
    with pytest.raises(Refused, match=r"firms\[0\].volunter: There is no such field. Did you mean 'volunteer'"):
        CALCULATIONS["dmc"]({"size": 2, "term": 1, "firms": [{"member": "A", "volunter": True}]})
