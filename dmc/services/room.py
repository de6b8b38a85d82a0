"""What every act in a meeting starts and ends with. One lock on the meeting puts its acts in order."""

from django.db.models import F

from core import audit, live
from core.errors import Conflict
from core.locks import lock
from dmc.models import Committee, Meeting
from members.models import Person

UNFINISHED = (Meeting.State.CONVENED, Meeting.State.OPEN)


def lock_in(meeting: Meeting, *states: str) -> Meeting:
    meeting = lock(meeting)
    if meeting.state not in states:
        raise Conflict(f"This cannot be done now: the meeting is {meeting.get_state_display().lower()}.")
    return meeting


def record(meeting: Meeting, actor: Person | None, action: str, /, **detail: object) -> None:
    Meeting.objects.filter(pk=meeting.pk).update(version=F("version") + 1)
    audit.record(meeting.chain, actor, action, meeting=str(meeting.pk), **detail)
    live.changed(meeting.topic, live.STAFF)


def prompt_invited(meeting: Meeting) -> None:
    """Their home pages too. A firm's topic is never used: that would tell colleagues of the meeting."""
    live.changed(*map(live.person_topic, meeting.attendance.values_list("person", flat=True)))


def prompt_all(committee: Committee) -> None:
    """After a change of membership."""
    live.changed(*(each.topic for each in Meeting.objects.filter(term__committee=committee, state__in=UNFINISHED)))
