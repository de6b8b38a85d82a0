"""What a case has cost, and what has left its book."""

from collections.abc import Mapping
from fractions import Fraction

from django.db import transaction

from cases.models import CLIENTS, HOUSE, Case, Disposal, LossLine, Portfolio
from core import audit, clock, live
from core.errors import Conflict, Refused
from core.locks import lock
from core.rules.chain import digest
from core.rules.money import Amount, plain
from members.access import require_officer
from members.models import Person

ENTERED_BY_STAFF = (LossLine.Kind.UNPAID, LossLine.Kind.COST, LossLine.Kind.CORRECTION)


def lock_open(case: Case) -> Case:
    case = lock(case)
    if case.closed_at:
        raise Conflict("This case is closed: its loss allocation is final.")
    return case


def record(
    *,
    actor: Person | None,
    case: Case,
    segment: str,
    kind: str,
    description: str,
    amount: Amount,
    account: str = "",
    link: str = "",
) -> LossLine:
    """Add a line to a segment's loss. The caller has checked the actor and holds the case's lock."""
    line = LossLine.objects.create(
        case=case,
        segment=segment,
        account=account,
        kind=kind,
        description=description[:300],
        link=link,
        currency=amount.currency,
        original=amount.minor,
        amount=case.convert(*amount),
    )
    converted = plain(line.amount, case.currency)
    audit.record(case.chain, actor, "loss.recorded", segment=segment, kind=str(kind), amount=converted, of=description)
    live.changed(live.STAFF)
    return line


def record_unpaid(*, case: Case, description: str, amounts: Mapping[tuple[str, str], int]) -> None:
    """A line for each account and segment, in the clearing currency. The caller holds the case's lock."""
    common = {"case": case, "kind": LossLine.Kind.UNPAID, "description": description, "currency": case.currency}
    lines = [
        LossLine(account=account, segment=segment, original=amount, amount=amount, **common)
        for (account, segment), amount in sorted(amounts.items())
        if amount
    ]
    if LossLine.objects.bulk_create(lines, batch_size=2000):
        listed = [[line.account, line.segment, plain(line.amount, case.currency)] for line in lines]
        total = plain(sum(amounts.values()), case.currency)
        audit.record(case.chain, None, "loss.recorded_by_account", amount=total, of=description, sha256=digest(listed))


def segments(case: Case) -> list[str]:
    """Where staff can enter a loss: where the defaulter had trades, or anywhere if it had none of its own."""
    found = set(case.portfolios.values_list("segment", flat=True))
    if not case.portfolios.filter(account=HOUSE).exists():
        found |= set(case.figures.values_list("segment", flat=True))
    return sorted(found)


@transaction.atomic
def enter(
    *, actor: Person, case: Case, segment: str, kind: str, description: str, amount: int, account: str = HOUSE
) -> LossLine:
    """An officer adds a cost, an unpaid amount or a correction, in the clearing currency."""
    require_officer(actor)
    case = lock_open(case)
    if kind not in ENTERED_BY_STAFF:
        raise Refused(f"Choose one of {', '.join(ENTERED_BY_STAFF)}.", field="kind")
    if segment not in segments(case):
        raise Refused(f"The defaulter had no trades in {segment}.", field="segment")
    if account != HOUSE and not (account == CLIENTS and case.portfolios.filter(segment=segment, account=CLIENTS)):
        raise Refused(f"No clients were closed out in {segment}, so this is the house's.", field="account")
    if amount == 0 or (amount < 0 and kind != LossLine.Kind.CORRECTION):
        raise Refused("Give an amount above zero. Only a correction can lower the loss.", field="amount")
    return record(
        actor=actor,
        case=case,
        segment=segment,
        account=account,
        kind=kind,
        description=description,
        amount=Amount(amount, case.currency),
    )


def dispose(*, actor: Person, portfolio: Portfolio, share: Fraction, proceeds: Amount, how: str, link: str) -> None:
    """Part of a portfolio went to someone else, for `proceeds`. The caller holds the case's lock."""
    if not 0 < share <= Portfolio.objects.get(pk=portfolio.pk).held:
        raise Conflict(f"The clearing house no longer holds that much of {portfolio.segment}.")
    Disposal.objects.create(portfolio=portfolio, share=str(share), how=how)
    record(
        actor=actor,
        case=portfolio.case,
        segment=portfolio.segment,
        account=portfolio.account,
        kind=LossLine.Kind.PROCEEDS,
        description=how,
        amount=Amount(-proceeds.minor, proceeds.currency),
        link=link,
    )


def close(case: Case) -> None:
    """Part of making the allocation final."""
    Case.objects.filter(pk=case.pk).update(closed_at=clock.now())
