"""What is sent about a meeting: its time and place, and neither the defaulter nor the agenda."""

from collections.abc import Iterable
from datetime import timedelta

import icalendar
from django.urls import reverse

from core import clock, notices
from core.models import House
from dmc.models import Meeting, Seat
from members.models import Person

EXPECTED_LENGTH = timedelta(hours=2)


def send(meeting: Meeting, people: Iterable[Person]) -> None:
    """The invitation, or its cancellation."""
    if meeting.state == Meeting.State.CANCELLED:
        subject, body = f"Cancelled: {meeting.title}", "The meeting will not take place."
    else:
        subject = f"Invitation: {meeting.title}"
        body = (
            "If you cannot come, say so at once. A deputy sits only if the member is absent. "
            "The agenda is given out when the meeting is opened."
        )
    notices.send(
        people,
        book=meeting.book,
        subject=subject,
        body=f"{_time_and_place(meeting)}\n\n{body}",
        link=meeting.url,
        attachments=[("meeting.ics", calendar_file(meeting), "text/calendar")],
    )


def tell_compliance(meeting: Meeting) -> None:
    seats = Seat.objects.held().filter(terms=meeting.term, compliance_officer__is_active=True)
    news = "is cancelled" if meeting.state == Meeting.State.CANCELLED else "is convened"
    notices.send(
        Person.objects.filter(pk__in=seats.values("compliance_officer")),
        book=meeting.book,
        subject=f"For compliance: a meeting of the {meeting.term.committee} {news}",
        body=f"{_time_and_place(meeting)}\n\nYour firm's member may not discuss it with anyone at the firm.",
        link=reverse("dmc:committees"),
    )


def calendar_file(meeting: Meeting) -> str:
    cancelled = meeting.state == Meeting.State.CANCELLED
    event = icalendar.Event()
    for name, value in (
        ("uid", str(meeting.pk)),
        ("sequence", int(cancelled)),
        ("status", "CANCELLED" if cancelled else "CONFIRMED"),
        ("class", "PRIVATE"),
        ("dtstamp", clock.now()),
        ("dtstart", meeting.starts_at),
        ("dtend", meeting.starts_at + EXPECTED_LENGTH),
        ("summary", meeting.book.marked(meeting.title)),
        ("location", meeting.place),
    ):
        event.add(name, value)
    calendar = icalendar.Calendar()
    calendar.add("prodid", "-//Closeout//Committees//EN")
    calendar.add("version", "2.0")
    calendar.add_component(event)
    return calendar.to_ical().decode()


def _time_and_place(meeting: Meeting) -> str:
    return f"Time: {House.get().local(meeting.starts_at)}\nPlace: {meeting.place}"
