"""Beginning a sale: asking firms for quotes, or recording a trade that was agreed elsewhere."""

import secrets
from collections.abc import Collection, Sequence
from datetime import datetime

from django.db import transaction

from cases.models import Portfolio
from cases.services import losses
from core import audit, clock, live, sealing
from core.errors import Conflict, Refused
from core.models import House
from core.rules.chain import iso
from members.access import require_officer
from members.models import Person
from sales import eligibility, holdings, lotting, roster
from sales.lotting import Pick
from sales.models import Invitation, Lot, Sale, Stage, Unsealing
from sales.rules import lines
from sales.rules.lots import Basis


@transaction.atomic
def ask(
    *,
    actor: Person,
    portfolio: Portfolio,
    picks: Sequence[Pick] = (),
    members: Collection[str] = (),
    expires_at: datetime,
    accepts_at: datetime,
    notes: str = "",
) -> Sale:
    """Invite members, by key, to quote. No picks means the whole portfolio. Cash equities go to all members."""
    sale = _begin(actor, portfolio)
    portfolio = sale.portfolio
    made, _ = lotting.make(portfolio, picks, outside=False)
    check_times(expires_at, accepts_at)
    possible = {firm.key: firm for firm in eligibility.invitable(portfolio)}
    if strangers := sorted(set(members) - possible.keys()):
        raise Refused(f"{strangers[0]} is not a surviving member that may trade {portfolio.segment}.", field="members")
    invited = sorted(possible if lotting.basis_of(portfolio) == Basis.SHARE else set(members))
    if not invited:
        raise Refused("Choose at least one member to ask.", field="members")
    sale.state, sale.key, sale.open_to_all = Stage.OPEN, sealing.new_key(), len(invited) == len(possible)
    sale.expires_at, sale.accepts_at, sale.notes = expires_at, accepts_at, notes
    _save(actor, sale, made, "sale.opened", invited=invited, expires_at=iso(expires_at))
    Invitation.objects.bulk_create(Invitation(sale=sale, firm=possible[key]) for key in invited)
    roster.tell(
        sale,
        "You are asked to quote",
        f"Quotes are taken until {House.get().local(expires_at)}. Taking part is voluntary. Keep this confidential.",
    )
    return sale


@transaction.atomic
def record_outside(
    *,
    actor: Person,
    portfolio: Portfolio,
    picks: Sequence[Pick],
    counterparty: str,
    traded_at: datetime,
    notes: str = "",
) -> Sale:
    """It then waits for acceptance like any other sale, under the same limit."""
    sale = _begin(actor, portfolio)
    made, prices = lotting.make(sale.portfolio, picks, outside=True)
    if not counterparty.strip():
        raise Refused("Name the firm or the exchange.", field="counterparty")
    if not sale.case.declared_at.replace(microsecond=0) <= traded_at <= clock.now():
        raise Refused("The trade must be between the declaration of the default and now.", field="traded_at")
    sale.state, sale.counterparty, sale.expires_at, sale.notes = Stage.CLOSED, counterparty, traded_at, notes
    written = [lines.write(line) for line in prices]
    _save(actor, sale, made, "sale.recorded", counterparty=counterparty, traded_at=iso(traded_at), lines=written)
    Unsealing.objects.create(sale=sale, lines=written)
    return sale


def check_times(expires_at: datetime, accepts_at: datetime) -> None:
    if expires_at <= clock.now():
        raise Refused("This deadline has already passed.", field="expires_at")
    if accepts_at <= expires_at:
        raise Refused("Quotes must bind beyond the deadline, or none could be accepted.", field="accepts_at")


def _begin(actor: Person, portfolio: Portfolio) -> Sale:
    require_officer(actor)
    case = losses.lock_open(portfolio.case)  # an auction of the same portfolio begins under this lock too
    portfolio = holdings.free(portfolio)
    grounds = eligibility.grounds(portfolio)
    if not (holding := [f"{ground.name}. {ground.why}" for ground in grounds if ground.holds]):
        raise Conflict(f"This portfolio must go to auction. {' '.join(ground.why for ground in grounds)}")
    reference = f"S-{secrets.token_hex(4).upper()}"
    return Sale(
        case=case,
        portfolio=portfolio,
        reference=reference,
        fingerprint=holdings.fingerprint(portfolio),
        grounds="\n".join(holding),
    )


def _save(actor: Person, sale: Sale, made: list[Lot], action: str, **detail: object) -> None:
    sale.save()
    for lot in made:
        lot.sale = sale
    Lot.objects.bulk_create(made)
    facts = {"sale": sale.reference, "segment": sale.portfolio.segment, "lots": len(made), "grounds": sale.grounds}
    audit.record(sale.case.chain, actor, action, **facts, **detail)
    live.changed(live.STAFF)
