"""A drill, who plays in it, and what is to be learnt from it."""

from datetime import timedelta
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone

from auctions.models import Auction
from core import clock
from core.models import Book, Fact
from drills.rules import scenario
from members.models import Firm, Person


class Drill(models.Model):
    book = models.OneToOneField(Book, models.PROTECT, primary_key=True, related_name="drill")
    source = models.TextField(help_text="The scenario's TOML.")
    seed = models.PositiveIntegerField()
    window_seconds = models.PositiveIntegerField(help_text="Of each auction that the autopilot runs.")
    practice_of = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")
    started_by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=clock.now)
    ended_at = models.DateTimeField(null=True)
    position = models.PositiveIntegerField(default=0, help_text="How many of the script's steps are done.")
    auction = models.ForeignKey(Auction, models.PROTECT, null=True, related_name="+", help_text="Of the current step.")
    problem = models.TextField(blank=True, help_text="Why the autopilot stopped.")

    class Meta:
        ordering = ["-started_at"]

    @cached_property
    def scenario(self) -> scenario.Scenario:
        return scenario.read(self.source)

    @property
    def window(self) -> timedelta:
        return timedelta(seconds=self.window_seconds)

    @property
    def address(self) -> str:
        return reverse("drills:drill", args=[self.pk])


class Player(models.Model):
    """A surviving member in a drill. With a style, `actor` bids for it; without, its own people do."""

    drill = models.ForeignKey(Drill, models.PROTECT, related_name="players")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    style = models.CharField(max_length=20, blank=True)
    actor = models.ForeignKey(Person, models.PROTECT, null=True, related_name="+")
    obliged = models.PositiveIntegerField(default=0, help_text="Auctions that it had to bid in. Set as the drill ends.")
    met = models.PositiveIntegerField(default=0, help_text="Those in which it met its minimum.")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["drill", "firm"], name="one_player_per_firm")]


class Attempt(Fact):
    """A simulated bidder sent a bid. It keeps the bid from being sent again."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="+")
    player = models.ForeignKey(Player, models.PROTECT, related_name="attempts")
    number = models.PositiveIntegerField()
    refusal = models.CharField(max_length=40, blank=True, help_text="The error's code: its message may hold a price.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["auction", "player", "number"], name="one_attempt")]


class FollowUp(models.Model):
    drill = models.ForeignKey(Drill, models.PROTECT, related_name="follow_ups")
    firm = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+", help_text="Empty for the house's own.")
    action = models.TextField()
    due = models.DateField(null=True)
    done_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["id"]

    @property
    def is_overdue(self) -> bool:
        return not self.done_at and self.due is not None and self.due < timezone.localdate(clock.now())
