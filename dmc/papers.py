"""What of a case is laid before a committee: the portfolios in its own groups. No bid ever is."""

from cases.models import Case, Portfolio
from dmc.models import Committee, Meeting
from members.rules.segments import group_of


def portfolios(case: Case | None, committee: Committee) -> list[Portfolio]:
    groups = committee.group_codes
    return [each for each in case.portfolios.all() if group_of(each.segment) in groups] if case else []


def currencies(meeting: Meeting) -> dict[str, str]:
    """The segments that the meeting can advise on, and the currency of each."""
    return {each.segment: each.currency for each in portfolios(meeting.case, meeting.term.committee)}
