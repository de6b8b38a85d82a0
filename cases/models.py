"""One member's default: what it left behind, the figures frozen for it, and its loss."""

import uuid
from fractions import Fraction
from functools import cached_property

from django.db import models
from django.db.models import Q

from core import clock
from core.errors import Refused
from core.models import Book, Fact
from core.rules import money
from members.models import Firm, RulebookVersion
from members.rules.rulebook import Rulebook, read_rulebook

HOUSE = ""
CLIENTS = "all clients"
"""The account of the clients that are closed out together. Its result is shared by their `Stake`s."""


class Case(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    book = models.ForeignKey(Book, models.PROTECT, related_name="cases")
    reference = models.CharField(max_length=30, unique=True, help_text="How members know it: it names nobody.")
    defaulter = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    reason = models.TextField()
    collateral = models.BigIntegerField()
    rulebook_version = models.ForeignKey(RulebookVersion, models.PROTECT, related_name="+")
    declared_at = models.DateTimeField(default=clock.now)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-declared_at"]
        constraints = [
            models.UniqueConstraint(fields=["book", "defaulter"], name="one_case_per_defaulter"),
            models.CheckConstraint(condition=Q(collateral__gte=0), name="collateral_not_negative"),
        ]

    @property
    def chain(self) -> str:
        return f"case:{self.pk}"

    @property
    def currency(self) -> str:
        return self.book.currency

    @cached_property
    def rulebook(self) -> Rulebook:
        return read_rulebook(self.rulebook_version.values, self.currency)

    def rate(self, currency: str) -> Fraction:
        """Units of the clearing currency for one of `currency`."""
        if currency == self.currency:
            return Fraction(1)
        if recorded := self.rates.filter(currency=currency).first():
            return Fraction(recorded.rate)
        raise Refused(f"The case has no rate for {currency}.", field="currency")

    def convert(self, amount: int, currency: str) -> int:
        return money.convert(amount, source=currency, target=self.currency, rate=self.rate(currency))


class Rate(Fact):
    case = models.ForeignKey(Case, models.PROTECT, related_name="rates")
    currency = models.CharField(max_length=3)
    rate = models.CharField(max_length=40, help_text="An exact decimal.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "currency"], name="one_rate_per_currency")]


class FrozenMember(Fact):
    """A clearing member as it stood when the case opened."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="members")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    licences = models.JSONField()
    cannot_process = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "firm"], name="one_frozen_member")]


class FrozenFigures(Fact):
    """A member's figures in a segment when the case opened. The contribution is a key for penalties, not a balance."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="figures")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    segment = models.CharField(max_length=250)
    trades = models.BigIntegerField(default=0)
    margin = models.BigIntegerField(default=0)
    notional = models.BigIntegerField(default=0)
    contribution = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "segment", "firm"], name="one_frozen_figures_row")]


class Portfolio(Fact):
    """Trades of the defaulter in one segment. The value and margin are in `currency`."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="portfolios")
    segment = models.CharField(max_length=250)
    account = models.CharField(max_length=200, blank=True, help_text="A client's key, or empty for the house.")
    currency = models.CharField(max_length=3)
    settlement_value = models.BigIntegerField()
    margin = models.BigIntegerField()
    extra_columns = models.JSONField(default=list)

    class Meta:
        ordering = ["segment", "account"]
        constraints = [models.CheckConstraint(condition=Q(margin__gte=0), name="margin_not_negative")]

    @property
    def title(self) -> str:
        """For staff: a segment can have the house's portfolio and the clients'."""
        return f"{self.segment} ({self.account})" if self.account else self.segment

    @property
    def held(self) -> Fraction:
        """The share that the clearing house has yet to pass on."""
        return 1 - sum((Fraction(disposal.share) for disposal in self.disposals.all()), Fraction(0))


class Stake(Fact):
    """One client's part of the clients' joint portfolio, in its currency."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="stakes")
    account = models.CharField(max_length=200)
    settlement_value = models.BigIntegerField()
    margin = models.BigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["portfolio", "account"], name="one_stake_per_account")]


class Trade(Fact):
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="trades")
    reference = models.CharField(max_length=200)
    product = models.CharField(max_length=200)
    side = models.CharField(max_length=200, blank=True)
    quantity = models.CharField(max_length=60, help_text="An exact decimal: a notional, or a number of contracts.")
    currency = models.CharField(max_length=3, blank=True)
    extra = models.JSONField(default=list, help_text="The cells of the portfolio's extra columns.")

    class Meta:
        ordering = ["id"]


class Disposal(Fact):
    """Part or all of a portfolio has left the clearing house's book."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="disposals")
    share = models.CharField(max_length=80, help_text="An exact fraction of the whole portfolio.")
    how = models.CharField(max_length=300)
    at = models.DateTimeField(default=clock.now)


class LossLine(Fact):
    """One item of a segment's loss. A gain is negative."""

    class Kind(models.TextChoices):
        VALUE = "value", "Value at last settlement"
        PROCEEDS = "proceeds", "Proceeds"
        HEDGE = "hedge", "Hedge result"
        UNPAID = "unpaid", "Unpaid amount"
        COST = "cost", "Cost"
        CORRECTION = "correction", "Correction"

    case = models.ForeignKey(Case, models.PROTECT, related_name="loss_lines")
    segment = models.CharField(max_length=250)
    account = models.CharField(max_length=200, blank=True, help_text="A client's key, or empty for the house.")
    kind = models.CharField(max_length=20, choices=Kind)
    description = models.CharField(max_length=300)
    link = models.CharField(max_length=300, blank=True, help_text="The page that the figure came from.")
    currency = models.CharField(max_length=3)
    original = models.BigIntegerField(help_text="In `currency`.")
    amount = models.BigIntegerField(help_text="In the clearing currency.")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["segment", "id"]
