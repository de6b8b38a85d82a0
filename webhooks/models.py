"""Where members' systems listen, and what has been sent to them."""

import uuid

from django.db import models
from django.db.models import Q

from auctions.models import Auction
from core import clock
from core.models import SealKey
from members.models import Firm


class Host(models.Model):
    """A host that a firm has asked for. It is called only while an administrator allows it, and only for that firm."""

    class State(models.TextChoices):
        ASKED = "asked", "Waits for an administrator"
        ALLOWED = "allowed", "Allowed"
        BLOCKED = "blocked", "Blocked"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    origin = models.CharField(max_length=300)
    state = models.CharField(max_length=10, choices=State, default=State.ASKED)
    internal = models.BooleanField(default=False, help_text="On the clearing house's own network, or a leased line.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "origin"], name="one_host_per_firm")]


class Endpoint(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    host = models.ForeignKey(Host, models.PROTECT, related_name="endpoints")
    name = models.CharField(max_length=100)
    key = models.ForeignKey(SealKey, models.PROTECT, related_name="+")
    sealed = models.BinaryField(help_text="The signing secret, and the address, whose path may be a secret too.")
    created_at = models.DateTimeField(default=clock.now)
    removed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["created_at"]


class Delivery(models.Model):
    """One event for one endpoint. It is tried until `due_at` is empty."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    endpoint = models.ForeignKey(Endpoint, models.PROTECT, related_name="deliveries")
    event = models.CharField(max_length=100, help_text="Names what happened, so that it is queued once.")
    body = models.JSONField()
    created_at = models.DateTimeField(default=clock.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(null=True, default=clock.now)
    delivered_at = models.DateTimeField(null=True)
    outcome = models.CharField(max_length=200, blank=True, help_text="Of the last attempt.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["endpoint", "event"], name="one_delivery_per_event")]
        indexes = [models.Index(fields=["due_at"], condition=Q(due_at__isnull=False), name="deliveries_due")]


class Seen(models.Model):
    """How an auction stood when events were last derived from it. It only saves work."""

    auction = models.OneToOneField(Auction, models.PROTECT, primary_key=True, related_name="+")
    digest = models.CharField(max_length=64)
