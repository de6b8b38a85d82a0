import io
import zipfile
from datetime import UTC, datetime

from django.template import Context, Template
from django.test import RequestFactory
from django.utils import timezone

from core.listing import Link, Stored, Table
from core.models import Chain
from core.rules.money import Amount
from tests.core.tables.support import faults, read, values


def lines(table):
    return table.file("csv").decode("utf-8-sig").splitlines()


def test_a_download_names_its_currency_so_that_it_cannot_be_imported_as_another():
    table = Table("t", ["Member", "Amount"], [["A", Link(Amount(150, "USD"), "/")]])
    assert lines(table) == ["Member,Amount (USD)", "A,1.50"]
    for extension in ("csv", "xlsx"):
        assert values(read(table.file(extension), currency="USD")) == [150]
        assert "but EUR is expected" in faults(read(table.file(extension)))


def test_mixed_currencies_get_a_column_unless_the_table_has_one():
    amounts = [Amount(150, "USD"), Amount(150, "JPY")]
    assert lines(Table("t", ["Value"], [[a] for a in amounts])) == ["Value,Value currency", "1.50,USD", "150,JPY"]
    assert lines(Table("t", ["Ccy", "Value"], [[a.currency, a] for a in amounts]))[0] == "Ccy,Value"


def test_the_two_half_past_twos_of_an_autumn_night_stay_apart():
    table = Table("t", ["Received"], [[datetime(2026, 10, 25, hour, 30, tzinfo=UTC)] for hour in (0, 1)])
    with timezone.override("Europe/Berlin"):
        assert lines(table) == ["Received (Europe/Berlin)", "2026-10-25T02:30:00+02:00", "2026-10-25T02:30:00+01:00"]
        styles = zipfile.ZipFile(io.BytesIO(table.file("xlsx"))).read("xl/styles.xml")
    assert b"UTC+02:00" in styles and b"UTC+01:00" in styles


def test_a_page_of_stored_rows_makes_only_its_own_and_the_rest_see_them_all(db):
    Chain.objects.bulk_create(Chain(name=f"oak {number:03}") for number in range(250))
    made = []

    def row(name):
        made.append(name)
        return [name]

    names = Chain.objects.filter(name__startswith="oak").order_by("name").values_list("name", flat=True)
    table = Table("oaks", ["Name"], Stored(names, row))
    page = render_page(table, "/?oaks-page=3")
    assert "Rows 201 to 250 of 250" in page and "oak 249" in page
    assert made == [f"oak {number}" for number in range(200, 250)]
    assert table.arranged(search="oak 00", sort=0, descending=True)[:2] == [["oak 009"], ["oak 008"]]
    assert len(table.sheet()[1]) == 250


def render_page(table, address):
    context = Context({"request": RequestFactory().get(address), "shown": table})
    return Template("{% load closeout %}{% table shown %}").render(context)
