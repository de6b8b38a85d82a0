"""A demo installation of any size with one open auction, and no past: quicker to make than the demo itself."""

from datetime import timedelta
from random import Random
from unittest.mock import patch

from cases.services.declaring import Valuation
from core import clock
from core.models import Book
from drills import invented
from drills.invented import MILLION
from drills.staff import Staff
from members.models import Firm, Person, Role
from members.services import figures, installation, people

BUCKETS = ("EUR", "USD", "GBP", "CHF", "JPY", "SEK", "NOK", "DKK", "PLN", "CZK")


def open_auction(*, bidders, segments=1, trades=100):
    """Return the staff, the auction, and `bidder1` to `bidderN`, each at a member of its own that must bid."""
    (*names, defaulter), random = invented.firm_names(bidders + 1), Random(1)
    officer, approver = installation.install(
        name="Example Clearing",
        currency="EUR",
        time_zone="Europe/Berlin",
        officer=people.Details("officer", "Officer", "officer@ccp.example"),
        approver=people.Details("approver", "Approver", "approver@ccp.example"),
        demo=True,
    )
    staff = Staff(Book.real(), officer, approver)
    with patch.object(invented, "SEGMENTS", [("IRS", bucket) for bucket in BUCKETS[:segments]]):
        staff.load(invented.standing_files([*names, defaulter], random))
    own = dict.fromkeys(("skin", "second_skin", "further_dedicated", "remaining_funds"), MILLION)
    figures.set_resources(actor=officer, book=staff.book, amounts=own)
    firms = {firm.key: firm for firm in Firm.objects.all()}
    traders = Person.objects.bulk_create(
        Person(
            username=f"bidder{number}",
            name=f"Bidder {number}",
            email=f"bidder{number}@firm.example",
            firm=firms[name],
            roles=[Role.BIDDER, Role.MANAGER],
        )
        for number, name in enumerate(names, 1)
    )
    case = staff.declare(
        firms[defaulter],
        reason="It missed a margin call.",
        collateral=MILLION,
        portfolio=invented.portfolio_file(["IRS/EUR"], random, trades=trades),
        valuations={"IRS/EUR": Valuation("EUR", -MILLION, bidders * 5 * MILLION)},
    )
    return staff, staff.publish(staff.draft(case, "IRS/EUR", expires_at=clock.now() + timedelta(hours=1))), traders
