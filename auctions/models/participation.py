"""Who takes part: a firm's standing arrangements, and its place in one auction."""

from uuid import UUID

from django.db import models
from django.db.models import Q

from auctions.models.auction import Auction
from members.models import Firm, Group, Person


class Arrangement(models.Model):
    """What a firm has settled in advance for a group's auctions. Like its licences, it holds in every book."""

    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    group = models.ForeignKey(Group, models.PROTECT, related_name="+")
    hedges = models.BooleanField(default=False, help_text="It has opted in to hedging auctions.")
    consented = models.BooleanField(default=False, help_text="A client's member lets it bid.")
    undertaken = models.BooleanField(default=False, help_text="A client has undertaken to keep the auction rules.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "group"], name="one_arrangement_per_group")]


class Participant(models.Model):
    """A firm's place in an auction. Every survivor has a row, and each client that may bid. Only invitees know."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="participants")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    mandatory = models.BooleanField()
    releasable = models.BooleanField()
    why = models.TextField(help_text="The rules' reasons for the two above.")
    appointed = models.BooleanField(default=False, help_text="To a hedging auction that it had not opted in to.")
    invited = models.BooleanField()
    minimum = models.PositiveIntegerField()
    decision = models.TextField(blank=True, help_text="Why staff departed from what the rules propose.")
    suspension = models.TextField(blank=True, help_text="Why it is suspended, if it is.")
    offered_units = models.PositiveIntegerField(default=0, help_text="Unsold units that it offers to take up.")
    certified_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    certified_at = models.DateTimeField(null=True, help_text="When it certified that it deleted the portfolio.")

    class Meta:
        ordering = ["firm__name"]
        constraints = [
            models.UniqueConstraint(fields=["auction", "firm"], name="one_place_per_firm"),
            models.CheckConstraint(condition=Q(invited=True) | Q(minimum=0), name="only_invitees_must_bid"),
        ]

    @property
    def is_client(self) -> bool:
        return self.firm.clears_through_id is not None

    @property
    def member_id(self) -> UUID:
        """The member that its bids bind."""
        return self.firm.clears_through_id or self.firm_id
