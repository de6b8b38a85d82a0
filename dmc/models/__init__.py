from dmc.models.advisors import Advisor, AdvisorCall, Consultation
from dmc.models.meetings import Attendance, Meeting, Minutes, Motion, Paper, Remark, Side, Vote
from dmc.models.membership import CV, Answer, Ballot, Committee, Nomination, Reminder, Seat, Selection, Term

__all__ = [
    "CV",
    "Advisor",
    "AdvisorCall",
    "Answer",
    "Attendance",
    "Ballot",
    "Committee",
    "Consultation",
    "Meeting",
    "Minutes",
    "Motion",
    "Nomination",
    "Paper",
    "Remark",
    "Reminder",
    "Seat",
    "Selection",
    "Side",
    "Term",
    "Vote",
]
