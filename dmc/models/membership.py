"""Committees, their terms, the firms that hold their seats and the people who sit in them. All books share these."""

import uuid
from datetime import date

from django.db import models
from django.db.models import Q, QuerySet
from django.urls import reverse

from core import clock
from core.models import Fact, House
from dmc.rules.rotation import LARGEST, SMALLEST
from members.models import Default, Firm, Group, Person


def today() -> date:
    """Deadlines are days, in the clearing house's zone."""
    return clock.now().astimezone(House.get().zone).date()


def real_defaulters() -> QuerySet:
    """A default in a drill unseats nobody."""
    return Default.objects.filter(book__is_drill=False).values("firm")


class Committee(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=100, unique=True)
    groups = models.ManyToManyField(Group, related_name="committees")
    size = models.PositiveSmallIntegerField(help_text="The required number of firms.")

    class Meta:
        ordering = ["name"]
        constraints = [models.CheckConstraint(condition=Q(size__range=(SMALLEST, LARGEST)), name="committee_size")]

    def __str__(self) -> str:
        return self.name

    @property
    def chain(self) -> str:
        return f"committee:{self.pk}"

    @property
    def url(self) -> str:
        return reverse("dmc:committee", args=[self.pk])

    @property
    def group_codes(self) -> list[str]:
        return [group.code for group in self.groups.all()]


class TermQuerySet(QuerySet["Term"]):
    def unexpired(self) -> "TermQuerySet":
        day = today()
        return self.filter(Q(ends_on__gte=day) | Q(extended_to__gte=day)).exclude(state=Term.State.FAILED)

    def sitting(self) -> "TermQuerySet":
        """Oldest first: while a term is extended, the next one waits."""
        return self.unexpired().filter(state=Term.State.ESTABLISHED, starts_on__lte=today()).order_by("number")


class Term(models.Model):
    """One year of a committee, and the assignment phase that leads up to it."""

    class State(models.TextChoices):
        SELECTING = "selecting", "Being selected"
        ESTABLISHED = "established", "Established"
        FAILED = "failed", "Not established"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    committee = models.ForeignKey(Committee, models.PROTECT, related_name="terms")
    number = models.PositiveSmallIntegerField()
    state = models.CharField(max_length=12, choices=State, default=State.SELECTING)
    phase_starts_on = models.DateField()
    starts_on = models.DateField()
    ends_on = models.DateField()
    extended_to = models.DateField(null=True)
    announced_on = models.DateField(null=True)
    second_call_on = models.DateField(null=True)
    figures = models.JSONField(null=True, help_text="By firm's key, [licensed, trades, volume] when the phase began.")
    leavers = models.JSONField(default=list, help_text="Keys of the firms that staff chose for the first rotation.")
    kept_back = models.JSONField(default=list, help_text="Keys of the firms that staff keep for another committee.")
    chair = models.ForeignKey("Nomination", models.PROTECT, null=True, related_name="+")
    deputy_chair = models.ForeignKey("Nomination", models.PROTECT, null=True, related_name="+")

    objects = TermQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["committee", "number"], name="one_term_per_number")]

    def __str__(self) -> str:
        return f"{self.committee}, term {self.number}"

    @property
    def url(self) -> str:
        return reverse("dmc:term", args=[self.pk])

    @property
    def last_day(self) -> date:
        return self.extended_to or self.ends_on


class SeatQuerySet(QuerySet["Seat"]):
    def held(self) -> "SeatQuerySet":
        """A default ends a seat as it is declared, with nothing written here."""
        return self.filter(ended_on=None).exclude(firm__in=real_defaulters())

    def current(self) -> "SeatQuerySet":
        """Held, for a term that is running or still to come."""
        return self.held().filter(pk__in=Selection.objects.filter(term__in=Term.objects.unexpired()).values("seat"))


