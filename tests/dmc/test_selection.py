"""The assignment phase, through the pages where a user has a move."""

from datetime import date

import pytest

from core.errors import Conflict
from dmc import advice
from dmc.models import Seat, Term
from dmc.services import reminding, seats, selecting, terms


def sweep():
    terms.advance_all()
    reminding.remind()


def holders(term):
    return dict(term.selections.filter(seat__in=Seat.objects.held()).values_list("seat__firm__key", "how"))


def test_a_phase_runs_from_its_announcement_to_an_established_committee(world, cast):
    officer = cast.browser(cast.officer)
    for key in ("alder", "birch", "hazel", "elm"):
        world.who(f"{key}_manager")
    officer.post("/committees/new/", {"name": "IRS committee", "groups": "IRS", "size": 2, "starts_on": "2028-01-01"})
    term = Term.objects.get()
    sweep()
    assert not world.told("alder_manager")

    world.go_to(2027, 6, 1)
    sweep()
    sweep()
    assert [text.splitlines()[0] for text in world.told("alder_manager")] == [
        "IRS committee: the assignment phase starts on 1 Jul 2027"
    ]
    assert not world.told("elm_manager")  # it trades no swaps
    hazel = cast.browser(world.who("hazel_manager"))
    assert "say whether your firm volunteers" in hazel.get("/").text
    hazel.post(f"{term.url}volunteer/", {"willing": "yes"})
    world.go_to(2027, 7, 1)
    sweep()
    sweep()
    assert [len(world.told(name)) for name in ("alder_manager", "hazel_manager")] == [2, 1]
    with pytest.raises(Conflict, match="still have time"):
        world.step(term)

    world.go_to(2027, 7, 2)
    officer, alder = cast.browser(cast.officer), cast.browser(world.who("alder_manager"))
    assert "last day to volunteer was 1 Jul 2027" in alder.post(f"{term.url}volunteer/", {"willing": "yes"}).text
    page = officer.get(term.url)
    assert "first by volume; appointed" in page.text
    assert "has changed" in officer.post(f"{term.url}step/", {"digest": "stale"}, follow=True).text
    officer.post(f"{term.url}step/", {"digest": page.context["proposed"].digest})
    assert holders(term) == {"Hazel": "volunteer", "Alder": "appointed"}
    assert world.seat("Alder").answer_by == date(2027, 7, 16)

    alder.post(f"{world.seat('Alder').url}exemption/", {"evidence": "We sit at Other Clearing."})
    officer.post(f"{world.seat('Alder').url}decide_exemption/", {"granted": "yes", "reason": "Letter seen."})
    world.step(term)
    assert (holders(term), term.state) == ({"Hazel": "volunteer", "Birch": "appointed"}, "selecting")
    world.go_to(2027, 7, 19)
    sweep()
    assert any(text.startswith("Overdue: IRS committee: confirm") for text in world.told("birch_manager"))
    birch = cast.browser(world.who("birch_manager"))
    assert birch.post(f"{world.seat('Birch').url}exemption/", {"evidence": "Late."}).status_code == 409
    birch.post(f"{world.seat('Birch').url}confirm/")
    assert [(each.state, each.starts_on.year) for each in Term.objects.all()] == [
        ("established", 2028),
        ("selecting", 2029),
    ]
    assert advice.committee_for("IRS/EUR") is None
    world.go_to(2028, 1, 1)
    assert advice.committee_for("IRS/EUR") == term.committee


def test_fewer_than_five_eligible_firms_have_no_committee(cast):
    new = {"name": "IRS committee", "groups": "IRS", "size": 2, "starts_on": "2028-01-01"}
    assert "the number here is 4" in cast.browser(cast.officer).post("/committees/new/", new).text
    assert not Term.objects.exists()


