"""What can be done in a meeting. The room decides which buttons to show."""

from typing import Any

from django import forms
from django.db.models import Q

from core.forms import TextField
from dmc import fields, selectors, undertakings
from dmc.floor import Floor, Status
from dmc.models import Attendance, Meeting, Motion, Remark, Vote
from dmc.services import attending, convening, deliberating
from dmc.services.room import UNFINISHED
from dmc.views.acting import Action, Actions, Fields, anyone
from members.models import Person


def frame(meeting: Meeting) -> dict[str, Any]:
    """No `case`: the page's frame would name the defaulter."""
    return {"subject": meeting.title, "book": meeting.book}


def _unfinished(meeting: Meeting) -> bool:
    return meeting.state in UNFINISHED


def _present(meeting: Meeting) -> Q:
    return Q(pk__in=meeting.attendance.filter(status=Status.PRESENT).values("person"))


def _capacity() -> forms.Field:
    return forms.CharField(max_length=200, help_text="Such as “external counsel”. All who are invited can read it.")


def _remark(actor: Person, meeting: Meeting) -> Fields:
    text: Fields = {"text": TextField(label="Matter raised", max_length=5000)}
    if not actor.is_officer:
        return text
    speakers = Person.objects.filter(_present(meeting) | Q(pk=actor.pk))
    return {"speaker": fields.PersonField(speakers, label="Raised by", initial=actor.pk), **text}


def _minute(*, actor: Person, speaker: Person | None = None, **values: Any) -> None:
    deliberating.remark(actor=actor, speaker=speaker or actor, **values)


def _of_place(service: Any) -> Any:
    return lambda *, attendance, **values: service(meeting=attendance.meeting, person=attendance.person, **values)


