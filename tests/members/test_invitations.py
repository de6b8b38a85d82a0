"""Invitations and resets, and why none of them makes an administrator a bidder."""

import re

import pytest
from django.core.mail import EmailMessage

from core.models import Proposal
from members.models import Person, Role
from members.services import people
from tests.support.cast import PASSWORD

NEW = {"name": "Nia New", "username": "nia", "email": "nia@firm.example", "roles": ["bidder"]}


def add(cast, actor, **changes):
    return cast.browser(actor).post(f"/members/{cast.firms['Alder'].pk}/people/add/", NEW | changes, follow=True)


def approve(cast, approver):
    return cast.browser(approver).post(f"/proposals/{Proposal.objects.get().pk}/", {"approve": ""}, follow=True)


@pytest.fixture
def manager(cast):
    return cast.person("manager", "Alder", Role.MANAGER)


def test_an_invitation_works_once_and_leads_to_the_second_factor(cast, manager, visitor, mailed_link):
    add(cast, manager)
    link, browser = mailed_link(NEW["email"]), visitor()
    assert (browser.choose_password(link).url, browser.is_in) == ("/login/code/", False)
    browser.enrol()
    assert browser.is_in
    assert "has been used" in visitor().get(link).text


def test_an_invitation_lasts_three_days_and_a_reset_an_hour(cast, manager, visitor, mailed_link):
    add(cast, manager)
    visitor().post("/login/forgotten/", {"username": "birch"})
    both = [mailed_link(NEW["email"]), mailed_link(cast.birch.email)]
    for wait, working in ((3600, [True, True]), (1, [True, False]), (71 * 3600, [False, False])):
        cast.clock.advance(seconds=wait)
        assert [visitor().get(link).status_code == 302 for link in both] == working


def test_a_link_waits_for_a_mail_server_that_is_down(cast, manager, mailed_link, monkeypatch):
    def refuse(message):
        raise ConnectionRefusedError

    add(cast, manager)
    with monkeypatch.context() as patch:
        patch.setattr(EmailMessage, "send", refuse)
        assert mailed_link(NEW["email"]) is None
    cast.clock.advance(seconds=30)
    assert mailed_link(NEW["email"])


def test_staff_alone_cannot_open_a_bidders_login(cast, visitor, mailed_link):
    assert "/welcome/" not in add(cast, cast.officer).text
    visitor().post("/login/forgotten/", {"username": "nia"})
    assert mailed_link(NEW["email"]) is None
    shown = re.search(r"/welcome/[^<]+", approve(cast, cast.approver).text)[0]
    assert shown == mailed_link(NEW["email"])
    assert cast.browser(cast.officer).get(f"/invitations/{Proposal.objects.get().pk}/").status_code == 404


def test_an_administrator_who_approves_is_shown_no_link(cast):
    add(cast, cast.officer)
    page = approve(cast, cast.person("both", None, Role.ADMINISTRATOR, Role.APPROVER)).text
    assert ("Nia New" in page, "/welcome/" in page) == (True, False)


def test_with_a_mail_server_nobody_is_shown_a_link(cast, manager, settings):
    settings.EMAIL_URL = "smtp://127.0.0.1"
    by_manager = add(cast, manager, username="other").text
    add(cast, cast.officer)
    for page in (by_manager, approve(cast, cast.approver).text):
        assert (NEW["email"] in page, "/welcome/" in page) == (True, False)


def test_a_bidders_invitation_cannot_go_to_a_staff_address(cast):
    assert "address of a member of staff" in add(cast, cast.officer, email="Officer@ccp.example").text
    assert not Proposal.objects.exists()


def test_a_changed_address_voids_the_approval(cast, mailed_link):
    add(cast, cast.officer)
    Person.objects.filter(username="nia").update(email="other@firm.example")
    assert (approve(cast, cast.approver).status_code, mailed_link("other@firm.example")) == (409, None)


def test_one_approval_invites_everyone_who_has_no_password(cast, mailed_link):
    for firm in ("Alder", "Birch", "Dogwood"):
        details = people.Details(f"new-{firm}", firm, f"new@{firm}.example")
        people.add_to_firm(actor=cast.officer, firm=cast.firms[firm], details=details, roles=[Role.BIDDER])
    assert cast.case.defaulter.key == "Dogwood"
    cast.browser(cast.officer).post("/invitations/")
    cast.staff.approve(Proposal.objects.get(decision=None))
    assert [bool(mailed_link(f"new@{firm}.example")) for firm in ("Alder", "Birch", "Dogwood")] == [True, True, False]


def test_a_reset_by_mail_ends_logins_but_keeps_the_second_factor_and_tokens(cast, enrolled, visitor, mailed_link):
    script, browser = cast.api(cast.alder), visitor()
    browser.post("/login/forgotten/", {"username": "ALDER"})
    browser.choose_password(mailed_link(cast.alder.email), "another long password")
    assert "Enter your code" in browser.get("/login/code/").text
    assert (browser.is_in, enrolled.is_in, script.get("/api/v1/auctions/").status_code) == (False, False, 200)


def test_asking_for_a_reset_tells_nothing_and_floods_nobody(cast, visitor, mailed_link, mailoutbox):
    answers = set()
    for username in ["alder"] * 5 + ["nobody"]:
        answer = visitor().post("/login/forgotten/", {"username": username}, follow=True)
        answers.add(re.search(r'<p class="note.*', answer.text)[0])
        mailed_link(cast.alder.email)
    assert (len(answers), len(mailoutbox)) == (1, 3)


def test_a_lost_device_is_mended_by_a_reset_that_ends_everything(cast, enrolled, visitor, mailed_link):
    script = cast.api(cast.alder)
    cast.browser(cast.officer).post(f"/people/{cast.alder.pk}/invite/")
    assert enrolled.is_in
    approve(cast, cast.approver)
    assert (enrolled.is_in, script.get("/api/v1/auctions/").status_code) == (False, 401)
    assert visitor().password("alder").status_code == 400
    browser = visitor()
    browser.choose_password(mailed_link(cast.alder.email))
    browser.enrol()
    assert browser.is_in


def test_changing_ones_mail_address_needs_the_password_and_kills_earlier_links(cast, visitor, mailed_link):
    browser, details = cast.browser(cast.alder), {"name": "Alder", "email": "new@firm.example"}
    visitor().post("/login/forgotten/", {"username": "alder"})
    link = mailed_link(cast.alder.email)
    assert (browser.post("/account/", details).status_code, visitor().get(link).status_code) == (400, 302)
    assert browser.post("/account/", details | {"password": PASSWORD}).status_code == 302
    assert "has been used" in visitor().get(link).text


def test_changing_ones_password_ends_the_other_logins(cast):
    here, there = cast.browser(cast.alder), cast.browser(cast.alder)
    new = dict.fromkeys(("new_password1", "new_password2"), "another long password")
    assert here.post("/account/password/", new | {"password": "wrong"}).status_code == 400
    here.post("/account/password/", new | {"password": PASSWORD})
    assert (here.get("/").status_code, there.get("/").status_code) == (200, 302)
