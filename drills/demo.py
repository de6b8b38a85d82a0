"""The demo: a finished case to look through, and a live one to bid in. All its firms are invented."""

from datetime import timedelta
from decimal import Decimal
from itertools import cycle
from random import Random

from django.contrib.auth.hashers import make_password

from auctions.rules.quote import Quote
from auctions.services import bidding, lifecycle
from cases.services.declaring import Valuation
from core import clock
from core.models import Book, Notice
from drills import invented
from drills.invented import MILLION
from drills.staff import Staff
from members.models import Firm, Person, Role
from members.services import figures, installation, people

PASSWORD = "closeout-demo"
PAST_DEFAULTER, LIVE_DEFAULTER = "Thornfield Brothers", "Wormwood Trading"
RESOURCES = {
    "skin": 20 * MILLION,
    "second_skin": 10 * MILLION,
    "further_dedicated": 40 * MILLION,
    "remaining_funds": 150 * MILLION,
}
# How far below the last settlement value each past bid lies, in hundredths of the margin. None is no bid.
PAST_DISCOUNTS = (110, 135, 185, 120, 290, None, 150, 210)
PAST_BIDDERS = 24


def usernames() -> str:
    bidders = Person.objects.filter(username__startswith="bidder").count()
    return "officer, approver, chair, bidder1" + (f" to bidder{bidders}" if bidders > 1 else "")


def seed(*, bidders: int, window: timedelta) -> None:
    random, today = Random(1), clock.now()
    names = invented.firm_names(bidders)
    files = invented.standing_files([*names, LIVE_DEFAULTER, PAST_DEFAULTER], random)
    with clock.at(today - timedelta(days=201)):
        staff, traders = _set_up(names, files)
    _play_past_case(staff, traders, random)
    Notice.objects.update(read_at=today, mailed_at=today)

    with clock.at(today - timedelta(hours=3)):
        # The fund has been made good since.
        staff.load(invented.standing_files([*names, LIVE_DEFAULTER], Random(1)))
        figures.set_resources(actor=staff.officer, book=staff.book, amounts=RESOURCES)
        case = staff.declare(
            Firm.objects.get(key=LIVE_DEFAULTER),
            reason="It missed the morning's margin call. The board terminated its membership.",
            collateral=45 * MILLION,
            portfolio=invented.portfolio_file(["IRS/EUR"], random),
            valuations={"IRS/EUR": Valuation("EUR", -15 * MILLION, 40 * MILLION)},
        )
    staff.publish(staff.draft(case, "IRS/EUR", expires_at=clock.now() + window + _PUBLISHING))
    Notice.objects.filter(person__firm=None).update(read_at=today)


# Roughly what is left to do between fixing the expiry and serving.
_PUBLISHING = timedelta(milliseconds=500)


def _set_up(names: list[str], files: dict[str, bytes]) -> tuple[Staff, list[Person]]:
    def details(username: str, name: str) -> people.Details:
        return people.Details(username, name, f"{username}@firm.example")

    officer, approver = installation.install(
        name="Example Clearing",
        currency="EUR",
        time_zone="Europe/Berlin",
        officer=details("officer", "Demo Officer"),
        approver=details("approver", "Demo Approver"),
        demo=True,
    )
    staff = Staff(Book.real(), officer, approver)
    staff.load(files)
    figures.set_resources(actor=officer, book=staff.book, amounts=RESOURCES)
    firms = {firm.key: firm for firm in Firm.objects.all()}
    traders = [
        people.add_to_firm(
            actor=officer,
            firm=firms[name],
            details=details(f"bidder{number}", f"Demo Bidder {number}"),
            roles=[Role.BIDDER, Role.MANAGER],
        )
        for number, name in enumerate(names, 1)
    ]
    people.add_to_firm(actor=officer, firm=firms[names[0]], details=details("chair", "Demo Chair"), roles=[Role.VIEWER])
    people.add_to_firm(
        actor=officer, firm=firms[LIVE_DEFAULTER], details=details("wormwood", "Demo Defaulter"), roles=[Role.BIDDER]
    )
    Person.objects.update(password=make_password(PASSWORD))  # hashed once: it is slow on purpose
    return staff, traders


def _play_past_case(staff: Staff, traders: list[Person], random: Random) -> None:
    start = (clock.now() - timedelta(days=200)).replace(hour=7, minute=0, second=0, microsecond=0)
    valuations = {
        "FX/EURUSD": Valuation("USD", 6 * MILLION, 12 * MILLION),
        "IRS/EUR": Valuation("EUR", -35 * MILLION, 130 * MILLION),
    }
    with clock.at(start):
        case = staff.declare(
            Firm.objects.get(key=PAST_DEFAULTER),
            reason="It filed for insolvency overnight.",
            collateral=50 * MILLION,
            portfolio=invented.portfolio_file(list(valuations), random),
            valuations=valuations,
            rates={"USD": Decimal("0.92")},
        )
    for hour, (segment, worth) in enumerate(valuations.items(), 1):
        opens = start + timedelta(hours=2 * hour)
        with clock.at(opens):
            auction = staff.publish(staff.draft(case, segment, expires_at=opens + timedelta(hours=1)))
        for trader, discount in zip(traders[:PAST_BIDDERS], cycle(PAST_DISCOUNTS)):
            if discount is not None:
                price = worth.settlement_value - worth.margin * discount // 100 - random.randrange(500) * 1000_00
                with clock.at(opens + timedelta(microseconds=random.randrange(600 * 10**6, 3600 * 10**6))):
                    bidding.place(
                        actor=trader, auction=auction, quotes=[Quote(1, price)], key="1", received_at=clock.now()
                    )
        with clock.at(opens + timedelta(minutes=75)):
            staff.accept(auction)
    with clock.at(start + timedelta(days=2)):
        lifecycle.advance_all()
        staff.finalise(case)
