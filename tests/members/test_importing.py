import io

import pytest

from core.errors import Refused
from core.models import Entry
from members import funds
from members.models import Activity, Firm
from tests.support.cast import FILES, millions


def preview(cast, kind, data):
    officer = cast.browser(cast.officer)
    return officer, officer.post(f"/import/{kind}/", {"file": io.BytesIO(data)}).url


def test_one_bad_row_saves_nothing(cast):
    before = funds.contributions(cast.book)
    officer, address = preview(cast, "contributions", b"member,group,bucket,amount\nAlder,IRS,EUR,1\nOak,IRS,EUR,2\n")
    answer = officer.post(address)
    assert (answer.status_code, "There is no member Oak" in answer.text) == (400, True)
    assert funds.contributions(cast.book) == before


def test_importing_again_changes_nothing(cast):
    before = Entry.objects.count(), Firm.objects.count(), Activity.objects.count()
    cast.staff.load(FILES)
    assert (Entry.objects.count(), Firm.objects.count(), Activity.objects.count()) == before


def test_the_user_chooses_where_a_number_can_be_read_two_ways(cast):
    officer, address = preview(cast, "contributions", b"member;group;bucket;amount\nalder;irs;eur;1.500\n")
    assert "The file can be read two ways" in officer.get(address).text
    officer.post(f"{address}?decimal=comma")
    held = funds.contributions(cast.book)
    assert (held["Alder", "IRS/EUR"], held["Birch", "IRS/EUR"]) == (1500_00, millions(40))


def test_a_file_without_rows_wipes_nothing(cast):
    with pytest.raises(Refused, match="no rows"):
        cast.staff.load({"activity": b"member,group,bucket,trades,margin,notional\n"})


def test_licences_decide_who_must_bid(cast):
    cast.staff.load({"members": b"member,licences\nAlder,irs/eur; FX\nBirch,IRS/USD\n"})
    mandatory = cast.draft().participants.filter(mandatory=True)
    assert [each.firm.key for each in mandatory] == ["Alder", "Cedar"]
    assert Firm.objects.get(key="Alder").contact == "Ann"


@pytest.mark.parametrize(
    ("kind", "page"), [("members", "/members/"), ("activity", "/figures/"), ("contributions", "/figures/")]
)
@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_a_download_imports_again_unchanged(cast, kind, page, extension):
    officer, address = preview(
        cast, kind, cast.browser(cast.officer).get(f"{page}?download={kind}.{extension}").content
    )
    assert dict(officer.get(address).context["counts"]) == {"Same": 5}


def test_an_auditor_cannot_import(cast):
    assert (
        cast.browser(cast.auditor).post("/import/members/", {"file": io.BytesIO(FILES["members"])}).status_code == 403
    )


def test_the_template_as_a_workbook_imports(cast):
    data = cast.browser(cast.officer).get("/import/members/?download=members-template.xlsx").content
    officer, address = preview(cast, "members", data)
    assert (data[:2], dict(officer.get(address).context["counts"])) == (b"PK", {"New": 1})


def test_a_name_wrapped_in_its_cell_is_read_as_one_line(cast):
    cast.staff.load({"members": b'member,name,Contact person\n"O\xc2\xadak \r\nBank","Oak\nBank\tplc",Olga\n'})
    assert Firm.objects.values_list("name", "contact").get(key="Oak Bank") == ("Oak Bank plc", "Olga")
