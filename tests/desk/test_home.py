from datetime import UTC, datetime

from auctions.services import publishing
from members.models import Role


def todos(cast, person):
    return cast.browser(person).get("/").context["todos"]


def test_a_case_comes_before_housekeeping_and_shows_its_deadline(cast):
    assert cast.case
    cast.officer.email = ""
    cast.officer.save()
    page = cast.browser(cast.officer).get("/")
    titles = [todo.title for todo in page.context["todos"]]
    assert titles == ["Auction the IRS/EUR portfolio of Dogwood", "Add your mail address"]
    [row] = page.context["panels"][0].values["cases"].rows
    assert row[3] == datetime(2027, 3, 9, 9, tzinfo=UTC)  # five business days on


def test_an_approver_sees_by_when_terms_must_be_approved(cast):
    draft = cast.draft()
    publishing.propose(actor=cast.officer, auction=draft)
    first = todos(cast, cast.approver)[0]
    assert (first.action, first.due) == ("Review and decide", draft.expires_at)


def test_a_firm_with_only_a_manager_cannot_bid_and_both_sides_are_told(cast):
    manager = cast.person("bea", "Birch", Role.MANAGER)
    assert [todo.title for todo in todos(cast, manager)] == ["Give your firm's telephone number"]
    cast.birch.roles = [Role.VIEWER]
    cast.birch.save()
    assert todos(cast, manager)[0].title == "Add a bidder"
    assert todos(cast, cast.officer)[0].detail.startswith("Members with no bidder: 1.")


def test_the_case_page_sets_the_running_loss_against_the_defaulters_resources(cast):
    [summary] = cast.browser(cast.officer).get(f"/cases/{cast.case.pk}/").context["summaries"]
    assert dict(summary.values["shares"])["Left of the defaulter's resources"] == 26_000_000_00  # 20m and 6m


def test_what_only_waits_is_said_to_in_words(cast):
    assert cast.auction
    assert "Nothing needs you now. Waiting for others" in cast.browser(cast.auditor).get("/").text
    assert "Nothing needs you" not in cast.browser(cast.alder).get("/").text
