"""Independent sales, their sealed quotes, bilateral hedges, and what is left of a portfolio after each."""

from django.db import models

from cases.models import Portfolio
from core.models import Fact


class Succession(Fact):
    """Some trades left a portfolio, or joined it. It ended there, and `later` is what the clearing house now holds."""

    earlier = models.OneToOneField(Portfolio, models.PROTECT, related_name="succession")
    later = models.OneToOneField(Portfolio, models.PROTECT, related_name="origin")