MEETING: Actions[Meeting] = Actions(
    "meeting",
    selectors.meetings,
    page=lambda meeting: meeting.url,
    context=frame,
    actions=[
        Action(
            "undertaking",
            "Give the undertaking",
            attending.give_undertaking,
            "Your undertaking is recorded.",
            who=anyone,
            intro=undertakings.CONFIDENTIALITY,
            tone="primary",
        ),
        Action("open", "Open the meeting", attending.open_meeting, "", who=anyone, tone="primary"),
        Action(
            "close",
            "Close the meeting",
            attending.close,
            "The meeting is closed, and the minutes are drafted.",
            when=lambda meeting: meeting.state == Meeting.State.OPEN,
            intro="Nothing more can be moved or minuted, and the members no longer see the papers.",
        ),
        Action(
            "paper",
            "Add a paper",
            convening.add_paper,
            "The paper is added.",
            when=_unfinished,
            fields=lambda actor, meeting: {
                "title": forms.CharField(max_length=200),
                "text": TextField(max_length=10_000),
            },
            intro="Those present read it once the meeting is open. Never put a bid or a bidder's name in it.",
        ),
        Action(
            "attendee",
            "Invite an attendee",
            convening.invite_attendee,
            "The invitation is sent.",
            when=_unfinished,
            fields=lambda actor, meeting: {
                "person": fields.PersonField(
                    Person.objects.filter(Q(firm__isnull=False) | Q(pk__in=Attendance.objects.values("person")))
                ),
                "capacity": _capacity(),
            },
            intro="An attendee gives an undertaking, may speak, has no vote, and cannot then bid in the case.",
        ),
        Action(
            "outsider",
            "Invite an outside expert",
            convening.invite_outsider,
            "The invitation is sent. An administrator now sends them a login, by the link beside their name.",
            when=_unfinished,
            fields=lambda actor, meeting: {
                "name": forms.CharField(max_length=200),
                "email": forms.EmailField(label="Mail address", max_length=150, help_text="It is their username too."),
                "capacity": _capacity(),
            },
            intro="For counsel or an expert who belongs to no firm here. Their login shows them only their meetings.",
        ),
        Action(
            "stand_in",
            "Name a stand-in chair",
            attending.name_stand_in,
            "They now preside.",
            when=lambda meeting: _unfinished(meeting) and not Floor(meeting).presiding,
            fields=lambda actor, meeting: {"person": fields.PersonField(Person.objects.filter(_present(meeting)))},
            intro="Neither the chair nor the deputy chair can preside. Name the member whom those present choose.",
            tone="primary",
        ),
        Action(
            "cancel",
            "Cancel the meeting",
            convening.cancel,
            "Everyone invited is told.",
            when=lambda meeting: meeting.state == Meeting.State.CONVENED,
            fields=lambda actor, meeting: {"reason": fields.reason(help_text="It goes into the audit log only.")},
            intro="Everyone invited is told, and so are the compliance officers.",
            tone="danger",
        ),
        Action(
            "remark",
            "Add to the minutes",
            _minute,
            "",
            who=anyone,
            fields=_remark,
            intro="It is minuted in the name of whoever raised it, and cannot be changed.",
        ),
        Action(
            "statement",
            "Draft a statement",
            lambda **values: _minute(is_statement=True, **values),
            "The draft is circulated to those present.",
            who=anyone,
            fields=lambda actor, meeting: {"text": TextField(label="Statement", max_length=5000)},
            intro="A statement sets out the committee's view. The chair puts it to the vote, or delivers it if "
            "satisfied that the majority agrees.",
        ),
        Action(
            "move",
            "Move a motion",
            deliberating.move,
            "",
            who=anyone,
            fields=lambda actor, meeting: {"text": TextField(label="Motion")},
            intro="The vote opens at once. To advise on an auction, use “Recommend” beside its portfolio instead.",
        ),
    ],
)
ATTENDANCE: Actions[Attendance] = Actions(
    "attendance",
    lambda actor: Attendance.objects.filter(meeting__in=selectors.meetings(actor)),
    page=lambda place: place.meeting.url,
    context=lambda place: frame(place.meeting) | {"subject": f"{place.person}: {place.meeting.title}"},
    actions=[
        Action(
            "present",
            "Mark present",
            _of_place(attending.arrive),
            "",
            who=lambda actor, place: actor.is_officer or actor.pk == place.person_id,
            when=lambda place: place.status != Status.PRESENT,
        ),
        Action(
            "absent",
            "Mark absent",
            _of_place(attending.stay_away),
            "The absence is recorded.",
            who=lambda actor, place: actor.is_officer or actor.pk == place.person_id,
            when=lambda place: place.status != Status.EXCUSED,
            fields=lambda actor, place: {
                "excuse": TextField(required=not actor.is_officer, help_text="Staff read it.")
            },
            intro="Once a member is recorded as absent, their deputy can sit. Absence without a reasonable excuse is a "
            "ground for removal.",
        ),
    ],
)
MOTION: Actions[Motion] = Actions(
    "motion",
    selectors.motions,
    page=lambda motion: motion.meeting.url,
    context=lambda motion: frame(motion.meeting),
    actions=[
        Action(
            "vote",
            "Vote",
            deliberating.vote,
            "",
            who=anyone,
            fields=lambda actor, motion: {"choice": fields.one_of("Your vote", Vote.Choice.choices)},
        ),
        Action("close", "Close the vote", deliberating.close_vote, "", who=anyone),
        Action(
            "cast",
            "Give the casting vote",
            deliberating.cast,
            "",
            who=anyone,
            fields=lambda actor, motion: {"in_favour": fields.yes_or_no("Casting vote", "For", "Against")},
        ),
        Action("withdraw", "Withdraw", deliberating.withdraw, "", who=anyone),
    ],
)
STATEMENT: Actions[Remark] = Actions(
    "statement",
    selectors.statements,
    page=lambda statement: statement.meeting.url,
    context=lambda statement: frame(statement.meeting),
    actions=[
        Action("refer", "Put to the vote", deliberating.refer, "", who=anyone),
        Action("deliver", "Deliver as the majority's view", deliberating.deliver, "", who=anyone),
    ],
)
