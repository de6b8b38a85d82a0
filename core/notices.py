"""Notices: shown in the product at once, and mailed by a sweep until the mail server takes them."""

import logging
import time
from collections.abc import Iterable, Sequence
from datetime import timedelta
from smtplib import SMTPDataError, SMTPException, SMTPRecipientsRefused

from django.conf import settings
from django.core import mail as django_mail
from django.core.mail.backends.base import BaseEmailBackend
from django.db.models import QuerySet

from core import arrival, clock, live, mail
from core.actor import Actor
from core.models import Book, Notice

logger = logging.getLogger(__name__)

RETRY_AFTER = timedelta(seconds=15)
GIVE_WAY_SECONDS = 0.1
LONGEST_WAIT = timedelta(hours=1)


def send(
    people: Iterable[Actor],
    *,
    book: Book,
    subject: str,
    body: str,
    link: str,
    attachments: Sequence[tuple[str, str, str]] = (),
) -> None:
    """Give each person the same notice. It never holds a price: mail is not private."""
    if book.autopilot:  # the product plays the staff, so the real ones are left in peace
        people = [person for person in people if getattr(person, "firm_id", None)]
    if book.is_drill:
        body = f"This is a drill. No real default has happened.\n\n{body}"
    notices = Notice.objects.bulk_create(
        Notice(book=book, person_id=pk, subject=book.marked(subject), body=body, link=link, attachments=attachments)
        for pk in {person.pk for person in people}
    )
    live.changed(*(live.person_topic(notice.person_id) for notice in notices))


def of(actor: Actor) -> QuerySet[Notice]:
    return Notice.objects.filter(person_id=actor.pk).order_by("-created_at")


def mark_read(*, actor: Actor, link: str | None = None) -> None:
    """Mark the actor's notices as read: all, or those about one page."""
    unread = of(actor).filter(read_at=None)
    unread = unread if link is None else unread.filter(link=link)
    if unread.exists():  # most visits change nothing, and should not wait for SQLite's write lock
        unread.update(read_at=clock.now())


def mail_due() -> None:
    """Mail what is waiting. A crash between sending and recording repeats a mail; none is lost."""
    due = Notice.objects.filter(mailed_at=None, mail_after__lte=clock.now())
    batch = list(due.select_related("person").order_by("mail_after")[:500])
    if not batch:
        return
    try:
        with django_mail.get_connection() as connection:
            for notice in batch:
                if arrival.in_rush():  # embedded, the mail shares its process and the one write lock with the bids
                    time.sleep(GIVE_WAY_SECONDS)
                # Claiming the row keeps a second worker off it, and is the retry time if this attempt fails.
                if due.filter(pk=notice.pk).update(mail_after=clock.now() + RETRY_AFTER):
                    _mail(notice, connection)
    except (OSError, SMTPException) as error:
        logger.warning("Mail is waiting, since the mail server did not take it: %s", error)


def _mail(notice: Notice, connection: BaseEmailBackend) -> None:
    if notice.person.email:
        body = f"{notice.body}\n\n{settings.PUBLIC_URL}{notice.link}\n"
        message = mail.message(to=notice.person.email, subject=notice.subject, body=body)
        message.connection = connection
        for attachment in notice.attachments:
            message.attach(*attachment)
        try:
            message.send()
        except (SMTPRecipientsRefused, SMTPDataError, ValueError) as error:
            # One bad address holds up no other mail, and is tried ever more rarely.
            logger.warning("The mail to %s was refused: %s", notice.person.get_username(), error)
            wait = min(max(clock.now() - notice.created_at, RETRY_AFTER), LONGEST_WAIT)
            Notice.objects.filter(pk=notice.pk).update(mail_after=clock.now() + wait)
            return
    Notice.objects.filter(pk=notice.pk).update(mailed_at=clock.now())
