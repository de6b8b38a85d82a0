"""Independent sales, their sealed quotes, bilateral hedges, and what is left of a portfolio after each."""

import uuid
from fractions import Fraction
from functools import cached_property

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from cases.models import Case, Portfolio
from core import clock
from core.models import Fact, SealKey
from members.models import Firm, Person
from sales.rules import lots


class Succession(Fact):
    """Some trades left a portfolio, or joined it. It ended there, and `later` is what the clearing house now holds."""

    earlier = models.OneToOneField(Portfolio, models.PROTECT, related_name="succession")
    later = models.OneToOneField(Portfolio, models.PROTECT, related_name="origin")


class Stage(models.TextChoices):
    OPEN = "open"
    CLOSED = "closed"
    ACCEPTED = "accepted"
    CANCELLED = "cancelled"
    LAPSED = "lapsed"


RUNNING = (Stage.OPEN, Stage.CLOSED)


class Sale(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="sales")
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="sales")
    reference = models.CharField(max_length=30, unique=True)
    fingerprint = models.CharField(max_length=64, help_text="Of what was held when it began.")
    grounds = models.TextField(help_text="Why no auction is needed.")
    notes = models.TextField(blank=True)
    counterparty = models.CharField(max_length=200, blank=True, help_text="Only for a trade outside the platform.")
    open_to_all = models.BooleanField(default=False)
    state = models.CharField(max_length=10, choices=Stage, db_index=True)
    opened_at = models.DateTimeField(default=clock.now)
    expires_at = models.DateTimeField(help_text="For a trade outside the platform, when it was done.")
    accepts_at = models.DateTimeField(null=True, help_text="Quotes bind until then.")
    key = models.ForeignKey(SealKey, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-opened_at", "id"]
        constraints = [
            models.UniqueConstraint(fields=["portfolio"], condition=Q(state__in=RUNNING), name="one_running_sale"),
            models.CheckConstraint(condition=Q(expires_at__lt=F("accepts_at")), name="sale_times_in_order"),
        ]

    @property
    def title(self) -> str:
        return f"{self.portfolio.segment} sale {self.reference}"

    @property
    def currency(self) -> str:
        return self.portfolio.currency

    @property
    def address(self) -> str:
        return reverse("sales:sale", args=[self.pk])

    @property
    def takes_quotes(self) -> bool:
        return self.state == Stage.OPEN and clock.now() <= self.expires_at

    @cached_property
    def by_number(self) -> dict[int, "Lot"]:
        return {lot.number: lot for lot in self.lots.all()}


class Lot(Fact):
    """The whole portfolio, one position in it, or the second step of a repo. Numbers are exact decimals."""

    sale = models.ForeignKey(Sale, models.PROTECT, related_name="lots")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=500)
    contract = models.CharField(max_length=600, blank=True, help_text="Its key among the holdings, if it is one.")
    basis = models.CharField(max_length=10)
    currency = models.CharField(max_length=3)
    size = models.CharField(max_length=60)
    settlement = models.CharField(max_length=60)
    ceiling = models.CharField(max_length=60, blank=True)
    ceiling_why = models.CharField(max_length=300, blank=True)
    trades = models.JSONField(default=list, help_text="Those behind a lot that is priced as a total.")
    days = models.PositiveIntegerField(default=0)
    linked = models.PositiveIntegerField(null=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["sale", "number"], name="one_lot_per_number")]

    @cached_property
    def rule(self) -> lots.Lot:
        size, settlement = Fraction(self.size), Fraction(self.settlement)
        ceiling = Fraction(self.ceiling) if self.ceiling else None
        basis = lots.Basis(self.basis)
        return lots.Lot(self.number, basis, self.currency, size, settlement, ceiling, self.days, self.linked)

    @property
    def is_whole_portfolio(self) -> bool:
        return self.basis == lots.Basis.TOTAL and not self.contract


