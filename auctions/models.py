"""Auctions, who is invited to them, their sealed bids and their results."""

import uuid
from datetime import datetime

from django.db import models
from django.db.models import F, Q

from cases.models import Case, Portfolio
from core import clock
from core.models import Fact, SealKey
from members.models import Firm, Person


class State(models.TextChoices):
    DRAFT = "draft"
    ANNOUNCED = "announced"
    OPEN = "open"
    CLOSED = "closed"
    ACCEPTED = "accepted"
    SETTLED = "settled"
    CANCELLED = "cancelled"


SEALED = (State.ANNOUNCED, State.OPEN)
UNFINISHED = (State.DRAFT, *SEALED, State.CLOSED)
DECIDED = (State.ACCEPTED, State.SETTLED)


class Auction(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="auctions")
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="auctions")
    reference = models.CharField(max_length=30, unique=True)
    segment = models.CharField(max_length=250)
    format = models.CharField(max_length=20)
    units = models.PositiveIntegerField()
    currency = models.CharField(max_length=3)
    unit_margin = models.BigIntegerField()
    notes = models.TextField(blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT, db_index=True)
    version = models.PositiveIntegerField(default=1, help_text="Counts what invitees may see change. Never a bid.")
    created_at = models.DateTimeField(default=clock.now)
    announced_at = models.DateTimeField(null=True)
    commences_at = models.DateTimeField(null=True, help_text="In a draft, empty for as soon as it is announced.")
    expires_at = models.DateTimeField()
    accepts_at = models.DateTimeField()
    settles_at = models.DateTimeField()
    key = models.ForeignKey(SealKey, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-created_at", "id"]
        constraints = [
            models.CheckConstraint(condition=Q(units__gte=1, unit_margin__gte=0), name="auction_has_units"),
            models.CheckConstraint(
                condition=Q(commences_at=None, announced_at=None) | Q(commences_at__lt=F("expires_at")),
                name="window_is_not_empty",
            ),
            models.CheckConstraint(
                condition=Q(expires_at__lte=F("accepts_at"), accepts_at__lte=F("settles_at")), name="timetable_in_order"
            ),
        ]

    @property
    def chain(self) -> str:
        return f"auction:{self.pk}"

    @property
    def topic(self) -> str:
        return f"auction.{self.pk}"

    @property
    def title(self) -> str:
        return f"{self.segment} auction {self.reference}"

    def in_window(self, instant: datetime) -> bool:
        """The window includes both its ends."""
        return self.commences_at is not None and self.commences_at <= instant <= self.expires_at

    @property
    def takes_bids(self) -> bool:
        return self.state in SEALED and self.in_window(clock.now())

    @property
    def is_closing(self) -> bool:
        """Expired, and waiting for the last timely bids to be stored."""
        return self.state in SEALED and clock.now() > self.expires_at


class Terms(Fact):
    """A published version of the Specific Terms."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="terms")
    number = models.PositiveIntegerField()
    content = models.JSONField()
    published_at = models.DateTimeField(default=clock.now)

    class Meta:
        get_latest_by = "number"
        constraints = [models.UniqueConstraint(fields=["auction", "number"], name="one_terms_version")]


class Participant(models.Model):
    """One member's place in an auction. Every survivor has a row; only the invited know of the auction."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="participants")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    mandatory = models.BooleanField()
    releasable = models.BooleanField()
    why = models.TextField(help_text="The rules' reasons for the two above.")
    invited = models.BooleanField()
    minimum = models.PositiveIntegerField()
    decision = models.TextField(blank=True, help_text="Why staff released or invited it.")

    class Meta:
        ordering = ["firm__name"]
        constraints = [
            models.UniqueConstraint(fields=["auction", "firm"], name="one_place_per_firm"),
            models.CheckConstraint(condition=Q(invited=True) | Q(minimum=0), name="only_invitees_must_bid"),
        ]


class Bid(Fact):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    auction = models.ForeignKey(Auction, models.PROTECT, related_name="bids")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    placed_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    idempotency_key = models.CharField(max_length=200)
    terms_number = models.PositiveIntegerField()
    sealed = models.BinaryField()
    receipt = models.JSONField(help_text="Signed. It commits to the lines without showing them.")
    received_at = models.DateTimeField(help_text="When its last byte arrived.")
    stored_at = models.DateTimeField(default=clock.now, db_index=True)
    position = models.PositiveIntegerField(help_text="Its audit entry, which orders equal stamps. Not for bidders.")

    class Meta:
        ordering = ["received_at", "position"]
        constraints = [models.UniqueConstraint(fields=["auction", "firm", "idempotency_key"], name="one_bid_per_key")]


class RefusedBid(Fact):
    """An attempt that came after expiry, or in time but too late to be stored. Its price is not kept."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="refused_bids")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    received_at = models.DateTimeField()
    in_time = models.BooleanField()

    class Meta:
        ordering = ["received_at"]


class Result(Fact):
    """The unsealed bids and what the rules made of them, as the input and output of `closeout calc auction`."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="results")
    input = models.JSONField()
    output = models.JSONField()
    unsealed_at = models.DateTimeField(default=clock.now)

    class Meta:
        get_latest_by = "id"
