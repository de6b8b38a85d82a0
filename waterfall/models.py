"""Final allocations, each member's statement, and what is paid on them."""

import uuid

from django.db import models
from django.db.models import Q

from cases.models import Case
from core import clock
from core.models import Fact, Proposal
from members.models import Firm, Person


class Allocation(Fact):
    """One final version, as the input and output of `closeout calc waterfall`. A draft is never stored."""

    class Kind(models.TextChoices):
        FIRST = "first", "First allocation"
        CORRECTION = "correction", "Correction"
        RECOVERY = "recovery", "Recovery"
        CLAIMS = "claims", "Recovery from residual claims"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="allocations")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.FIRST)
    reason = models.TextField(blank=True, help_text="For staff only: it may name firms.")
    input = models.JSONField(help_text="With the balances as they were read under the book's lock.")
    output = models.JSONField()
    basis = models.JSONField(default=dict, help_text="Where the input came from: see `waterfall.basis`.")
    proposal = models.OneToOneField(Proposal, models.PROTECT, related_name="+")
    final_at = models.DateTimeField(default=clock.now)

    class Meta:
        get_latest_by = "number"
        constraints = [models.UniqueConstraint(fields=["case", "number"], name="one_allocation_version")]


class Statement(Fact):
    """A member's part of one version. It holds nothing of any other firm, so no page or file can leak one."""

    allocation = models.ForeignKey(Allocation, models.PROTECT, related_name="statements")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    content = models.JSONField(help_text="See `waterfall.rules.statement`.")
    pay_by = models.DateField(help_text="For assessments, penalties and claims.")
    replenish_by = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["allocation", "firm"], name="one_statement_per_firm")]


class Waiver(Fact):
    """Staff let the survivors' money into a segment that a safeguard kept it from."""

    class Kind(models.TextChoices):
        BAR = "bar", "Not everyone could bid"
        UNFUNDED = "unfunded", "Nobody holds a contribution in it"

    case = models.ForeignKey(Case, models.PROTECT, related_name="waivers")
    segment = models.CharField(max_length=250)
    kind = models.CharField(max_length=20, choices=Kind)
    reason = models.TextField()
    by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["case", "segment", "kind"], name="one_waiver")]


class Payment(Fact):
    """Money between a member and the clearing house. It is positive if the member paid."""

    class Kind(models.TextChoices):
        ASSESSMENT = "assessment", "Assessment"
        PENALTY = "penalty", "Penalties and fines"
        RESIDUAL_CLAIM = "residual_claim", "Residual claim"
        REPLENISHMENT = "replenishment", "Replenishment"
        REPAYMENT = "repayment", "Repaid contribution"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="payments")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    amount = models.BigIntegerField()
    segments = models.JSONField(default=dict, help_text="Where a replenishment went.")
    reference = models.CharField(max_length=200, help_text="The bank's, or the reason for a reversal.")
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")
    carried_to = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+", help_text="The payer's default.")
    recorded_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-at", "id"]
        constraints = [models.CheckConstraint(condition=~Q(amount=0), name="payment_is_not_zero")]