def test_only_a_second_call_gives_a_firm_two_seats(world, cast):
    irs, fx = world.set_up("IRS", 4), world.set_up("FX", 4)
    world.step(irs)
    world.step(fx)
    assert (set(holders(fx)), set(holders(irs))) == (
        {"Alder", "Birch", "Elm", "Fir"},
        {"Dogwood", "Cedar", "Gorse", "Hazel"},
    )
    assert "barred: sits on the FX committee" in world.propose(irs).outcome.reasons["Birch"]

    manager = world.who("birch_manager")
    seats.claim_exemption(actor=cast.officer, seat=world.seat("Hazel"), evidence="Serves elsewhere.")
    seats.decide_exemption(actor=cast.officer, seat=world.seat("Hazel"), granted=True, reason="Shown.")
    world.step(irs)
    assert "Answer by 16 Mar 2027" in world.told("birch_manager")[0]
    cast.browser(manager).post(f"{irs.url}second_call/", {"willing": "yes"})
    assert world.propose(irs).step == "await_second_call"
    world.go_to(2027, 3, 17)
    with pytest.raises(Conflict, match="No second call is open"):
        selecting.answer_second_call(actor=cast.officer, term=irs, firm=world.firms["Alder"], willing=True)
    world.step(irs)
    assert holders(irs)["Birch"] == "second_call"


def test_a_second_call_that_nobody_answers_leaves_no_committee(world, cast):
    fx, irs = world.set_up("FX", 4), world.set_up("IRS", 4)
    world.step(fx)
    world.step(irs)
    seats.claim_exemption(actor=cast.officer, seat=world.seat("Hazel"), evidence="Serves elsewhere.")
    seats.decide_exemption(actor=cast.officer, seat=world.seat("Hazel"), granted=True, reason="Shown.")
    world.step(irs)
    world.go_to(2027, 3, 17)
    world.step(irs)
    assert irs.state == "failed"
    officer = cast.browser(cast.officer)
    assert "no further term is planned" in officer.get("/").text
    officer.post(f"{irs.committee.url}plan/", {"starts_on": "2028-01-01"})
    assert irs.committee.terms.last().number == 2


def test_stored_terms_rotate_as_the_rule_says_and_a_staying_firm_keeps_its_people(world, cast):
    committee = world.seated("Alder", "Birch").committee
    member, years = world.install("birch_member", "member"), []
    for year in range(2027, 2032):
        world.go_to(year, 7, 10)
        term = committee.terms.last()
        if year == 2027:
            cast.browser(cast.officer).post(f"{term.url}discretion/", {"leavers": "Alder", "reason": "It asked."})
        world.step(term)
        seats.confirm(actor=cast.officer, seat=term.seats.get(state="appointed"))
        years.append(sorted(holders(term)))
    # Alder, out after 2027, is barred in 2028 and 2029, and is then first by volume again.
    assert years == [
        ["Birch", "Dogwood"],
        ["Cedar", "Dogwood"],
        ["Alder", "Cedar"],
        ["Alder", "Birch"],
        ["Birch", "Dogwood"],
    ]
    assert [term.number for term in member.seat.terms.all()] == [1, 2]
    assert cast.browser(cast.alder).get(committee.url).text.count("<rect") == 12


def test_a_term_is_extended_only_for_an_unfinished_matter_and_the_next_one_waits(world, cast):
    term = world.sitting("Alder", "Birch")
    world.go_to(2027, 12, 20)
    following = term.committee.terms.last()
    world.step(following)
    seats.confirm(actor=cast.officer, seat=following.seats.get(state="appointed"))
    officer, asked = cast.browser(cast.officer), {"until": "2028-01-31", "reason": "The auction is to come."}
    assert officer.post(f"{term.url}extend/", asked).status_code == 409
    world.convene(cast.case)
    assert "ends with a matter unfinished" in officer.get("/").text
    officer.post(f"{term.url}extend/", asked)
    world.go_to(2028, 1, 31)
    assert world.convene(None).term == term
    world.go_to(2028, 2, 1)
    assert world.convene(None).term == following
