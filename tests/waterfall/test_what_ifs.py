import re

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from tests.support.cast import euros, millions

ASSUMED = {"winning_price": "-60000000", "price": "-135000000", "loss": "14000000", "others": "54000000"}
STRESS = b"""member,group,bucket,loss,collateral
Alder,IRS,EUR,200000000,120000000
Birch,IRS,EUR,90000000,89000000
Elm,FX,EURUSD,110000000,40000000
"""


def post(cast, person, path, body):
    return cast.api(person).post(f"/api/v1/{path}/", body, content_type="application/json")


def what_if(cast, **changes):
    output = post(cast, cast.auditor, f"cases/{cast.case.pk}/allocation/what-if", changes).json()["output"]
    return [euros(output["members"][key]["total"]) / millions(1) for key in ("Alder", "Birch", "Cedar")]


def test_staff_change_a_loss_a_price_or_a_grade_on_a_copy(cast):
    auction = cast.play()
    assert what_if(cast, losses={"IRS/EUR": "58000000"}) == [5, 13, 4]
    # The loss falls by 5m, while Birch's bid is now 80m behind, so 12m of its 40m is junior.
    assert what_if(cast, prices={str(auction.pk): "-55000000"}, losses={"IRS/EUR": "64800000"}) == [5, 14.8, 4]
    # Cedar has no penalty any more; Alder as a non-bidder bears all 14m, which offsets its own.
    grades = [{"member": "Cedar", "grade": "standard"}, {"member": "Alder", "grade": "non_bidder"}]
    assert what_if(cast, grades=[each | {"segment": "IRS/EUR"} for each in grades]) == [14, 0, 0]
    assert what_if(cast) == [0, 10, 4]


def test_while_bids_are_sealed_staff_can_assume_a_price(cast):
    assert what_if(cast, prices={str(cast.auction.portfolio_id): "-93000000"}) == [25, 20, 2]


def test_a_what_if_names_what_it_does_not_know(cast):
    path = f"cases/{cast.case.pk}/allocation/what-if"
    stranger = [{"member": "Oak", "segment": "IRS/EUR", "grade": "senior"}]
    for body, cause in (
        ({"losses": {"X": "1"}}, "no segment X"),
        ({"prices": {"7": "1"}}, "7 is"),
        ({"grades": stranger}, "Oak"),
    ):
        answer = post(cast, cast.officer, path, body)
        assert (answer.status_code, cause in answer.text) == (400, True)


def test_a_bidder_sees_what_its_bid_and_no_bid_would_cost(cast):
    costs = post(cast, cast.birch, f"auctions/{cast.auction.pk}/what-if", ASSUMED).json()["costs"]
    # Its junior 10m goes first; of the other 4m it bears 30/84. With no junior part it bears 40/94 of 14m.
    assert {each["name"]: each["total"] for each in costs} == {
        "Your bid": "11428571.43",
        "The lowest sufficient bid": "5957446.81",
        "Half juniorised": "14000000.00",
        "An insufficient bid": "14000000.00",
        "No bid": "14000000.00",
    }
    small = post(cast, cast.birch, f"auctions/{cast.auction.pk}/what-if", ASSUMED | {"loss": "0"}).json()["costs"]
    assert small[-1]["penalty_due"] == "5000000.00"


def test_the_bidders_what_if_depends_on_no_other_firm_and_stores_nothing(cast):
    birch, path = cast.browser(cast.birch), f"/auctions/{cast.auction.pk}/what-if/"
    form = ASSUMED | {"others_elsewhere": "0", "others_non_bidding": "10", "others_juniorised": "0"}

    def pages():
        return [
            re.sub(r'csrfmiddlewaretoken" value="\w+', "", each.text)
            for each in (birch.get(path), birch.post(path, form))
        ]

    before = pages()
    assert "75% junior" not in before[1]
    assert "25% junior" in before[1]
    cast.bid(cast.alder, millions(-1))
    cast.staff.load({"contributions": b"member,group,bucket,amount\nAlder,IRS,EUR,777000000\n"})
    sent = []
    with connection.execute_wrapper(lambda run, sql, *rest: sent.append(sql) or run(sql, *rest)):
        assert pages() == before
    assert sent
    assert not [sql for sql in sent if re.search(r"\b(INSERT INTO|UPDATE \S+ SET|DELETE FROM)\b", sql)]
    assert "more than 100%" in birch.post(path, form | {"others_juniorised": "91"}).text
    assert [cast.browser(each).get(path).status_code for each in (cast.elm, cast.officer)] == [404, 404]
    cast.close()
    assert birch.get(path).status_code == 409


def stress(cast, data):
    file = SimpleUploadedFile("stress.csv", data)
    return cast.browser(cast.auditor).post("/fund/stress/", {"file": file}, follow=True)


def test_the_two_largest_members_default_one_after_the_other(cast):
    page = stress(cast, STRESS)
    # Alder: 80m beyond its collateral, less its 50m and the skin, is 20m. Elm: 70m less its 10m. The fund has 50m.
    assert [name for name, _ in page.context["defaults"]] == ["Alder", "Elm"]
    assert [cell.minor for cell in page.context["charges"].total[1:]] == [millions(50), millions(30), millions(80)]
    upload = str(page.context["upload"].pk)
    assert post(cast, cast.auditor, "fund/stress", {"upload": upload}).json()["defaults"][1]["defaulter"] == "Elm"


def test_a_stress_file_names_an_unknown_member_and_a_segment_without_contributions(cast):
    page = stress(cast, STRESS + b"Oak,IRS,EUR,1,1\nCedar,IRS,CHF,1,1\n")
    assert "There is no member Oak" in page.text
    assert "No member has a contribution in IRS/CHF" in page.text
    assert not page.context["defaults"]