class Seat(models.Model):
    """A firm's place on a committee, for as many terms in a row as it is selected."""

    class State(models.TextChoices):
        APPOINTED = "appointed", "To confirm"
        CLAIMED = "claimed", "Exemption claimed"
        TAKEN = "taken", "Confirmed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    committee = models.ForeignKey(Committee, models.PROTECT, related_name="seats")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    terms = models.ManyToManyField(Term, through="Selection", related_name="seats")
    state = models.CharField(max_length=10, choices=State)
    answer_by = models.DateField(null=True, help_text="To confirm an appointment, or claim the exemption.")
    exemption = models.TextField(blank=True, help_text="The firm's evidence.")
    nominate_by = models.DateField()
    agreed_firm = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")
    agreed_by = models.CharField(max_length=200, blank=True, help_text="Who signed the participation agreement.")
    agreed_on = models.DateField(null=True)
    compliance_officer = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    affiliate = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")
    affiliate_from = models.DateField(null=True)
    affiliate_accepted = models.BooleanField(default=False)
    ended_on = models.DateField(null=True)
    ended_why = models.TextField(blank=True)

    objects = SeatQuerySet.as_manager()

    def __str__(self) -> str:
        return self.firm.name

    @property
    def url(self) -> str:
        return reverse("dmc:seat", args=[self.pk])

    @property
    def holder(self) -> Firm:
        """The participating institution. After a substitution the member stays responsible for it."""
        if self.affiliate and self.affiliate_accepted and self.affiliate_from and self.affiliate_from <= today():
            return self.affiliate
        return self.firm

    @property
    def firm_ids(self) -> list[uuid.UUID]:
        """The firms whose managers act for the seat, and whose people may be nominated."""
        return [self.firm_id, *([self.affiliate_id] if self.affiliate_id and self.affiliate_accepted else [])]

    @property
    def has_agreement(self) -> bool:
        return self.agreed_firm_id in (self.holder.pk, self.firm_ids[-1])


class Selection(Fact):
    term = models.ForeignKey(Term, models.PROTECT, related_name="selections")
    seat = models.ForeignKey(Seat, models.PROTECT, related_name="selections")
    how = models.CharField(max_length=12, help_text="A `dmc.rules.rotation.How`.")
    reason = models.TextField()
    on = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "seat"], name="one_selection_per_seat")]


class Answer(models.Model):
    """What a firm has said about a term. Null is no answer yet."""

    term = models.ForeignKey(Term, models.PROTECT, related_name="answers")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    volunteer = models.BooleanField(null=True)
    second_call = models.BooleanField(null=True)
    exempt = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "firm"], name="one_answer_per_firm")]


class CV(Fact):
    name = models.CharField(max_length=255)
    data = models.BinaryField()


class NominationQuerySet(QuerySet["Nomination"]):
    def standing(self) -> "NominationQuerySet":
        """Neither rejected nor ended. A default or the loss of a login ends one with nothing written here."""
        return (
            self.filter(Q(ends_at=None) | Q(ends_at__gt=clock.now()))
            .filter(seat__in=Seat.objects.held(), person__is_active=True)
            .exclude(state=Nomination.State.REJECTED)
        )

    def in_office(self) -> "NominationQuerySet":
        return self.standing().filter(state=Nomination.State.ACCEPTED, starts_at__lte=clock.now())

    def serving(self) -> "NominationQuerySet":
        return self.in_office().filter(suspended=False)


class Nomination(models.Model):
    """A person put forward for a seat and, once accepted, their membership."""

    class Role(models.TextChoices):
        MEMBER = "member"
        DEPUTY = "deputy"

    class State(models.TextChoices):
        PENDING = "pending"
        ACCEPTED = "accepted"
        REJECTED = "rejected"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    seat = models.ForeignKey(Seat, models.PROTECT, related_name="nominations")
    number = models.PositiveIntegerField(help_text="Its place among the seat's nominations.")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    role = models.CharField(max_length=10, choices=Role)
    phone = models.CharField(max_length=200)
    address = models.CharField(max_length=300)
    cv = models.ForeignKey(CV, models.PROTECT, related_name="+")
    evidence = models.TextField(help_text="How the person meets the six criteria.")
    state = models.CharField(max_length=10, choices=State, default=State.PENDING)
    note = models.TextField(blank=True, help_text="Why it was rejected, suspended or ended.")
    starts_at = models.DateTimeField(null=True)
    undertaking_at = models.DateTimeField(null=True)
    suspended = models.BooleanField(default=False)
    remedy_by = models.DateField(null=True, help_text="The end of the period that a written warning gave.")
    leaving_at = models.DateTimeField(null=True, help_text="It ends then, or later, once a successor is accepted.")
    ends_at = models.DateTimeField(null=True)

    objects = NominationQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["seat", "number"], name="one_nomination_per_number")]

    def __str__(self) -> str:
        return f"{self.person}, {self.seat.firm}"


class Ballot(models.Model):
    """A member's vote in an election that is not yet decided."""

    class Office(models.TextChoices):
        CHAIR = "chair", "chair"
        DEPUTY_CHAIR = "deputy_chair", "deputy chair"

    term = models.ForeignKey(Term, models.PROTECT, related_name="ballots")
    office = models.CharField(max_length=12, choices=Office)
    voter = models.ForeignKey(Nomination, models.PROTECT, related_name="+")
    candidate = models.ForeignKey(Nomination, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "office", "voter"], name="one_ballot_per_member")]


class Reminder(Fact):
    """A reminder that has gone out, so that it goes out once."""

    key = models.CharField(primary_key=True, max_length=200)
