"""A member's pool of client collateral, its days, and what becomes of its clients in a default.

Balances are in the ledger: see `collateral.accounts`.
"""

import uuid

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from cases.models import Case
from collateral.rules.pool import OUTSIDE_LSOC, WITH_EXCESS, WITHOUT_EXCESS
from core import clock
from core.models import Book, Fact
from members.models import Firm, Person

MODELS = {WITHOUT_EXCESS: "LSOC without excess", WITH_EXCESS: "LSOC with excess", OUTSIDE_LSOC: "Outside LSOC"}


class Pool(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    model = models.CharField(max_length=20, choices=MODELS)
    tolerance = models.BigIntegerField(default=0, help_text="Intraday shortfalls up to this are not called.")
    held = models.BigIntegerField(default=0, help_text="The collateral's value, which its accounts must add up to.")
    grace_until = models.DateTimeField(null=True, db_index=True, help_text="When an intraday shortfall is called.")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["book", "firm"], name="one_pool_per_firm"),
            models.CheckConstraint(condition=Q(held__gte=0, tolerance__gte=0), name="pool_signs"),
        ]

    @property
    def chain(self) -> str:
        return f"pool:{self.pk}"

    @property
    def currency(self) -> str:
        return self.book.currency

    @property
    def is_lsoc(self) -> bool:
        return self.model != OUTSIDE_LSOC

    @property
    def has_excess(self) -> bool:
        return self.model == WITH_EXCESS

    @property
    def case(self) -> Case | None:
        return Case.objects.filter(book=self.book_id, defaulter=self.firm_id).first()

    @property
    def address(self) -> str:
        return reverse("collateral:pool", args=[self.pk])

    def margins(self) -> dict[str, int]:
        return dict(self.clients.values_list("key", "margin"))

    def open_call(self) -> "Call | None":
        return self.calls.filter(state=Call.State.OPEN).first()


class Election(Fact):
    """The choice of a model, at the start or later."""

    pool = models.ForeignKey(Pool, models.PROTECT, related_name="elections")
    model = models.CharField(max_length=20, choices=MODELS)
    tolerance = models.BigIntegerField()
    notice = models.TextField(help_text="The member's notice of it.")
    by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)


class Client(models.Model):
    """An account in one pool, and so in one book. It is not a firm: nobody signs in for it."""

    class State(models.TextChoices):
        ACTIVE = "active"
        PORTED = "ported"
        CLOSED_OUT = "closed_out", "Closed out"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    pool = models.ForeignKey(Pool, models.PROTECT, related_name="clients")
    key = models.CharField(max_length=200)
    name = models.CharField(max_length=200)
    backup = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")
    margin = models.BigIntegerField(default=0)
    variation = models.BigIntegerField(default=0, help_text="Variation margin not yet settled. Positive: it owes.")
    state = models.CharField(max_length=20, choices=State, default=State.ACTIVE)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["pool", "key"], name="one_client_per_key"),
            models.CheckConstraint(condition=Q(margin__gte=0), name="client_margin_not_negative"),
        ]


class Position(models.Model):
    """A client's trade. The value and margin are in `currency`."""

    client = models.ForeignKey(Client, models.PROTECT, related_name="positions")
    segment = models.CharField(max_length=250)
    reference = models.CharField(max_length=200)
    product = models.CharField(max_length=200)
    side = models.CharField(max_length=200)
    quantity = models.CharField(max_length=60, help_text="An exact decimal.")
    currency = models.CharField(max_length=3)
    value = models.BigIntegerField()
    margin = models.BigIntegerField()
    extra = models.JSONField(default=list, help_text="[heading, cell] for each further column.")

    class Meta:
        ordering = ["id"]


class ExchangeRate(Fact):
    """Units of the clearing currency for one of `currency`. The latest counts."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    currency = models.CharField(max_length=3)
    rate = models.CharField(max_length=40, help_text="An exact decimal.")
    at = models.DateTimeField(default=clock.now)

    @classmethod
    def latest_of(cls, book: Book) -> dict[str, "ExchangeRate"]:
        newest = cls.objects.filter(book=book).values("currency").annotate(last=models.Max("id")).values("last")
        return {rate.currency: rate for rate in cls.objects.filter(pk__in=newest).order_by("currency")}


class DayRun(models.Model):
    """One end of day. `plan` is a `rules.day.DayPlan`; it is booked, and `returned` set, once the call is met."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    pool = models.ForeignKey(Pool, models.PROTECT, related_name="runs")
    day = models.DateField()
    plan = models.JSONField()
    variation = models.JSONField(help_text="By client, as it stood. Positive: the client owes it.")
    variation_settled = models.BooleanField(default=False)
    called = models.BigIntegerField()
    cash = models.BigIntegerField(null=True, help_text="The most that can be paid back. Null for no limit.")
    returned = models.BigIntegerField(null=True)
    at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pool", "day"], name="one_run_per_day")]


