import io
from decimal import Decimal
from fractions import Fraction

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

from tests.support.cast import millions
from tests.waterfall.support import correct, deep_default, recover


@pytest.fixture
def version(cast):
    """With odd cents in the assessments, and a repayment."""
    case = deep_default(cast)
    correct(cast, case, millions(50) + 1)
    recover(cast, case, millions(7))
    return case.allocations.latest()


def fetch(cast, person, version, key, extension):
    return cast.browser(person).get(f"/charges/{version.pk}/{cast.firms[key].pk}/statement.{extension}")


def test_a_member_recomputes_its_charge_from_its_workbook_alone(cast, version):
    roundings = []
    for key in ("Alder", "Birch", "Cedar", "Elm"):
        content = fetch(cast, getattr(cast, key.lower()), version, key, "xlsx").content
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        total = 0
        for label, step, *figures in book.get_sheet_by_name("Lines").to_python()[1:]:
            own, everyone, shared, share = (int(Decimal(str(each or 0)) * 100) for each in figures)
            total += int(Fraction(own * shared, everyone)) if step else share
            roundings += [share] if label == "Rounding" else []
        stated = {row[0]: row[1] for row in book.get_sheet_by_name("Summary").to_python()}["Total charge"]
        assert Decimal(total) / 100 == Decimal(str(stated)) == Decimal(version.output["members"][key]["total"])
    assert 0 < max(map(abs, roundings)) <= 2


def test_no_form_of_a_statement_names_another_firm_or_its_bid(cast, version):
    book = CalamineWorkbook.from_filelike(io.BytesIO(fetch(cast, cast.cedar, version, "Cedar", "xlsx").content))
    pdf = PdfReader(io.BytesIO(fetch(cast, cast.cedar, version, "Cedar", "pdf").content))
    for text in (
        cast.browser(cast.cedar).get(f"/charges/{version.pk}/").text,
        cast.api(cast.cedar).get("/api/v1/statements/").text,
        "".join(page.extract_text() for page in pdf.pages),
        str([book.get_sheet_by_name(name).to_python() for name in book.sheet_names]),
    ):
        digits = text.replace(",", "")
        assert "Cedar" in text
        assert "12000000" in digits
        assert not [each for each in ("Alder", "Birch", "Dogwood", "Elm", "170000000", "245000000") if each in digits]


def test_only_the_firm_and_staff_get_its_statement(cast, version):
    found = [fetch(cast, each, version, "Cedar", "pdf").status_code for each in (cast.cedar, cast.auditor, cast.birch)]
    assert found == [200, 200, 404]
    assert cast.api(cast.birch).get("/api/v1/statements/?member=Cedar").json()["results"] == []
    birch, case = cast.browser(cast.birch), f"/cases/{cast.case.pk}"
    for path in (f"{case}/allocation/", f"{case}/what-if/", f"{case}/payments/", "/fund/", "/fund/stress/"):
        assert birch.get(path).status_code == 404
