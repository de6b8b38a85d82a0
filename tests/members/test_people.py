import pytest

from core.errors import Conflict
from core.models import Proposal
from members.models import Person, Role
from members.services import links, people

NEW = {"name": "Nia New", "username": "nia", "email": "nia@firm.example", "roles": ["bidder"]}


def test_a_manager_adds_people_to_its_own_firm_only(cast, mailoutbox):
    manager = cast.browser(cast.person("manager", "Alder", Role.MANAGER))
    assert manager.post(f"/members/{cast.firms['Birch'].pk}/people/add/", NEW).status_code == 404
    assert (
        manager.post(f"/members/{cast.firms['Alder'].pk}/people/add/", NEW | {"roles": ["officer"]}).status_code == 400
    )
    assert cast.browser(cast.alder).post(f"/members/{cast.firms['Alder'].pk}/people/add/", NEW).status_code == 403
    manager.post(f"/members/{cast.firms['Alder'].pk}/people/add/", NEW)
    links.mail_due()
    assert (Person.objects.get(username="nia").firm.key, mailoutbox[0].to) == ("Alder", ["nia@firm.example"])


def test_a_username_is_taken_whatever_its_case(cast):
    answer = cast.browser(cast.officer).post(
        f"/members/{cast.firms['Elm'].pk}/people/add/", NEW | {"username": "ALDER"}
    )
    assert "The username ALDER is taken" in answer.text


def test_a_staff_role_needs_a_second_person(cast):
    cast.browser(cast.officer).post("/staff/add/", NEW | {"roles": ["approver"]})
    assert not Person.objects.filter(username="nia").exists()
    cast.staff.approve(Proposal.objects.get())
    assert Person.objects.get(username="nia").is_approver


def test_the_last_approver_cannot_be_removed(cast):
    with pytest.raises(Conflict, match="another person to approve"):
        people.remove(actor=cast.officer, person=cast.approver)


def test_times_are_in_the_viewers_zone_with_the_clearing_houses_beside_them(cast):
    page = cast.browser(cast.person("ny", "Alder", Role.VIEWER, time_zone="America/New_York"))
    text = page.get(f"/auctions/{cast.auction.pk}/").text
    assert ("2 Mar 2027, 05:00:00 EST" in text, "(11:00:00 CET)" in text) == (True, True)
