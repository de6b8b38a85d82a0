"""The porting period: announced, perhaps extended, and ended by the clock or by the clearing house."""

from datetime import datetime
from fractions import Fraction

from django.db import transaction

from cases.models import Case, Rate
from cases.services import losses
from collateral import accounts, settlement
from collateral.models import PENDING, Call, Client, ExchangeRate, Pool, Porting, Position, Withdrawal
from collateral.rules.default import write_down
from collateral.services import closing_out, guards
from core import audit, clock, live, notices
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book, House, Proposal
from core.rules.chain import digest, iso
from core.rules.money import convert
from members import audience
from members.access import require_officer
from members.models import Person
from members.services import proposals


def gaps(case: Case, pool: Pool) -> list[str]:
    """What would keep the clients from being closed out. The deadline waits for nobody, so this is checked first."""
    found = []
    bare = pool.clients.filter(margin__gt=0, positions=None).order_by("key").values_list("key", flat=True)
    if count := len(bare):
        names = ", ".join(bare[:5]) + (f" and {count - 5:,} more" if count > 5 else "")
        found.append(f"Load the clients' positions. There is margin but no trade for {names}.")
    rates, size = _rates(case), 0
    currencies: dict[str, set[str]] = {}
    stored = Position.objects.filter(client__pool=pool).values_list("segment", "currency", "value", "margin")
    for segment, currency, value, margin in stored:
        currencies.setdefault(segment, set()).add(currency)
        gross, rate = abs(value) + margin, Fraction(rates.get(currency, 1))
        size += max(gross, convert(gross, source=currency, target=case.currency, rate=rate))
    if size >= accounts.limit(case.currency):
        found.append("The positions' values and margins add up to more than can be stored. Check their scale.")
    found += [f"{name} is valued in several currencies. Use one." for name, used in currencies.items() if len(used) > 1]
    missing = set().union(*currencies.values()) - {*rates, case.currency}
    return found + [f"Set a rate for {currency}, in which some trades are valued." for currency in sorted(missing)]


def _rates(case: Case) -> dict[str, str]:
    """A case has one rate for each currency, so one that it has already wins."""
    latest = {code: each.rate for code, each in ExchangeRate.latest_of(case.book).items()}
    return latest | dict(case.rates.values_list("currency", "rate"))


@transaction.atomic
def announce(*, actor: Person, case: Case, insolvency: bool, ends_at: datetime, trustee: str = "") -> Porting:
    require_officer(actor)
    lock(case.book)
    case = losses.lock_open(case)
    if not (pool := settlement.pool_of(case)):
        raise Conflict(f"{case.defaulter} has no clients on record. Open a pool and load them first.")
    if Porting.objects.filter(case=case).exists():
        raise Conflict("The porting period is already announced.")
    if ends_at <= clock.now():
        raise Refused("The end of the period has already passed.", field="ends_at")
    if found := gaps(case, pool):
        raise Conflict(" ".join(found))
    porting = Porting.objects.create(case=case, pool=pool, insolvency=insolvency, trustee=trustee, ends_at=ends_at)
    _freeze(case, pool)
    log(porting, actor, "porting.announced", insolvency=insolvency, trustee=trustee, ends_at=iso(ends_at))
    backups = audience.survivors(case.book).filter(pk__in=pool.clients.values("backup"))
    notices.send(
        audience.people_of(case.book, backups.values_list("pk", flat=True)),
        book=case.book,
        subject=f"A porting period is open in case {case.reference}",
        body=f"Your firm is the back-up member for clients of a member in default, and may be offered them. "
        f"The period ends at {House.get().local(ends_at)}.",
        link=closing_out.offers_address(),
    )
    if not pool.clients.exists():
        closing_out.end(porting, None, "There was no client to port.")
    return porting


