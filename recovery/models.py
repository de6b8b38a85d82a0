"""A recovery tool once it is used, and what it did to each member's accounts."""

import uuid

from django.db import models
from django.urls import reverse

from cases.models import Case, Portfolio
from core import clock
from core.models import Fact, Proposal
from core.rules.money import Amount
from members.models import Firm


class Tool(models.TextChoices):
    TEAR_UP = "tear-up", "Partial tear-up"
    MANDATORY_HEDGE = "mandatory-hedge", "Mandatory hedge"
    FINAL_ALLOCATION = "final-allocation", "Final allocation"
    CASH_SETTLEMENT = "cash-settlement", "Cash settlement of the group"


class Measure(Fact):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="measures")
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="measures")
    tool = models.CharField(max_length=20, choices=Tool)
    reference = models.CharField(max_length=30, unique=True)
    scope = models.CharField(max_length=250, help_text="A segment; for a cash settlement, the group.")
    calculations = models.JSONField(help_text="Each with `kind`, `input` and `output`, as `closeout calc` has them.")
    proposal = models.OneToOneField(Proposal, models.PROTECT, related_name="+")
    effective_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-effective_at", "id"]

    @property
    def title(self) -> str:
        return f"{self.get_tool_display()} {self.reference} in {self.scope}"

    @property
    def address(self) -> str:
        return reverse("recovery:measure", args=[self.pk])


class Leg(Fact):
    """One position ended, or one trade booked, in one account of a member."""

    measure = models.ForeignKey(Measure, models.PROTECT, related_name="legs")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    account = models.CharField(max_length=200)
    contract = models.CharField(max_length=410)
    side = models.CharField(max_length=200, help_text="The member's.")
    quantity = models.CharField(max_length=60, help_text="An exact decimal.")
    price = models.CharField(max_length=60, help_text="An exact decimal: per contract, or for this part of a trade.")
    price_source = models.CharField(max_length=20)
    working = models.CharField(max_length=200, blank=True, help_text="How the price becomes money for one contract.")
    currency = models.CharField(max_length=3)
    cash = models.BigIntegerField(help_text="Positive if the member receives it.")

    class Meta:
        ordering = ["id"]

    @property
    def payment(self) -> Amount:
        return Amount(self.cash, self.currency)