class Call(models.Model):
    """A demand for collateral. It is no entry in the ledger: only a payment is."""

    class State(models.TextChoices):
        OPEN = "open"
        MET = "met"
        REPLACED = "replaced"
        DEFAULTED = "defaulted"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    pool = models.ForeignKey(Pool, models.PROTECT, related_name="calls")
    run = models.OneToOneField(DayRun, models.PROTECT, null=True, related_name="call", help_text="Null if intraday.")
    amount = models.BigIntegerField()
    paid = models.BigIntegerField(default=0)
    owed = models.JSONField(help_text="What is still to pay, by client.")
    state = models.CharField(max_length=20, choices=State, default=State.OPEN)
    at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["pool"], condition=Q(state="open"), name="one_open_call"),
            models.CheckConstraint(condition=Q(paid__gte=0, paid__lte=F("amount")), name="call_not_overpaid"),
        ]

    @property
    def due(self) -> int:
        return self.amount - self.paid


class Delivery(Fact):
    """Collateral that arrived. Its reference keeps it from being booked twice."""

    pool = models.ForeignKey(Pool, models.PROTECT, related_name="deliveries")
    call = models.ForeignKey(Call, models.PROTECT, null=True, related_name="+")
    reference = models.CharField(max_length=100)
    amount = models.BigIntegerField()
    at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["pool", "reference"], name="one_delivery_per_reference")]


class Report(Fact):
    """A collateral value report, and the answer to it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    pool = models.ForeignKey(Pool, models.PROTECT, related_name="reports")
    name = models.CharField(max_length=255)
    accepted = models.BooleanField()
    reasons = models.JSONField()
    allocated = models.JSONField(help_text="If accepted: by client and for the buffer, in the clearing currency.")
    rates = models.JSONField(help_text="Those that it was converted at.")
    by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)


class Withdrawal(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting"
        APPROVED = "approved"
        REJECTED = "rejected"
        CANCELLED = "cancelled"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    pool = models.ForeignKey(Pool, models.PROTECT, related_name="withdrawals")
    amount = models.BigIntegerField()
    state = models.CharField(max_length=20, choices=State, default=State.WAITING)
    reason = models.TextField(blank=True)
    by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(amount__gt=0), name="withdrawal_is_positive")]


class Porting(models.Model):
    """The period in which a defaulter's clients can move."""

    case = models.OneToOneField(Case, models.PROTECT, related_name="porting")
    pool = models.OneToOneField(Pool, models.PROTECT, related_name="porting")
    insolvency = models.BooleanField()
    trustee = models.CharField(max_length=200, blank=True)
    announced_at = models.DateTimeField(default=clock.now)
    ends_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, help_text="When the remaining clients were closed out.")
    ending = models.TextField(blank=True, help_text="Why it ended.")

    @property
    def is_open(self) -> bool:
        return self.ended_at is None and clock.now() < self.ends_at

    @property
    def address(self) -> str:
        return reverse("collateral:board", args=[self.case_id])


class Transfer(models.Model):
    """A client offered to a receiving member."""

    class State(models.TextChoices):
        OFFERED = "offered"
        ACCEPTED = "accepted"
        PORTED = "ported"
        DECLINED = "declined"
        WITHDRAWN = "withdrawn"
        LAPSED = "lapsed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    porting = models.ForeignKey(Porting, models.PROTECT, related_name="transfers")
    client = models.ForeignKey(Client, models.PROTECT, related_name="transfers")
    number = models.PositiveIntegerField(help_text="Counts the client's offers.")
    receiver = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    state = models.CharField(max_length=20, choices=State, default=State.OFFERED)
    collateral = models.BigIntegerField(help_text="What moves with the client.")
    request = models.CharField(max_length=300, help_text="Who asked for it, and how.")
    approval = models.CharField(max_length=300, blank=True, help_text="The reference of the trustee's approval.")
    offered_at = models.DateTimeField(default=clock.now)
    answered_at = models.DateTimeField(null=True)
    ported_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["client", "number"], name="one_transfer_per_number"),
            models.UniqueConstraint(
                fields=["client"], condition=Q(state__in=["offered", "accepted", "ported"]), name="one_live_transfer"
            ),
        ]


PENDING = (Transfer.State.OFFERED, Transfer.State.ACCEPTED)


class Settlement(Fact):
    """The LSOC order as it was made final: the input and output of `calc lsoc-default`."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="client_settlements")
    input = models.JSONField()
    output = models.JSONField()
    at = models.DateTimeField(default=clock.now)