class Invitation(models.Model):
    sale = models.ForeignKey(Sale, models.PROTECT, related_name="invitations")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    missed_at = models.DateTimeField(null=True, help_text="A quote arrived then, in time, but missed the unsealing.")

    class Meta:
        ordering = ["firm__name"]
        constraints = [models.UniqueConstraint(fields=["sale", "firm"], name="one_invitation_per_firm")]


class Offer(Fact):
    """A firm's sealed quote for one or more lots."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    sale = models.ForeignKey(Sale, models.PROTECT, related_name="offers")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    placed_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    idempotency_key = models.CharField(max_length=200)
    sealed = models.BinaryField()
    receipt = models.JSONField()
    received_at = models.DateTimeField()
    position = models.PositiveIntegerField(help_text="Its audit entry, which orders equal stamps. Not for firms.")

    class Meta:
        ordering = ["received_at", "position"]
        constraints = [models.UniqueConstraint(fields=["sale", "firm", "idempotency_key"], name="one_offer_per_key")]


class PendingQuote(models.Model):
    """Lines that become a quote when a second bidder of the same firm sends them too. Staff know nothing of it."""

    sale = models.ForeignKey(Sale, models.PROTECT, related_name="pending_quotes")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    entered_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    sealed = models.BinaryField()

    class Meta:
        ordering = ["id"]


class Unsealing(Fact):
    sale = models.OneToOneField(Sale, models.PROTECT, related_name="unsealing")
    lines = models.JSONField(help_text="In order of receipt, each with `member`, `lot`, `price` and `quantity`.")
    at = models.DateTimeField(default=clock.now)


class Deal(Fact):
    """An accepted trade, or a short position settled in cash."""

    sale = models.ForeignKey(Sale, models.PROTECT, related_name="deals")
    lot = models.ForeignKey(Lot, models.PROTECT, related_name="+")
    firm = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")
    counterparty = models.CharField(max_length=200)
    quantity = models.CharField(max_length=60)
    price = models.CharField(max_length=60)
    amount = models.BigIntegerField(help_text="Positive if the clearing house receives it.")

    class Meta:
        ordering = ["id"]


class Sheet(models.Model):
    """A member's Bond Trading Sheet."""

    firm = models.OneToOneField(Firm, models.PROTECT, related_name="+")
    all_bonds = models.BooleanField()
    clusters = models.JSONField()
    isins = models.JSONField(help_text="ISINs, or their beginnings.")
    repos = models.BooleanField()
    contact = models.CharField(max_length=200, blank=True)
    updated_at = models.DateTimeField()

    class Meta:
        ordering = ["firm__name"]


class Hedge(Fact):
    """A hedge traded bilaterally or on an exchange. Amounts are in the portfolio's currency."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="bilateral_hedges")
    reference = models.CharField(max_length=200)
    counterparty = models.CharField(max_length=200)
    product = models.CharField(max_length=200)
    side = models.CharField(max_length=20)
    quantity = models.CharField(max_length=60)
    paid = models.BigIntegerField(help_text="Negative if the clearing house received it.")
    margin_before = models.BigIntegerField()
    margin_after = models.BigIntegerField()
    joins = models.BooleanField(help_text="It became part of the portfolio, and is sold with it.")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["at", "reference"]
        constraints = [
            models.CheckConstraint(condition=Q(margin_before__gte=0, margin_after__gte=0), name="hedge_margin_signs")
        ]

    @property
    def address(self) -> str:
        return reverse("sales:hedge", args=[self.pk])

    @property
    def quality(self) -> Fraction | None:
        """The fall in margin, as a share of the margin before."""
        return Fraction(self.margin_before - self.margin_after, self.margin_before) if self.margin_before else None

    @property
    def loss(self) -> int:
        return self.paid + sum(result.loss for result in self.results.all())


class HedgeResult(Fact):
    """Variation margin on a hedge, or what closing it came to."""

    hedge = models.ForeignKey(Hedge, models.PROTECT, related_name="results")
    description = models.CharField(max_length=200)
    loss = models.BigIntegerField(help_text="Negative for a gain.")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