def _freeze(case: Case, pool: Pool) -> None:
    used = set(Position.objects.filter(client__pool=pool).values_list("currency", flat=True))
    needed = [Rate(case=case, currency=code, rate=rate) for code, rate in _rates(case).items() if code in used]
    Rate.objects.bulk_create(needed, ignore_conflicts=True)
    pool.calls.filter(state=Call.State.OPEN).update(state=Call.State.DEFAULTED)
    waiting = pool.withdrawals.filter(state=Withdrawal.State.WAITING)
    waiting.update(state=Withdrawal.State.REJECTED, reason="The member is in default.")
    held = accounts.holdings(pool)
    accounts.post(pool, held, write_down(held), memo=f"Frozen in {case.reference}")
    guards.log(pool, None, "pool.frozen", amount=pool.held, case=case.reference)


def log(porting: Porting, actor: Person | None, action: str, **detail: object) -> None:
    audit.record(porting.case.chain, actor, action, **detail)
    live.changed(live.STAFF)


def _lock(porting: Porting) -> Porting:
    lock(porting.case.book)
    lock(porting.case)
    return Porting.objects.select_related("case__book", "pool__book", "pool__firm").get(pk=porting.pk)


def lock_open(porting: Porting) -> Porting:
    """The time is read under the lock that closing out takes, so a client is ported or closed out, never both."""
    porting = _lock(porting)
    if not porting.is_open:
        raise Conflict("The porting period has ended. Clients that were not ported are closed out.", code="too_late")
    return porting


@transaction.atomic
def extend(*, actor: Person, porting: Porting, ends_at: datetime, reason: str) -> None:
    require_officer(actor)
    porting = lock_open(porting)
    if ends_at <= porting.ends_at:
        raise Refused("Give a later time. To end the period early, terminate it.", field="ends_at")
    porting.ends_at = ends_at
    porting.save(update_fields=["ends_at"])
    log(porting, actor, "porting.extended", ends_at=iso(ends_at), reason=reason)
    receivers = set(porting.transfers.filter(state__in=PENDING).values_list("receiver", flat=True))
    closing_out.tell(porting, receivers, "The porting period is extended", f"It ends at {House.get().local(ends_at)}.")


@transaction.atomic
def name_trustee(*, actor: Person, porting: Porting, trustee: str) -> None:
    """A trustee may be appointed after the announcement. The default is an insolvency from then on."""
    require_officer(actor)
    porting = _lock(porting)
    losses.lock_open(porting.case)
    porting.insolvency, porting.trustee = True, trustee
    porting.save(update_fields=["insolvency", "trustee"])
    log(porting, actor, "trustee.named", trustee=trustee)


@transaction.atomic
def end_if_due(porting: Porting) -> None:
    porting = _lock(porting)
    if porting.ended_at is None and not porting.is_open:
        closing_out.end(porting, None, "The period ran out.")


def end_all_due() -> None:
    for porting in Porting.objects.filter(ended_at=None, ends_at__lte=clock.now()):
        end_if_due(porting)


def propose_termination(*, actor: Person, porting: Porting, reason: str) -> Proposal:
    require_officer(actor)
    arguments = {"case": str(porting.case_id), "reason": reason}
    return proposals.propose(
        actor=actor, book=porting.case.book, act=TERMINATE, subject=porting.case_id, arguments=arguments
    )


def _describe(book: Book, arguments: Arguments) -> Summary:
    porting = lock_open(Porting.objects.get(case=arguments["case"]))
    remaining = sorted(porting.pool.clients.filter(state=Client.State.ACTIVE).values_list("key", flat=True))
    return Summary(
        title=f"End the porting period for clients of {porting.pool.firm}",
        facts=[
            ("Reason", arguments["reason"]),
            ("Clients to close out", f"{len(remaining):,}"),
            ("Offers that lapse", f"{porting.transfers.filter(state__in=PENDING).count():,}"),
        ],
        consequence="No more clients can be ported. The rest are closed out, and their trades go up for sale.",
        chain=porting.case.chain,
        link=porting.address,
        case=str(porting.case_id),
        basis=digest(remaining),
    )


def _terminate(proposal: Proposal) -> str:
    porting = Porting.objects.get(case=proposal.arguments["case"])
    closing_out.end(porting, proposal.proposed_by, f"The clearing house terminated it: {proposal.arguments['reason']}")
    return porting.address


TERMINATE = Act("collateral.terminate", _describe, _terminate)
