"""A sitting committee with a meeting waiting to be opened, made through the same services as people use."""

from collections.abc import Sequence
from datetime import timedelta
from itertools import count

from django.core.files.uploadedfile import SimpleUploadedFile

from cases.models import Case
from core import clock, pdf
from core.models import Book
from core.rules.money import Amount
from core.tables import write_csv
from dmc import offices, proposal
from dmc.models import Ballot, Meeting, Nomination, Seat, Term
from dmc.models.membership import today
from dmc.rules import criteria, deadlines
from dmc.rules.rotation import FEWEST_ELIGIBLE
from dmc.services import convening, electing, nominating, seats, selecting, terms
from drills.invented import MILLION
from drills.staff import Staff
from members.models import Activity, Firm, Group, Person, Role
from members.services import people

GROUP = "IRS"
SIZE = 3
TERM_BEGAN = timedelta(days=60)
PHASE = timedelta(days=100)


def seat_and_convene(*, officer: Person, chair: Person, others: Sequence[Person] = (), case: Case) -> Meeting:
    """Seat the IRS committee, with `chair` in the chair, and convene it on `case` for now.

    `others` are the other members, at most two and each at a firm of their own; any that are missing are invented.
    The past is played from 160 days ago, on today's figures.
    """
    now, starts_on = clock.now(), today() - TERM_BEGAN
    with clock.at(now - TERM_BEGAN - PHASE):
        _make_up_numbers(officer)
        term = terms.set_up(
            actor=officer,
            name="IRS committee",
            groups=[Group.objects.get(code=GROUP)],
            size=SIZE,
            starts_on=starts_on,
            phase_starts_on=today(),
        )
        members = _members(officer, term, [chair, *others])
        for member in members:
            selecting.volunteer(actor=officer, term=term, firm=Firm.objects.get(people=member), willing=True)
    with clock.at(now - TERM_BEGAN - PHASE + timedelta(days=7)):
        selecting.take_step(actor=officer, term=term, digest=proposal.propose(term).digest)
        for member in members:
            _fill(officer, term.seats.get(firm=member.firm_id), member)
        for office, winner in zip(Ballot.Office.values, members, strict=False):
            for voter in members[: SIZE // 2 + 1]:
                electing.vote(actor=voter, term=term, office=office, candidate=offices.members(term).get(person=winner))
    terms.advance_all()
    with clock.at(now - deadlines.MEETING_NOTICE):
        return convening.convene(
            actor=officer,
            committee=term.committee,
            case=case,
            starts_at=now,
            place="Room 4 at the clearing house, with a video link",
            agenda="1. The portfolio and its risk.\n2. Hedges.\n3. The units and the window of the auction.",
            hedges="Receive fixed on EUR 300 million for ten years, and pay fixed on EUR 120 million for thirty.",
        )


def _make_up_numbers(officer: Person) -> None:
    """A small demo has too few eligible firms. These trade only sterling swaps, so no euro auction asks them to bid."""
    missing = FEWEST_ELIGIBLE - proposal.eligible(proposal.current_figures([GROUP])).count()
    if missing <= 0:
        return
    book, names = Book.real(), ("Quince Bank", "Rowan Markets", "Sorrel Capital", "Tansy Securities")[:missing]
    known = Activity.objects.filter(book=book).values_list("firm__key", "segment", "trades", "margin", "notional")
    rows: list[list[str | int | Amount]] = [
        [key, *segment.partition("/")[::2], trades, Amount(margin, book.currency), Amount(notional, book.currency)]
        for key, segment, trades, margin, notional in known
    ]
    rows += [
        [name, GROUP, "GBP", 60, Amount(20 * MILLION, book.currency), Amount(900 * MILLION, book.currency)]
        for name in names
    ]
    files = {
        "members": write_csv(["member"], [[name] for name in names]),
        "activity": write_csv(["member", "group", "bucket", "trades", "margin", "notional"], rows),
    }
    Staff(book, officer, officer).load(files)


def _members(officer: Person, term: Term, given: list[Person]) -> list[Person]:
    spare = proposal.eligible(proposal.figures_of(term)).exclude(people__in=given)[: SIZE - len(given)]
    return [*given, *(_invent(officer, firm, "member") for firm in spare)]


def _fill(officer: Person, seat: Seat, member: Person) -> None:
    seats.record_agreement(actor=officer, seat=seat, signed_by="The firm's general counsel")
    seats.name_compliance_officer(actor=officer, seat=seat, person=_invent(officer, seat.firm, "compliance"))
    for role, person in zip(Nomination.Role.values, (member, _invent(officer, seat.firm, "deputy")), strict=True):
        cv = pdf.render(f"CV of {person}", ["An invented career of twelve years in swaps."], book=Book.real())
        nomination = nominating.nominate(
            actor=officer,
            seat=seat,
            person=person,
            role=role,
            phone="+44 20 7946 0900",
            address=f"{seat.firm}, London",
            cv=SimpleUploadedFile("cv.pdf", cv),
            met=criteria.MEMBER,
            evidence="Has traded swaps for twelve years.",
        )
        nominating.accept(actor=officer, nomination=nomination)
        nominating.give_undertaking(actor=person, nomination=nomination)


def _invent(officer: Person, firm: Firm, kind: str) -> Person:
    number = next(n for n in count(1) if not Person.objects.filter(username=f"{kind}{n}").exists())
    details = people.Details(f"{kind}{number}", f"Demo {kind.title()} {number}", f"{kind}{number}@firm.example")
    return people.add_to_firm(actor=officer, firm=firm, details=details, roles=[Role.VIEWER])
