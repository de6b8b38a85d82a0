"""Bids: drafted, waiting for a colleague, placed, turned away, or void."""

import uuid

from django.db import models

from auctions.models.auction import Auction
from core import clock
from core.models import Fact
from members.models import Firm, Person


class Bid(Fact):
    """It binds `firm`, a member, also when it is a client's."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    auction = models.ForeignKey(Auction, models.PROTECT, related_name="bids")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    client = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")
    placed_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    confirmed_by = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    idempotency_key = models.CharField(max_length=250)
    terms_number = models.PositiveIntegerField()
    units = models.PositiveIntegerField(default=1, help_text="In its divisible lines. Staff chase those still short.")
    has_block = models.BooleanField(default=False, help_text="It has an all-or-nothing line.")
    sealed = models.BinaryField()
    receipt = models.JSONField(help_text="Signed. It commits to the lines without showing them.")
    received_at = models.DateTimeField(help_text="When its last byte arrived.")
    stored_at = models.DateTimeField(default=clock.now, db_index=True)
    position = models.PositiveIntegerField(help_text="Its audit entry, which orders equal stamps. Not for bidders.")

    class Meta:
        ordering = ["received_at", "position"]
        constraints = [models.UniqueConstraint(fields=["auction", "firm", "idempotency_key"], name="one_bid_per_key")]

    @property
    def void(self) -> "Voiding | None":
        return getattr(self, "voiding", None)


class Voiding(Fact):
    """The bid counts as never made."""

    class Kind(models.TextChoices):
        REJECTED = "rejected"
        REVOKED = "revoked"

    bid = models.OneToOneField(Bid, models.PROTECT, related_name="voiding")
    kind = models.CharField(max_length=10, choices=Kind)
    reason = models.TextField(blank=True)
    by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)


class SpreadWaiver(Fact):
    """The bid's lines count however wide they are."""

    bid = models.OneToOneField(Bid, models.PROTECT, related_name="spread_waiver")
    reason = models.TextField()


class RefusedBid(Fact):
    """An attempt that came after expiry, or in time but too late to be stored. Its price is not kept."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="refused_bids")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    received_at = models.DateTimeField()
    in_time = models.BooleanField()

    class Meta:
        ordering = ["received_at"]


class PendingBid(models.Model):
    """Lines that become a bid when a second bidder of the same firm confirms them. Staff know nothing of it."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    auction = models.ForeignKey(Auction, models.PROTECT, related_name="pending_bids")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+", help_text="That of the person who entered it.")
    client = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")
    entered_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)
    idempotency_key = models.CharField(max_length=200)
    terms_number = models.PositiveIntegerField()
    sealed = models.BinaryField()
    bid = models.OneToOneField(Bid, models.PROTECT, null=True, related_name="+")
    discarded = models.BooleanField(default=False)

    class Meta:
        ordering = ["entered_at", "id"]
        constraints = [
            models.UniqueConstraint(fields=["auction", "firm", "idempotency_key"], name="one_pending_bid_per_key")
        ]

    @property
    def state(self) -> str:
        return "confirmed" if self.bid_id else "discarded" if self.discarded else "waiting"


class DraftBid(models.Model):
    """What one person has typed so far, encrypted. Nobody else sees it, and it never counts."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    sealed = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["auction", "person"], name="one_draft_per_person")]
