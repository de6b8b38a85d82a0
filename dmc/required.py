"""Which committees a case concerns, and which of them must meet (DMC Rules 3.1.1)."""

from dataclasses import dataclass

from cases.models import Case
from dmc.models import Committee, Meeting, Term
from members.rules.segments import group_of


@dataclass(frozen=True)
class Concerned:
    committee: Committee
    must_meet: bool
    """The portfolio has OTC swaps or FX in its groups, and no meeting has been opened yet."""
    convened: Meeting | None


def concerned(case: Case) -> list[Concerned]:
    sitting = list(Committee.objects.filter(terms__in=Term.objects.sitting()).distinct().prefetch_related("groups"))
    if not sitting:
        return []
    codes = {group_of(segment) for segment in case.portfolios.values_list("segment", flat=True)}
    meetings = list(case.meetings.select_related("term"))
    found = []
    for committee in sitting:
        if groups := [group for group in committee.groups.all() if group.code in codes]:
            own = [each for each in meetings if each.term.committee_id == committee.pk]
            must_meet = any(group.is_otc for group in groups) and not any(each.opened_at for each in own)
            waiting = next((each for each in own if each.state == Meeting.State.CONVENED), None)
            found.append(Concerned(committee, must_meet, waiting))
    return found
