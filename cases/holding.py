"""The holding period: the business days of price moves that a group's margin covers."""

from datetime import datetime

from cases.models import Case
from core.business_days import add_business_days
from core.models import House
from members.models import Group


def deadlines(case: Case) -> dict[str, datetime]:
    """By group, the time by which its positions should be closed out."""
    declared = case.declared_at.astimezone(House.get().zone)
    return {
        code: datetime.combine(add_business_days(declared.date(), days), declared.timetz())
        for code, days in Group.objects.values_list("code", "holding_days")
    }
