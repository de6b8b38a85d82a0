"""The shared cast, with enough firms for a committee.

By volume in IRS: Alder, Birch, Dogwood, Cedar, Fir, Gorse, Hazel. In FX: Alder, Birch, Elm, Fir, Gorse, Hazel.
A seat's people are named after its firm: `alder_member`, `alder_deputy`, `alder_manager`.
"""

from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property

from django.core.files.uploadedfile import SimpleUploadedFile

from cases.services.declaring import Valuation
from core.models import Notice
from dmc import proposal
from dmc.models import Nomination, Seat, Term
from dmc.rules import criteria
from dmc.services import attending, convening, deliberating, electing, nominating, seats, selecting, terms
from members.models import Firm, Group, Person, Role
from tests.support.cast import FILES, PORTFOLIO, millions

MORE = {
    "members": b"member\nFir\nGorse\nHazel\n",
    "activity": FILES["activity"]
    + b"""Fir,IRS,USD,30,1000000,700000000
Gorse,IRS,USD,30,1000000,600000000
Hazel,IRS,USD,30,1000000,500000000
Alder,FX,EURUSD,30,1000000,2000000000
Birch,FX,EURUSD,30,1000000,1000000000
Fir,FX,EURUSD,30,1000000,300000000
Gorse,FX,EURUSD,30,1000000,200000000
Hazel,FX,EURUSD,30,1000000,100000000
""",
}
CV = b"%PDF-1.4\n1 0 obj<<>>endobj\ntrailer<<>>\n%%EOF\n"
AGENDA, HEDGES = "Whether to split the long end", "Receive fixed for ten years"


class World:
    def __init__(self, cast):
        self.cast, self.officer, self.clock = cast, cast.officer, cast.clock
        cast.staff.load(MORE)
        self.firms = {firm.key: firm for firm in Firm.objects.all()}

    def go_to(self, year, month, day):
        self.clock.now = datetime.combine(date(year, month, day), time(9), UTC)

    def who(self, username):
        firm, _, job = username.partition("_")
        role = Role.MANAGER if job == "manager" else Role.BIDDER
        return Person.objects.filter(username=username).first() or self.cast.person(username, firm.title(), role)

    def set_up(self, group="IRS", size=2, starts_on=date(2027, 1, 1)):
        groups = [Group.objects.get(code=group)]
        return terms.set_up(
            actor=self.officer, name=f"{group} committee", groups=groups, size=size, starts_on=starts_on
        )

    def propose(self, term):
        return proposal.propose(Term.objects.get(pk=term.pk))

    def step(self, term):
        selecting.take_step(actor=self.officer, term=term, digest=self.propose(terms.advance(term)).digest)
        term.refresh_from_db()

    def seat(self, key):
        return Seat.objects.filter(firm__key=key).latest("nominate_by")

    def named(self, username):
        return Nomination.objects.filter(person__username=username).latest("number")

    def nominate(self, username, role, cv=CV, seat=None):
        person = self.who(username)
        return nominating.nominate(
            actor=self.officer,
            seat=seat or self.seat(person.firm.key),
            person=person,
            role=role,
            phone="+44 20 7946 0001",
            address="1 Invented Street",
            cv=SimpleUploadedFile("cv.pdf", cv),
            met=criteria.MEMBER,
            evidence="Ten years in swaps.",
        )

    def install(self, username, role):
        nomination = self.nominate(username, role)
        nominating.accept(actor=self.officer, nomination=nomination)
        nominating.give_undertaking(actor=nomination.person, nomination=nomination)
        return nomination

    def seated(self, *keys):
        """An established term, running through 2027, with nobody nominated."""
        term = self.set_up(size=len(keys))
        for key in keys:
            selecting.volunteer(actor=self.officer, term=term, firm=self.firms[key], willing=True)
        self.step(term)
        for key in keys:
            seats.record_agreement(actor=self.officer, seat=self.seat(key), signed_by="Counsel")
        return term

    def sitting(self, *keys):
        """The first firm's member is the chair, and the second's the deputy chair."""
        self.term = self.seated(*keys)
        members = [self.install(f"{key.lower()}_member", "member") for key in keys]
        for key in keys:
            self.install(f"{key.lower()}_deputy", "deputy")
        for office, winner in (("chair", members[0]), ("deputy_chair", members[1])):
            for voter in members[: len(keys) // 2 + 1]:
                electing.vote(actor=voter.person, term=self.term, office=office, candidate=winner)
        self.term.refresh_from_db()
        return self.term

    def convene(self, case, **changes):
        given = {
            "starts_at": self.clock.now + timedelta(hours=2),
            "place": "Room 4",
            "agenda": AGENDA,
            "hedges": HEDGES,
        }
        return convening.convene(actor=self.officer, committee=self.term.committee, case=case, **given | changes)

    @cached_property
    def meeting(self):
        """On Dogwood's default, and due to start now."""
        meeting = self.convene(self.cast.case)
        self.clock.advance(hours=2)
        return meeting

    def arrive(self, *usernames):
        for person in map(self.who, usernames):
            attending.arrive(actor=person, meeting=self.meeting, person=person)

    def excuse(self, username):
        person = self.who(username)
        attending.stay_away(actor=person, meeting=self.meeting, person=person, excuse="On a flight.")

    def open(self, chair, *others):
        self.arrive(*others)
        attending.open_meeting(actor=self.who(chair), meeting=self.meeting)

    def move(self, username, advice=None):
        return deliberating.move(actor=self.who(username), meeting=self.meeting, text="To proceed.", advice=advice)

    def vote(self, motion, **choices):
        for username, choice in choices.items():
            deliberating.vote(actor=self.who(username), motion=motion, choice=choice)
        motion.refresh_from_db()
        return motion.state

    def declare(self, key, staff=None):
        valuations = {"IRS/EUR": Valuation("EUR", 0, millions(10))}
        staff = staff or self.cast.staff
        return staff.declare(
            self.firms[key], reason="Unpaid.", collateral=0, portfolio=PORTFOLIO, valuations=valuations
        )

    def told(self, username):
        return [f"{each.subject}\n{each.body}" for each in Notice.objects.filter(person__username=username)]
