"""What members owe on final allocations, and are owed, read from the ledger."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from django.db.models import Sum

from cases.models import Case
from core import ledger
from members import audience, funds
from members.models import Firm
from waterfall import accounts, standing
from waterfall.models import Allocation, Payment, Statement


@dataclass(frozen=True)
class Due:
    firm: Firm
    kind: Payment.Kind
    paid: int
    outstanding: int
    """Negative if the clearing house owes it."""
    due_on: date
    overdue: bool
    in_default: bool


def of(case: Case, *, firm: Firm | None = None) -> list[Due]:
    """Everything that was ever due in a case, settled or not."""
    latest = case.allocations.order_by("number").values_list("pk", flat=True).last()
    if latest is None:
        return []
    only, key = ({"firm": firm}, firm.key) if firm else ({}, None)
    owed: Counter[tuple[str, str]] = Counter()
    for place, balance in ledger.balances(case.book, *accounts.DUE, holder=key).items():
        if place.part == case.reference:
            owed[place.holder, accounts.DUE[place.kind]] = -balance
    for (holder, _), gaps in funds.shortfalls(case.book, key=key).items():
        owed[holder, Payment.Kind.REPLENISHMENT] += gaps.get(case.reference, 0)
    payments = case.payments.filter(**only).order_by().values_list("firm__key", "kind").annotate(Sum("amount"))
    paid = {(holder, kind): int(amount) for holder, kind, amount in payments}
    survivors, today = set(audience.survivors(case.book).values_list("pk", flat=True)), standing.today()
    statements = Statement.objects.filter(allocation=latest, **only).select_related("firm").defer("content")
    found = []
    for each in statements.order_by("firm__name"):
        for kind in Payment.Kind:
            at = each.firm.key, kind
            if owed[at] or paid.get(at):
                day = each.replenish_by if kind == Payment.Kind.REPLENISHMENT else each.pay_by
                late = owed[at] > 0 and today > day
                found.append(Due(each.firm, kind, paid.get(at, 0), owed[at], day, late, each.firm_id not in survivors))
    return found


def claims_to_repay(case: Case) -> int:
    """Residual claims that were paid, and have not yet gone back up the waterfall."""
    paid = case.payments.filter(kind=Payment.Kind.RESIDUAL_CLAIM).aggregate(total=Sum("amount"))["total"] or 0
    repaid = case.allocations.filter(kind=Allocation.Kind.CLAIMS).values_list("proposal__arguments", flat=True)
    return int(paid) - sum(arguments["amount"] for arguments in repaid)
