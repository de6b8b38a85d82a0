import pytest

from auctions.models import Auction, Bid
from auctions.rules.quote import doubts, restate
from core.rules.money import Amount
from tests.support.cast import millions

TERMS = {
    "unit_margin": "100000000",
    "expires_at": "2027-03-02T12:00",
    "accepts_at": "2027-11-01T12:00",
    "settles_at": "2027-11-02T12:00",
    "notes": "Typed with care",
}


def review(cast, typed):
    return cast.browser(cast.alder).post(f"/auctions/{cast.auction.pk}/bids/review/", {"price": typed})


def test_a_decimal_comma_is_not_a_thousands_mark(cast):
    assert "You would PAY EUR 1.50, one and 50/100" in review(cast, "1,5").text


@pytest.mark.parametrize(("typed", "told"), [("1.500", ["1.50", "1500"]), ("20.0051", ["finer"]), ("1e6", [])])
def test_a_doubtful_amount_is_refused_and_kept_in_the_form(cast, typed, told):
    answer = review(cast, typed)
    assert answer.status_code == 400
    fault = answer.context["form"].errors["price"][0].replace(",", "")
    assert all(reading in fault for reading in told)
    assert f'value="{typed}"' in answer.text


def test_the_restatement_says_who_pays():
    assert restate(Amount(millions(-20), "EUR")) == "You would RECEIVE EUR 20,000,000.00, twenty million"
    assert restate(Amount(1500, "JPY")) == "You would PAY JPY 1,500, one thousand, five hundred"


@pytest.mark.parametrize(
    ("bid", "warning"),
    [(millions(-60), None), (millions(-600), "far out of scale"), (-6000, "not in millions"), (millions(45), "sign")],
)
def test_a_likely_slip_gets_a_warning(bid, warning):
    found = doubts(Amount(bid, "EUR"), value=millions(-40), margin=millions(100))
    assert [warning in text for text in found] == ([True] if warning else [])


def test_a_double_click_makes_one_bid_and_two_views_of_its_receipt(cast):
    alder, sent = cast.browser(cast.alder), {"price": "-20.00", "key": review(cast, "-20").context["key"]}
    first, second = (alder.post(f"/auctions/{cast.auction.pk}/bids/", sent) for _ in range(2))
    assert first.url == second.url == f"/auctions/{cast.auction.pk}/bids/{Bid.objects.get().pk}/"


def test_a_late_bid_is_plainly_not_placed(cast):
    answer = cast.browser(cast.alder).post(f"/auctions/{cast.close().pk}/bids/", {"price": "-20.00", "key": "k"})
    assert (answer.status_code, "This bid was NOT placed" in answer.text) == (409, True)


@pytest.mark.parametrize("bidders", [0, 1])
def test_no_bid_or_one_breaks_no_page(cast, bidders):
    for person in [cast.alder][:bidders]:
        cast.bid(person, millions(-20))
    page, case = f"/auctions/{cast.auction.pk}/", f"/cases/{cast.case.pk}/"
    for step in (cast.close, lambda: cast.staff.accept(cast.auction)):
        step()
        for person, paths in ((cast.officer, [page, "/", case, f"{case}allocation/"]), (cast.alder, [page, "/"])):
            assert {cast.browser(person).get(path).status_code for path in paths} == {200}
    assert ("Set up last look" in cast.browser(cast.officer).get(case).text) == (bidders == 0)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"commences_at": "2027-03-02T13:00"}, "must come after the commencement"),
        ({"expires_at": "2027-03-02T09:59"}, "already passed"),
        ({"expires_at": "2027-03-28T02:30"}, "occurs twice or never"),
        ({"expires_at": "2027-10-31T02:30"}, "occurs twice or never"),
        ({"settles_at": "2027-03-03T12:00"}, "cannot come before acceptance"),
    ],
)
def test_a_wrong_timetable_is_refused_and_the_form_keeps_its_contents(cast, changes, fault):
    answer = cast.browser(cast.officer).post(f"/portfolios/{cast.case.portfolios.get().pk}/auction/", TERMS | changes)
    assert (answer.status_code, fault in answer.text, "Typed with care" in answer.text) == (400, True, True)
    assert not Auction.objects.exists()


def test_a_released_member_may_bid_but_is_not_graded_and_an_invited_one_may_win(cast):
    auction, officer = cast.draft(), cast.browser(cast.officer)

    def decide(firm, verb, **data):
        return officer.post(
            f"/auctions/{auction.pk}/participants/{cast.firms[firm].pk}/{verb}/", {"reason": "r"} | data
        )

    assert decide("Birch", "release").status_code == 400  # it is large, so it takes serious cause
    assert decide("Cedar", "release").status_code == 302
    assert decide("Elm", "invite", undertaking="on").status_code == 302
    cast.bid(cast.elm, 100, auction=cast.staff.publish(auction))
    members = cast.close(auction).results.get().output["members"]
    assert [members[key]["grade"] for key in ("Birch", "Cedar", "Elm")] == ["non_bidder", None, None]
    assert "Winner" in officer.get(f"/auctions/{auction.pk}/").text


def test_a_buttons_address_opened_by_itself_explains_itself_and_does_nothing(cast):
    answer = cast.browser(cast.officer).get(f"/auctions/{cast.draft().pk}/publish/")
    assert (answer.status_code, answer["Allow"], "only through its button" in answer.text) == (405, "POST", True)


def test_the_second_person_is_warned_of_a_price_far_out_of_scale(cast):
    colleague, page = cast.person("colleague", "Alder", "bidder"), f"/auctions/{cast.auction.pk}/"
    type(colleague.firm).objects.filter(key="Alder").update(bids_need_second_person=True)
    cast.browser(cast.alder).post(f"{page}bids/", {"price": "-20.00", "key": "k"})
    assert "far out of scale" in cast.browser(colleague).get(page).text
