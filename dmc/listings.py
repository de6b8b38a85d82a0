"""Committees as tables."""

from collections.abc import Callable, Iterable
from datetime import date

from cases.models import Case
from core import clock
from core.listing import Badge, Cell, Link, Table
from core.models import Book
from core.rules.money import Amount
from dmc import minutes, proposal, selectors
from dmc.models import Committee, Meeting, Motion, Nomination, Seat, Selection, Term
from dmc.models.membership import today
from dmc.rules import deadlines
from dmc.rules.rotation import How
from members.models import Firm, Person

HOW = {
    How.STAYS: "Stays",
    How.VOLUNTEER: "Volunteer",
    How.APPOINTED: "Appointed",
    How.SECOND_CALL: "Second call",
    How.HELD_OVER: "Held over",
}
_TONES = {"open": "live", "convened": "warn", "tied": "warn", "carried": "good", "established": "good", "failed": "bad"}


def badge(row: Term | Meeting | Motion) -> Badge:
    if isinstance(row, Term) and row.state == Term.State.SELECTING and not row.announced_on:
        return Badge("Planned")
    return Badge(row.get_state_display(), _TONES.get(row.state, "plain"))


def composition(committees: Iterable[Committee]) -> Table:
    """Which firms sit. It names no person."""
    sitting = {term.committee_id: term for term in Term.objects.sitting().reverse()}
    places = Selection.objects.filter(term__in=sitting.values(), seat__in=Seat.objects.held())
    holders = [(each.term_id, each.seat.holder.name) for each in places.select_related("seat__firm", "seat__affiliate")]
    rows: list[list[Cell]] = []
    for committee in committees:
        term = sitting.get(committee.pk)
        firms = sorted(name for term_id, name in holders if term and term_id == term.pk)
        shown = ", ".join([*firms, *["(vacant)"] * (committee.size - len(firms))]) if term else Badge("Not sitting")
        until = Link(term.last_day, term.url) if term else None
        rows.append(
            [Link(committee.name, committee.url), ", ".join(committee.group_codes), committee.size, shown, until]
        )
    return Table("composition", ["Committee", "Groups", "Seats", "Firms", "Term ends"], rows, "No committee is set up.")


def terms(committee: Committee) -> Table:
    rows: list[list[Cell]] = [
        [Link(f"Term {term.number}", term.url), term.phase_starts_on, term.starts_on, term.last_day, badge(term)]
        for term in committee.terms.reverse()
    ]
    return Table("terms", ["Term", "Assignment phase from", "First day", "Last day", "State"], rows)


def calendar(term: Term) -> Table:
    dates, day = proposal.calendar(term), today()
    selected = list(term.selections.values_list("how", "on"))

    def first(*ways: How) -> date | None:
        return min((on for how, on in selected if how in ways), default=None)

    def staff(due: date, done: date | None) -> Cell:
        if done:
            return Badge(f"Done{' late' if done > due else ''}, {done.day} {done:%b}", "warn" if done > due else "good")
        return "Not needed" if term.state != Term.State.SELECTING else passed(due)

    def passed(due: date) -> Cell:
        return "Passed" if day > due else Badge("Today", "live") if day == due else ""

    def relative(start: date | None, due: Callable[[date], date], otherwise: str) -> tuple[Cell, Cell]:
        return (due(start), passed(due(start))) if start else (otherwise, "")

    steps: list[tuple[str, str, str, Cell, Cell]] = [
        ("1.3", "Staff", "Announce the phase", dates.announce_by, staff(dates.announce_by, term.announced_on)),
        ("1.3", "", "The phase begins", term.phase_starts_on, passed(term.phase_starts_on)),
        ("2.4.2", "Firms", "Volunteer", dates.volunteer_by, passed(dates.volunteer_by)),
        ("2.4.3", "Staff", "Tell appointed firms", dates.appoint_by, staff(dates.appoint_by, first(How.APPOINTED))),
        (
            *("2.4.3", "Firms", "Confirm, or claim the exemption"),
            *relative(first(How.APPOINTED), deadlines.confirm_by, "10 business days after being told"),
        ),
        (
            *("2.4.2", "Staff", "Tell selected volunteers"),
            *(dates.tell_volunteers_by, staff(dates.tell_volunteers_by, first(How.VOLUNTEER))),
        ),
        (
            "2.4.4",
            "Staff",
            "Make a second call",
            dates.second_call_by,
            staff(dates.second_call_by, term.second_call_on),
        ),
        (
            *("2.4.4", "Firms", "Answer the second call"),
            *relative(term.second_call_on, deadlines.answer_second_call_by, "Two weeks after the call"),
        ),
        (
            *("2.4.4", "Staff", "Tell those selected on the second call"),
            *(dates.select_by, staff(dates.select_by, first(How.SECOND_CALL, How.HELD_OVER))),
        ),
        ("2.6.1", "Firms", "Nominate a member and a deputy", dates.nominate_by, passed(dates.nominate_by)),
        ("2.6.3", "Firms", "Nominate again after a rejection", "5 business days after it", ""),
        ("1.3", "", "The term begins", term.starts_on, passed(term.starts_on)),
    ]
    rows = [[what, who, due, state, rule] for rule, who, what, due, state in steps]
    return Table("calendar", ["Step", "Who", "By", "State", "DMC Rules"], rows)


