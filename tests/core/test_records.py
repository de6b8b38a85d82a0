"""The audit log, facts and notices."""

import pytest
from django.db import IntegrityError, connection, transaction

from auctions.models import Bid
from core import audit, guards, notices
from core.models import AuditEntry, Chain, Entry
from tests.support.services import free_port


@pytest.mark.parametrize(
    ("model", "change"), [(AuditEntry, {"actor": "x"}), (Bid, {"sealed": b""}), (Entry, {"amount": 1})]
)
def test_the_database_refuses_to_change_or_delete_a_fact(cast, model, change):
    cast.bid(cast.alder, 100)
    for attempt in (lambda: model.objects.update(**change), lambda: model.objects.all()._raw_delete("default")):
        with pytest.raises(IntegrityError, match="never changed"), transaction.atomic():
            attempt()


@pytest.mark.parametrize(("tamper", "number"), [("change", 2), ("drop", 2), ("drop", 3)])
def test_tampering_breaks_the_chain(transactional_db, tamper, number):
    for step in range(3):
        audit.record("test", None, "step", step=step)
    assert audit.first_break(Chain.objects.get()) is None
    guards.lift(connection)
    entry = AuditEntry.objects.filter(number=number)
    entry.update(detail={}) if tamper == "change" else entry.delete()
    assert audit.first_break(Chain.objects.get()) == number


def test_a_closed_auctions_last_hash_is_in_its_cases_chain(cast):
    auction = cast.close()
    anchored = AuditEntry.objects.get(chain=cast.case.chain, action="auction.unsealed")
    assert anchored.detail["head"] == Chain.objects.get(name=auction.chain).head


def test_a_notice_waits_for_the_mail_server_and_is_then_mailed_once(cast, settings, mailoutbox):
    notices.send([cast.alder], book=cast.book, subject="Two\r\nBcc: lines", body="Hello", link="/")
    working, settings.EMAIL_BACKEND = settings.EMAIL_BACKEND, "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    notices.mail_due()
    settings.EMAIL_BACKEND = working
    notices.mail_due()
    notices.mail_due()
    assert [(mail.subject, mail.to) for mail in mailoutbox] == [("Two Bcc: lines", ["alder@firm.example"])]


def test_users_text_stays_text_in_a_table(cast):
    cast.staff.load({"members": b"member\n<b>=Oak</b>\n"})
    assert "&lt;b&gt;=Oak" in cast.browser(cast.officer).get("/members/").text


def test_a_long_table_sorts_filters_and_pages(cast):
    cast.staff.load({"members": b"member\n" + b"".join(b"Oak %03d\n" % number for number in range(150))})
    officer = cast.browser(cast.officer)
    assert "Rows 101 to 155 of 155" in officer.get("/members/?members-page=2").text
    text = officer.get("/members/?members-q=oak+14&members-sort=-0").text
    assert text.index("Oak 149") < text.index("Oak 140")
    assert "Oak 139" not in text
