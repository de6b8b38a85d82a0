"""Overruling a safeguard. It takes effect with the next version, whose approver reads the reason."""

from django.db import transaction

from cases.models import Case
from core import audit, live
from core.errors import Conflict, Refused
from core.locks import lock
from members.access import require_officer
from members.models import Person
from waterfall import safeguards, selectors
from waterfall.models import Waiver


@transaction.atomic
def waive(*, actor: Person, case: Case, segment: str, kind: str, reason: str) -> Waiver:
    require_officer(actor)
    case = lock(case)
    if not reason.strip():
        raise Refused("Say why: it goes into the audit log.", field="reason")
    if not case.loss_lines.filter(segment=segment).exists():
        raise Refused(f"The case has no loss or gain in {segment}.", field="segment")
    if segment in safeguards.waived(case, kind):
        raise Conflict(f"This is already overruled in {segment}.")
    if kind == Waiver.Kind.BAR:
        segments = selectors.allocation(actor, case).input["segments"]
        if not any(each["segment"] == segment and each["barred"] for each in segments):
            raise Conflict(f"The members' money is not barred in {segment}.")
        if safeguards.is_absolute(segment):
            raise Conflict(f"{segment} is a segment of bonds, where nobody can overrule the bar.")
    waiver = Waiver.objects.create(case=case, segment=segment, kind=kind, reason=reason, by=actor)
    audit.record(case.chain, actor, "safeguard.overruled", segment=segment, kind=str(kind), reason=reason)
    live.changed(live.STAFF)
    return waiver