def seats(actor: Person, term: Term) -> Table:
    """Another firm learns who sits, but not how it came to, which would tell of its volume or its affairs."""
    held, open_to = set(term.seats.held()), set(selectors.seats(actor).filter(terms=term))
    rows: list[list[Cell]] = []
    for each in term.selections.select_related("seat__firm", "seat__affiliate").order_by("seat__firm__name"):
        seat = each.seat
        if seat in open_to:
            rows.append([Link(seat.holder.name, seat.url), HOW[How(each.how)], seat_state(seat, held=seat in held)])
        elif seat in held and seat.state == Seat.State.TAKEN:
            rows.append([seat.holder.name, None, seat_state(seat, held=True)])
    return Table("seats", ["Firm", "How", "State"], rows, "No seat is confirmed yet.")


def seat_state(seat: Seat, *, held: bool) -> Badge:
    if not held:
        return Badge("Ended" if seat.ended_on else "Ended: in default", "bad")
    return Badge(seat.get_state_display(), "good" if seat.state == Seat.State.TAKEN else "warn")


def proposed(proposed: proposal.Proposal) -> Table:
    names, currency = dict(Firm.objects.values_list("key", "name")), Book.real().currency
    rows: list[list[Cell]] = []
    for firm in sorted(proposed.rotation.firms, key=lambda each: (-each.volume, each.member)):
        how = proposed.outcome.seats.get(firm.member)
        verdict = Badge("Leaves", "warn") if firm.terms else None
        if how:
            verdict = Badge(f"{HOW[how]}, confirmed", "good") if firm.confirmed else Badge(HOW[how], "live")
        reason = proposed.outcome.reasons[firm.member]
        rows.append([names[firm.member], Amount(firm.volume, currency), verdict, reason])
    return Table("proposal", ["Firm", "Cleared volume", "Proposal", "Reason"], rows)


def standing(nomination: Nomination, *, stands: bool) -> Badge:
    if nomination.state == Nomination.State.REJECTED:
        return Badge("Rejected", "bad")
    if not stands:
        return Badge("No longer serving")
    if nomination.state == Nomination.State.PENDING:
        return Badge("Waiting for a decision", "warn")
    if nomination.suspended:
        return Badge("Suspended", "bad")
    if nomination.leaving_at or nomination.ends_at:
        return Badge("Leaving", "warn")
    if nomination.starts_at and nomination.starts_at > clock.now():
        return Badge("Successor", "live")
    return Badge("Accepted", "good") if nomination.undertaking_at else Badge("Undertaking due", "warn")


def people(nominations: Iterable[Nomination]) -> Table:
    rows: list[list[Cell]] = [
        [
            *(each.seat.committee.name, Link(each.seat.holder.name, each.seat.url), each.person.name),
            *(each.role.capitalize(), each.phone, each.person.email, each.address, standing(each, stands=True)),
        ]
        for each in nominations
    ]
    header = ["Committee", "Firm", "Name", "Role", "Phone", "Mail", "Address", "State"]
    return Table("people", header, rows, "Nobody is nominated yet.")


def meetings(actor: Person, found: Iterable[Meeting]) -> Table:
    def matter(meeting: Meeting) -> list[Cell]:
        return [f"Default of {meeting.case.defaulter}" if meeting.case else "Advice"] if actor.is_staff else []

    rows: list[list[Cell]] = [
        [Link(each.book.marked(each.title), each.url), each.starts_at, each.place, *matter(each), badge(each)]
        for each in found
    ]
    header = ["Meeting", "Time", "Place", *(["Matter"] if actor.is_staff else []), "State"]
    return Table("meetings", header, rows, "No meeting has been convened.")


def recommendations(case: Case) -> Table:
    carried = Motion.objects.filter(meeting__case=case, state=Motion.State.CARRIED).exclude(segment="")
    rows: list[list[Cell]] = [
        [
            Link(each.segment, each.url),
            "; ".join(f"{label}: {value}" for label, value in minutes.recommended(each)[1:]),
            each.closed_at,
        ]
        for each in carried.order_by("-closed_at")
    ]
    return Table("recommendations", ["Segment", "Recommendation", "Carried"], rows)


def consultations(case: Case) -> Table:
    held = case.consultations.select_related("advisor__person", "advisor__firm", "by").order_by("at")
    rows: list[list[Cell]] = [[each.at, str(each.advisor), each.by.name, each.note] for each in held]
    return Table("consultations", ["Time", "Market advisor", "Consulted by", "Note"], rows)
