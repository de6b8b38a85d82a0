"""The demo: a finished drill to look through, and a live case to bid in. All its firms are invented."""

from datetime import timedelta
from itertools import cycle
from random import Random

from django.contrib.auth.hashers import make_password

from cases.services.declaring import Valuation
from collateral.rules.pool import WITH_EXCESS
from core import clock
from core.models import Book, Notice
from drills import committee, invented, library
from drills.invented import MILLION
from drills.rules.bidders import Style
from drills.rules.scenario import Client
from drills.services import unattended
from drills.services.starting import Seat, Setup
from drills.staff import Staff
from members.access import DEMO_PASSWORD
from members.models import Firm, Person, Role
from members.services import figures, installation, people

PASSWORD = DEMO_PASSWORD
DEFAULTER = "Wormwood Trading"
RESOURCES = {
    "skin": 20 * MILLION,
    "second_skin": 10 * MILLION,
    "further_dedicated": 40 * MILLION,
    "remaining_funds": 150 * MILLION,
}
CLIENTS = [
    Client(name, "IRS/EUR", margin * MILLION, ported=False)
    for name, margin in (("Heron Pension", 30), ("Ibis Fund", 10), ("Jay Insurance", 20))
]
PAST_STYLES = (
    *(Style.CAUTIOUS, Style.COMPETITIVE, Style.COMPETITIVE, Style.CARELESS),
    *(Style.COMPETITIVE, Style.ABSENT, Style.CAUTIOUS, Style.LATE),
)
PAST_PLAYERS = 16
# Roughly what is left to do between fixing the expiry and serving.
PUBLISHING = timedelta(milliseconds=500)


def usernames() -> str:
    bidders = Person.objects.filter(username__startswith="bidder").count()
    return "officer, approver, auditor, chair, bidder1" + (f" to bidder{bidders}" if bidders > 1 else "")


def install() -> Staff:
    """An empty house with the demo's staff."""
    officer, approver = installation.install(
        name="Example Clearing",
        currency="EUR",
        time_zone="Europe/Berlin",
        officer=_details("officer", "Demo Officer"),
        approver=_details("approver", "Demo Approver"),
        demo=True,
    )
    people.create(actor=officer, firm=None, details=_details("auditor", "Demo Auditor"), roles=[Role.AUDITOR])
    Person.objects.update(password=make_password(PASSWORD))
    return Staff(Book.real(), officer, approver)


def seed(*, bidders: int, window: timedelta) -> None:
    random, today, names = Random(1), clock.now(), invented.firm_names(bidders)
    with clock.at(today - timedelta(days=200)):
        staff = install()
        staff.load(invented.standing_files([*names, DEFAULTER], random))
        figures.set_resources(actor=staff.officer, book=staff.book, amounts=RESOURCES)
        firms = {firm.key: firm for firm in Firm.objects.all()}
        traders = [
            _add(staff, firms[name], f"bidder{number}", f"Demo Bidder {number}", Role.BIDDER, Role.MANAGER)
            for number, name in enumerate(names, 1)
        ]
        chair = _add(staff, firms[names[0]], "chair", "Demo Chair", Role.VIEWER)

    seats = list(map(Seat, (firms[name] for name in names[:PAST_PLAYERS]), cycle(PAST_STYLES), traders))
    morning = (today - timedelta(days=40)).replace(hour=7, minute=0, second=0, microsecond=0)
    unattended.play(
        actor=staff.officer, setup=Setup(source=library.ready("swaps"), members=8, seats=seats), start=morning
    )

    with clock.at(today - timedelta(hours=3)):
        staff.open_pool(firms[names[0]], WITH_EXCESS, invented.client_files(CLIENTS, "EUR", backup=""))
        case = staff.declare(
            firms[DEFAULTER],
            reason="It missed the morning's margin call. The board terminated its membership.",
            collateral=45 * MILLION,
            portfolio=invented.portfolio_file(["IRS/EUR"], random),
            valuations={"IRS/EUR": Valuation("EUR", -15 * MILLION, 40 * MILLION)},
        )
    committee.seat_and_convene(officer=staff.officer, chair=chair, case=case)
    Notice.objects.update(read_at=today, mailed_at=today)
    # Hashing is slow on purpose, so all share the one hash.
    Person.objects.filter(simulated=False).update(password=Person.objects.get(pk=staff.officer.pk).password)

    departure = "Markets were moving. The committee is convened, and has yet to meet."
    staff.publish(staff.draft(case, "IRS/EUR", expires_at=clock.now() + window + PUBLISHING, departure=departure))
    Notice.objects.filter(person__firm=None).update(read_at=today)


def _details(username: str, name: str) -> people.Details:
    return people.Details(username, name, f"{username}@firm.example")


def _add(staff: Staff, firm: Firm, username: str, name: str, *roles: Role) -> Person:
    return people.add_to_firm(actor=staff.officer, firm=firm, details=_details(username, name), roles=roles)
