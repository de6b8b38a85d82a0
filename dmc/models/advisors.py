"""Market advisors: people whom staff may consult, one at a time, outside any committee."""

import uuid

from django.db import models
from django.db.models import QuerySet

from cases.models import Case
from core import clock
from core.models import Fact
from dmc.models.membership import real_defaulters
from members.models import Firm, Group, Person


class AdvisorCall(Fact):
    """Firms may nominate advisors for this group."""

    group = models.OneToOneField(Group, models.PROTECT, related_name="advisor_call")
    at = models.DateTimeField(default=clock.now)


class AdvisorQuerySet(QuerySet["Advisor"]):
    def standing(self) -> "AdvisorQuerySet":
        states = (Advisor.State.NOMINATED, Advisor.State.ACCEPTED, Advisor.State.APPOINTED)
        return self.filter(state__in=states, person__is_active=True).exclude(firm__in=real_defaulters())


class Advisor(models.Model):
    class State(models.TextChoices):
        NOMINATED = "nominated", "Nominated"
        ACCEPTED = "accepted", "To sign the undertaking"
        APPOINTED = "appointed", "Appointed"
        REJECTED = "rejected", "Rejected"
        ENDED = "ended", "Ended"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    group = models.ForeignKey(Group, models.PROTECT, related_name="+")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    person = models.ForeignKey(Person, models.PROTECT, related_name="+")
    phone = models.CharField(max_length=200)
    state = models.CharField(max_length=10, choices=State, default=State.NOMINATED)

    objects = AdvisorQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.person}, {self.firm} ({self.group_id})"


class Consultation(Fact):
    case = models.ForeignKey(Case, models.PROTECT, related_name="consultations")
    advisor = models.ForeignKey(Advisor, models.PROTECT, related_name="+")
    note = models.TextField()
    by = models.ForeignKey(Person, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)
