import pytest
from playwright.sync_api import expect

from core import audit
from core.models import AuditEntry, ImportJob
from members import funds
from members.models import Person
from members.services import import_jobs
from tests.api.support import Script
from tests.members.test_importing import preview
from tests.support.browser import press
from tests.support.cast import FILES, millions

FILE = FILES["contributions"].replace(b"50000000", b"51000000")


@pytest.fixture(autouse=True)
def every_file_is_long(monkeypatch):
    monkeypatch.setattr(import_jobs, "LONG_BYTES", 10)


def alders(cast):
    return funds.contributions(cast.book)["Alder", "IRS/EUR"]


def confirmed(cast):
    officer, address = preview(cast, "contributions", FILE)
    officer.get(address)
    import_jobs.work_due()
    officer.post(address)
    return officer, address


def test_the_page_follows_a_long_file_from_its_check_to_its_import(live, cast, browse):
    page = browse(live, "officer")
    page.goto("/import/people/")
    page.look("import-people")
    press(page, "Default fund contributions")
    page.get_by_label("File").set_input_files({"name": "fund.csv", "mimeType": "text/csv", "buffer": FILE})
    press(page, "Upload and preview")
    expect(page.get_by_role("progressbar", name="Waiting for a worker")).to_be_visible()
    page.look("import-progress")
    import_jobs.work_due()
    expect(page.get_by_role("cell", name="EUR 51,000,000.00")).to_be_visible()
    page.look("import-preview")
    press(page, "Confirm import")
    expect(page.get_by_role("heading", name="Importing")).to_be_visible()
    assert alders(cast) == millions(50)
    import_jobs.work_due()
    expect(page.get_by_text("Imported 5 rows from fund.csv.")).to_be_visible()
    assert alders(cast) == millions(51)
    assert cast.officer.notices.get().subject == "Your import of contributions is done"


def test_a_second_click_imports_nothing_more(cast):
    before = AuditEntry.objects.filter(action="table.imported").count()
    officer, address = confirmed(cast)
    officer.post(address)
    import_jobs.work_due()
    officer.post(address)
    import_jobs.work_due()
    assert AuditEntry.objects.filter(action="table.imported").count() == before + 1


def test_a_job_whose_worker_died_while_saving_left_nothing_and_is_taken_over(cast, clock, monkeypatch):
    def die(*args, **kwargs):
        raise SystemExit

    confirmed(cast)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(audit, "record", die)
        import_jobs.work_due()
    import_jobs.work_due()
    assert (alders(cast), ImportJob.objects.get(dry_run=False).step) == (millions(50), "Saving 5 rows")
    clock.now += import_jobs.LEASE
    import_jobs.work_due()
    assert alders(cast) == millions(51)


def test_a_role_lost_while_the_job_waited_stops_it(cast):
    confirmed(cast)
    Person.objects.filter(pk=cast.officer.pk).update(roles=["auditor"])
    import_jobs.work_due()
    assert (alders(cast), ImportJob.objects.get(dry_run=False).state) == (millions(50), "refused")


def test_a_long_file_with_two_readings_asks_too(cast):
    officer, address = preview(cast, "contributions", b"member;group;bucket;amount\nalder;irs;eur;1.500\n")
    for query, expected in (("", "The file can be read two ways"), ("?decimal=comma", "1,500.00")):
        officer.get(address + query)
        import_jobs.work_due()
        assert expected in officer.get(address + query).text


def test_a_script_follows_its_own_job(cast):
    officer = Script(cast, cast.officer)
    started = officer.post("imports/", {"kind": "contributions", "upload": officer.upload(FILE + b"Oak,IRS,EUR,1\n")})
    assert (started.status_code, started.json()["report"]) == (202, None)
    import_jobs.work_due()
    address = f"imports/{started.json()['id']}/"
    ended = officer.get(address).json()
    assert (ended["state"], [fault["row"] for fault in ended["report"]["faults"]]) == ("refused", [7])
    assert Script(cast, cast.approver).get(address).status_code == 404
