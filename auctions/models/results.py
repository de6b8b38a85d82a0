"""What came of an auction, and who has seen it."""

from django.db import models

from auctions.models.auction import Auction
from core import clock
from core.models import Fact
from members.models import Firm, Person


class Result(Fact):
    """The unsealed bids and what the rules made of them, as the input and output of `closeout calc auction`.

    A rejection, a waiver or a take-up adds a row. The latest counts.
    """

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="results")
    input = models.JSONField()
    output = models.JSONField()
    cause = models.TextField(blank=True, help_text="Why it replaces the one before.")
    unsealed_at = models.DateTimeField(default=clock.now)

    class Meta:
        get_latest_by = "id"


class Reopening(Fact):
    """Bidding went on after `result` had been unsealed."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="reopenings")
    result = models.ForeignKey(Result, models.PROTECT, related_name="+")
    seen_by = models.JSONField(help_text="The names of the staff who had looked at the unsealed bids.")
    reason = models.TextField()
    at = models.DateTimeField(default=clock.now)


class Look(Fact):
    """A person's first look at the portfolio, or at one result. It keeps the audit log to one entry for each."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="looks")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at_what = models.CharField(max_length=40)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["auction", "person", "at_what"], name="one_first_look")]


class TakeUp(Fact):
    """After a two-way auction, a member took unsold units of its own free will."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="take_ups")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    units = models.PositiveIntegerField()
    price = models.BigIntegerField(null=True, help_text="Per unit. Empty if an independent sale has booked it.")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
