"""Minutes: drafted as plain JSON from what happened, and laid out from that JSON alone."""

from typing import Any

from core import pdf
from core.listing import Table
from core.models import House
from core.rules.money import Amount
from dmc import papers
from dmc.floor import Floor, Status, firm_of, role_of
from dmc.models import Attendance, Meeting, Minutes, Motion, Remark, Vote
from dmc.models.meetings import motions_of


def draft(meeting: Meeting) -> dict[str, Any]:
    """Excuses are left out: they are personal, and all who sat can read the minutes."""
    local, case = House.get().local, meeting.case
    facts = [
        ("Committee", str(meeting.term)),
        ("Matter", f"Default of {case.defaulter}, case {case.reference}" if case else "Advice"),
        ("Place", meeting.place),
        ("Convened", f"{local(meeting.convened_at)} by {meeting.secretary}, for {local(meeting.starts_at)}"),
        ("Opened", f"{local(meeting.opened_at)} by {meeting.opened_by}" if meeting.opened_at else ""),
        ("Stand-in chair", f"{meeting.stand_in}, named by the secretary" if meeting.stand_in else ""),
        ("Closed", local(meeting.closed_at) if meeting.closed_at else ""),
    ]
    floor = Floor(meeting)
    portfolios = papers.portfolios(case, meeting.term.committee)
    return {
        "title": f"Minutes of the {meeting.term.committee}",
        "drill": meeting.book.is_drill,
        "facts": [[label, value] for label, value in facts if value],
        "attendance": [
            [each.person.name, firm_of(each), role_of(each, meeting), _attended(each, floor)] for each in floor.everyone
        ],
        "agenda": meeting.agenda,
        "papers": [
            *([f"Portfolio {each.segment}", f"{each.trades.count():,} trades"] for each in portfolios),
            *([each.title, each.text] for each in meeting.papers.all()),
        ],
        "deliberations": [
            [local(each.at), speaker(each), each.text]
            for each in meeting.remarks.select_related("speaker", "recorded_by")
        ],
        "motions": [
            [
                ["Motion", f"{each.number}, moved by {each.moved_by} at {local(each.moved_at)}"],
                ["Text", each.text],
                *map(list, recommended(each)),
                *([choice.capitalize(), names or "Nobody"] for choice, names in voters(each).items()),
                ["Result", result(each)],
            ]
            for each in motions_of(meeting)
        ],
    }


def speaker(remark: Remark) -> str:
    who = remark.speaker.name + ("" if remark.recorded_by == remark.speaker else f" (minuted by {remark.recorded_by})")
    if remark.adopted:
        return f"{who}: the committee's statement, {remark.adopted}"
    return f"{who}: draft statement" if remark.is_statement else who


def recommended(motion: Motion) -> list[tuple[str, str]]:
    def per_unit(amount: int | None) -> str:
        return "" if amount is None else f"{Amount(amount, motion.currency)} per unit"

    facts = [
        ("Segment", motion.segment),
        ("Hedge", motion.hedge),
        ("Units", f"{motion.units:,}" if motion.units else ""),
        ("Window", f"{motion.window_minutes:,} minutes" if motion.window_minutes else ""),
        ("Maximum spread", per_unit(motion.max_spread)),
        ("Distance", per_unit(motion.distance)),
    ]
    return [(label, value) for label, value in facts if value]


def voters(motion: Motion) -> dict[str, str]:
    votes = motion.votes.all()
    return {choice: ", ".join(v.person.name for v in votes if v.choice == choice) for choice in Vote.Choice.values}


def result(motion: Motion) -> str:
    text = motion.get_state_display()
    if motion.casting_by:
        text += f" on the casting vote of {motion.casting_by}"
    return f"{text}, with {motion.participating} taking part." if motion.participating else f"{text}."


def blocks(content: dict[str, Any]) -> list[pdf.Block]:
    def table(name: str, header: list[str]) -> Table:
        return Table(name, header, content[name], empty="None.", downloadable=False)

    return [
        pdf.Facts(content["facts"]),
        pdf.Heading("Attendance"),
        table("attendance", ["Name", "Firm", "Role", "Attendance"]),
        pdf.Heading("Agenda"),
        content["agenda"],
        pdf.Heading("Papers"),
        pdf.Facts(content["papers"]) if content["papers"] else "None.",
        pdf.Heading("Deliberations"),
        table("deliberations", ["Time", "Raised by", "Matter"]),
        *([pdf.Heading("Secretary's summary"), content["summary"]] if content.get("summary") else []),
        pdf.Heading("Motions"),
        *map(pdf.Facts, content["motions"]),
        *([] if content["motions"] else ["None."]),
        *([pdf.Heading("Signature"), content["signature"]] if "signature" in content else []),
    ]


def as_pdf(minutes: Minutes) -> bytes:
    story = [*blocks(minutes.content), f"SHA-256 of these minutes, as in the audit log: {minutes.sha256}"]
    return pdf.render(minutes.content["title"], story, book=minutes.meeting.book)


def _attended(place: Attendance, floor: Floor) -> str:
    if place.admitted_at:
        return "Present" if place.status == Status.PRESENT and place in floor.invited else "Present for part"
    if place.status in (Status.EXCUSED, Status.ABSENT):
        return place.get_status_display()
    return "Did not sit" if place in floor.invited else "No longer serving"
