"""An auction, its terms and its unit."""

import uuid
from datetime import datetime

from django.db import models
from django.db.models import F, Q

from auctions.rules.auction import Format
from auctions.rules.clearing import Side
from cases.models import Case, Portfolio
from core import clock
from core.models import Fact, Proposal, SealKey
from members.models import Group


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
READ_BY_A_BID = frozenset(
    {"case", "key", "reference", "segment", "format", "units", "currency", "max_spread", "terms_number"}
    | {"state", "announced_at", "commences_at", "expires_at"}
)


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
    unit_value = models.BigIntegerField(default=0, help_text="At the last settlement, of the unit as it is shown.")
    unit_share = models.CharField(max_length=80, default="1", help_text="An exact fraction of the whole portfolio.")
    trade_count = models.PositiveIntegerField(default=0)
    side = models.CharField(max_length=4, default="sell", help_text="Of the unit as it is shown. Never for bidders.")
    max_spread = models.BigIntegerField(null=True)
    distance = models.BigIntegerField(null=True)
    risk_parameter = models.BigIntegerField(null=True)
    margin_before = models.BigIntegerField(null=True, help_text="Of the portfolio that a hedging auction hedges.")
    margin_after = models.BigIntegerField(null=True)
    follows = models.ForeignKey("self", models.PROTECT, null=True, related_name="followers")
    is_last_look = models.BooleanField(default=False)
    recommendation = models.CharField(max_length=40, blank=True, help_text="The id of the committee's advice.")
    departure = models.TextField(blank=True, help_text="Why the committee was not consulted, or not followed.")
    notes = models.TextField(blank=True)
    terms_number = models.PositiveIntegerField(default=0)
    prejudicial_terms = models.PositiveIntegerField(default=0, help_text="Bids under earlier terms may be revoked.")
    reminded_of = models.DateTimeField(null=True, help_text="The expiry for which the reminder has gone out.")
    acceptance = models.ForeignKey(
        Proposal, models.PROTECT, null=True, related_name="+", help_text="Approved, and held until the stated time."
    )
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
        kind = "last look" if self.is_last_look else "hedging auction" if self.is_hedging else "auction"
        return f"{self.segment} {kind} {self.reference}"

    @property
    def kind(self) -> Format:
        return Format(self.format)

    @property
    def is_single(self) -> bool:
        return self.format == Format.SINGLE_UNIT

    @property
    def is_hedging(self) -> bool:
        return self.format == Format.HEDGING

    @property
    def is_two_sided(self) -> bool:
        return self.kind.is_two_sided

    @property
    def sign(self) -> int:
        """Turns a price into the clearing house's proceeds."""
        return Side(self.side).sign

    @property
    def is_running(self) -> bool:
        """Published, and not yet expired."""
        return self.state in SEALED and clock.now() <= self.expires_at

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
    change = models.TextField(blank=True, help_text="What changed and why, as invitees read it.")
    prejudicial = models.BooleanField(default=False)
    published_at = models.DateTimeField(default=clock.now)

    class Meta:
        get_latest_by = "number"
        constraints = [models.UniqueConstraint(fields=["auction", "number"], name="one_terms_version")]


class Unit(models.Model):
    """The trades in one unit, as the clearing house passes them on. It is fixed once the terms are published."""

    auction = models.OneToOneField(Auction, models.PROTECT, related_name="unit")
    trades = models.JSONField()
    remainder = models.JSONField(help_text="What does not divide into the units.")
    columns = models.JSONField(help_text="The names of the trades' extra cells.")
    shown_columns = models.JSONField(help_text="Those that two-way bidders get.")
    hedge = models.JSONField(help_text="In a hedging auction, all that the clearing house wants to enter into.")


class Template(models.Model):
    """The terms that a group's auctions of one format start from."""

    group = models.ForeignKey(Group, models.PROTECT, related_name="+")
    format = models.CharField(max_length=20)
    units = models.PositiveIntegerField()
    window_minutes = models.PositiveIntegerField()
    acceptance_minutes = models.PositiveIntegerField(help_text="After the expiry.")
    settlement_days = models.PositiveIntegerField(help_text="Business days after the expiry.")
    notes = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "format"], name="one_template_per_format")]
