import uuid

from django.db import models

from cases.models import Case
from core import clock
from core.models import Fact, Proposal


class Allocation(Fact):
    """A final allocation, as the input and output of `closeout calc waterfall`. A draft is never stored."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    case = models.ForeignKey(Case, models.PROTECT, related_name="allocations")
    number = models.PositiveIntegerField()
    input = models.JSONField(help_text="With the balances as they were read under the book's lock.")
    output = models.JSONField()
    proposal = models.OneToOneField(Proposal, models.PROTECT, related_name="+")
    final_at = models.DateTimeField(default=clock.now)

    class Meta:
        get_latest_by = "number"
        constraints = [models.UniqueConstraint(fields=["case", "number"], name="one_allocation_version")]
