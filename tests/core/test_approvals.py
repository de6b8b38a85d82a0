from datetime import timedelta

import pytest

from auctions.services import duties, publishing
from core import approvals
from core.errors import Conflict, Forbidden
from members.models import Role


def state(auction):
    auction.refresh_from_db()
    return auction.state


def test_nobody_approves_their_own_proposal_and_only_an_approver_anothers(cast):
    both, auction = cast.person("both", None, Role.OFFICER, Role.APPROVER), cast.draft()
    proposal = publishing.propose(actor=both, auction=auction)
    for person in (both, cast.officer, cast.auditor):
        with pytest.raises(Forbidden):
            approvals.approve(actor=person, proposal=proposal, act=publishing.PUBLISH)
    assert state(auction) == "draft"


def test_an_act_runs_once(cast):
    auction = cast.draft()
    proposal = publishing.propose(actor=cast.officer, auction=auction)
    with pytest.raises(Conflict, match="already waiting"):
        publishing.propose(actor=cast.officer, auction=auction)
    cast.staff.approve(proposal)
    with pytest.raises(Conflict, match="already approved"):
        cast.staff.approve(proposal)
    assert auction.terms.count() == 1


def test_the_approval_is_for_exactly_what_was_shown(cast):
    auction = cast.draft()
    proposal = publishing.propose(actor=cast.officer, auction=auction)
    duties.release(actor=cast.officer, participant=auction.participants.get(firm__key="Cedar"), reason="Small")
    answer = cast.browser(cast.approver).post(f"/proposals/{proposal.pk}/", {"approve": ""})
    assert (answer.status_code, "the proposal is void" in answer.text, state(auction)) == (409, True, "draft")
    assert cast.staff.publish(auction).state == "open"


def test_terms_whose_expiry_passed_while_waiting_are_not_published(cast, clock):
    auction = cast.draft(expires_at=clock.now + timedelta(minutes=1))
    proposal = publishing.propose(actor=cast.officer, auction=auction)
    clock.advance(minutes=2)
    with pytest.raises(Conflict, match="already passed"):
        cast.staff.approve(proposal)


def test_a_rejection_needs_a_reason_and_tells_the_proposer(cast):
    address = f"/proposals/{publishing.propose(actor=cast.officer, auction=cast.draft()).pk}/"
    assert cast.browser(cast.approver).post(address, {"decline": "", "reason": " "}).status_code == 400
    cast.browser(cast.approver).post(address, {"decline": "", "reason": "Too short a window"})
    assert "Too short a window" in cast.browser(cast.officer).get(cast.officer.notices.get().link).text
