"""Meetings and what happens in them. A meeting belongs to a book; the seats that it uses do not."""

import uuid

from django.db import models
from django.db.models import Q
from django.urls import reverse

from cases.models import Case
from core import clock
from core.models import Book, Fact
from dmc.models.membership import Nomination, Seat, Term
from members.models import Person


class Meeting(models.Model):
    class State(models.TextChoices):
        CONVENED = "convened", "Waiting to be opened"
        OPEN = "open", "Open"
        CLOSED = "closed", "Closed"
        CANCELLED = "cancelled", "Cancelled"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    term = models.ForeignKey(Term, models.PROTECT, related_name="meetings")
    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="meetings", help_text="Null for advice.")
    state = models.CharField(max_length=10, choices=State, default=State.CONVENED)
    version = models.PositiveIntegerField(default=1)
    starts_at = models.DateTimeField()
    place = models.CharField(max_length=300)
    agenda = models.TextField()
    secretary = models.ForeignKey(Person, models.PROTECT, related_name="+")
    stand_in = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+", help_text="Presides if need be.")
    convened_at = models.DateTimeField(default=clock.now)
    opened_at = models.DateTimeField(null=True)
    opened_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-starts_at"]

    @property
    def title(self) -> str:
        """It names neither the defaulter nor the matter."""
        return f"Meeting of the {self.term.committee}"

    @property
    def chain(self) -> str:
        return self.case.chain if self.case else self.term.committee.chain

    @property
    def topic(self) -> str:
        return f"meeting.{self.pk}"

    @property
    def url(self) -> str:
        return reverse("dmc:meeting", args=[self.pk])


class Attendance(models.Model):
    """One invited person. An attendee, who has no vote, has no nomination."""

    class Status(models.TextChoices):
        INVITED = "invited", "Not here yet"
        PRESENT = "present", "Present"
        EXCUSED = "excused", "Excused"
        ABSENT = "absent", "Absent"
        RELIEVED = "relieved", "Gave way to the member"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="attendance")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    nomination = models.ForeignKey(Nomination, models.PROTECT, null=True, related_name="attendance")
    capacity = models.CharField(max_length=200, blank=True, help_text="Why an attendee is there.")
    status = models.CharField(max_length=10, choices=Status, default=Status.INVITED)
    excuse = models.TextField(blank=True)
    undertaking_at = models.DateTimeField(null=True, help_text="An attendee's, for this meeting.")
    admitted_at = models.DateTimeField(null=True, help_text="When the person was first present in the open meeting.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["meeting", "person"], name="one_invitation_per_person")]


class Side(Fact):
    """The side of the wall that a person is on in a case. The constraint settles a race between a bid and a seat."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    sees_papers = models.BooleanField(help_text="False for someone who has bid.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "person"], name="one_side_of_the_wall")]


class Paper(Fact):
    """Something that the secretary lays before the meeting, such as proposed hedges."""

    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="papers")
    title = models.CharField(max_length=200)
    text = models.TextField()

    class Meta:
        ordering = ["id"]


class Remark(models.Model):
    """A matter that someone raised, or a statement drafted for the committee."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="remarks")
    number = models.PositiveIntegerField()
    speaker = models.ForeignKey(Person, models.PROTECT, related_name="+")
    recorded_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    text = models.TextField()
    is_statement = models.BooleanField(default=False)
    adopted = models.CharField(max_length=300, blank=True, help_text="How a statement became the committee's view.")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["number"]


class Motion(models.Model):
    """A question put to the vote. One with a segment is a recommendation; its amounts are per unit."""

    class State(models.TextChoices):
        OPEN = "open", "Voting"
        TIED = "tied", "Tied"
        CARRIED = "carried", "Carried"
        LOST = "lost", "Lost"
        WITHDRAWN = "withdrawn", "Withdrawn"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    meeting = models.ForeignKey(Meeting, models.PROTECT, related_name="motions")
    number = models.PositiveIntegerField()
    text = models.TextField()
    moved_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    moved_at = models.DateTimeField(default=clock.now)
    statement = models.ForeignKey(Remark, models.PROTECT, null=True, related_name="+")
    segment = models.CharField(max_length=250, blank=True)
    currency = models.CharField(max_length=3, blank=True)
    hedge = models.TextField(blank=True)
    units = models.PositiveIntegerField(null=True)
    window_minutes = models.PositiveIntegerField(null=True)
    max_spread = models.BigIntegerField(null=True)
    distance = models.BigIntegerField(null=True)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    participating = models.PositiveSmallIntegerField(null=True, help_text="How many could vote, at the close.")
    closed_at = models.DateTimeField(null=True)
    casting_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["meeting", "number"], name="one_motion_per_number")]

    @property
    def url(self) -> str:
        return f"{reverse('dmc:meeting', args=[self.meeting_id])}#motion-{self.number}"


class Vote(Fact):
    class Choice(models.TextChoices):
        FOR = "for"
        AGAINST = "against"
        ABSTAIN = "abstain"

    motion = models.ForeignKey(Motion, models.PROTECT, related_name="votes")
    seat = models.ForeignKey(Seat, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    choice = models.CharField(max_length=10, choices=Choice)
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["motion", "seat"], name="one_vote_per_seat")]


class Minutes(Fact):
    meeting = models.OneToOneField(Meeting, models.PROTECT, related_name="minutes")
    content = models.JSONField(help_text="As `dmc.minutes.draft` made it.")
    sha256 = models.CharField(max_length=64, help_text="Of the content's canonical JSON. It is in the audit log too.")
    signed_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    signed_at = models.DateTimeField(default=clock.now)

    class Meta:
        verbose_name = "set of minutes"
        constraints = [models.CheckConstraint(condition=~Q(sha256=""), name="minutes_have_a_digest")]


def motions_of(meeting: Meeting) -> models.QuerySet[Motion]:
    """With all that showing them needs."""
    return meeting.motions.select_related("moved_by", "casting_by").prefetch_related("votes__person")
