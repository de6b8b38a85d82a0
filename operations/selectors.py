"""What staff see of the platform."""

from datetime import timedelta

from django.conf import settings

from core import clock
from core.models import Book, House
from members import audience
from members.access import require_staff
from members.models import Person, Role
from operations import checks, heartbeat, outages
from operations.checks import Check, Finding, Outcome
from operations.models import Spell
from operations.outages import Outage

HISTORY = timedelta(days=30)
NAMED = 5


def readiness(actor: Person) -> list[Outcome]:
    """The platform's checks, and those on how it is set up. Failures come first."""
    require_staff(actor)
    return sorted(checks.run((*checks.CHECKS, *_SET_UP)), key=lambda outcome: outcome.ok)


def processes(actor: Person) -> list[Spell]:
    require_staff(actor)
    return list(heartbeat.alive().order_by("kind", "process"))


def recent_outages(actor: Person) -> list[Outage]:
    require_staff(actor)
    return outages.during(clock.now() - HISTORY, clock.now())[::-1]


def _four_eyes() -> Finding:
    staff = audience.staff(Role.OFFICER, Role.APPROVER)
    officers, approvers = (sum(person.has(role) for person in staff) for role in (Role.OFFICER, Role.APPROVER))
    return bool(officers and approvers) and len(staff) > 1, f"Officers: {officers}. Approvers: {approvers}."


def _bidders() -> Finding:
    members = dict(audience.survivors(Book.real()).values_list("pk", "name"))
    covered = audience.with_bidders()
    without = [name for pk, name in members.items() if pk not in covered]
    if not members:
        return False, "There are no members yet."
    if not without:
        return True, f"Each of the {len(members)} members has someone who may bid."
    more = f" and {len(without) - NAMED} more" if len(without) > NAMED else ""
    return False, f"Nobody may bid for {', '.join(without[:NAMED])}{more}."


def _mail_server() -> Finding:
    if settings.EMAIL_URL:
        return True, "One is set."
    if House.get().is_demo:
        return True, "The demo writes its mail to the data folder."
    return False, "None is set, so mail is only written to the data folder."


def _encryption() -> Finding:
    if House.get().is_demo:
        return True, "The demo serves this computer alone."
    return settings.PUBLIC_URL.startswith("https:"), f"Members are sent to {settings.PUBLIC_URL}."


_SET_UP = (
    Check("staff", "Two people", _four_eyes, "An auction needs an officer and a different approver. Add one."),
    Check("bidders", "Bidders", _bidders, "A member without a bidder cannot meet its duty. Add people under Members."),
    Check("smtp", "Mail server", _mail_server, "Members see notices only when they sign in. Set EMAIL_URL."),
    Check("tls", "Encryption", _encryption, "Bids could be read on their way. Put TLS in front, and set CLOSEOUT_URL."),
)
