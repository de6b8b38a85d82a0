"""The picture of seats across terms: a row for each firm, a column for each term."""

from dataclasses import dataclass
from datetime import date

from dmc.listings import HOW
from dmc.models import Committee, Seat, Selection, Term
from dmc.models.membership import today
from dmc.rules.rotation import How
from members.models import Default

LEFT, TOP, ROW, WIDTH, WIDEST_COLUMN = 190, 24, 28, 1080, 200
MOST_TERMS = 10


@dataclass(frozen=True)
class Mark:
    x: int
    y: int
    text: str
    width: int = 0
    tone: str = ""


@dataclass(frozen=True)
class Timeline:
    width: int
    height: int
    columns: list[Mark]
    firms: list[Mark]
    bars: list[Mark]
    today: int | None


def draw(committee: Committee, *, for_staff: bool) -> Timeline | None:
    terms = list(committee.terms.exclude(state=Term.State.FAILED))[-MOST_TERMS:]
    places = Selection.objects.filter(term__in=terms, seat__state=Seat.State.TAKEN).select_related("term", "seat__firm")
    sat = [each for each in places if not (each.seat.ended_on and each.seat.ended_on <= each.term.starts_on)]
    if not sat:
        return None
    held, day = set(committee.seats.held()), today()
    step = min(WIDEST_COLUMN, (WIDTH - LEFT) // len(terms))
    left = {term: LEFT + step * index for index, term in enumerate(terms)}
    sat.sort(key=lambda each: (each.term.number, each.seat.firm.name))
    top = {firm: TOP + ROW * index for index, firm in enumerate(dict.fromkeys(each.seat.firm for each in sat))}
    defaulted = dict(Default.objects.filter(book__is_drill=False).values_list("firm", "at"))

    def across(term: Term, on: date) -> int:
        return step * min(max((on - term.starts_on).days, 0), 365) // 365

    bars = []
    for each in sat:
        seat, term = each.seat, each.term
        ended = None if seat in held else seat.ended_on or defaulted[seat.firm_id].date()
        text, width, tone = HOW[How(each.how)] if for_staff else "Sits", step - 2, "past"
        if ended and ended <= term.ends_on:
            text, width, tone = "Ended early", max(across(term, ended), 3), "ended"
        elif term.last_day >= day:
            tone = "coming" if term.starts_on > day else "now"
        bars.append(Mark(left[term], top[seat.firm], text, width, tone))
    return Timeline(
        width=WIDTH,
        height=TOP + ROW * len(top) + 18,
        columns=[Mark(x, 0, f"{term.starts_on:%b %Y}") for term, x in left.items()],
        firms=[Mark(0, y, firm.name if len(firm.name) < 27 else f"{firm.name[:25]}…") for firm, y in top.items()],
        bars=bars,
        today=next((left[term] + across(term, day) for term in terms if term.starts_on <= day <= term.ends_on), None),
    )
