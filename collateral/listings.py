"""A pool's figures as tables."""

from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Count, Q, QuerySet
from django.urls import reverse

from collateral import accounts
from collateral.cover import Cover
from collateral.models import Call, Client, DayRun, Pool, Report, Withdrawal
from collateral.rules.day import FALL, DayPlan
from core.listing import Badge, Cell, Link, Table
from core.models import Account, Entry
from core.rules.money import Amount

RECENT = 250
ENTRIES = 5000
TONES = {"open": "bad", "met": "good", "waiting": "warn", "approved": "good", "rejected": "bad", "defaulted": "bad"}
ACCOUNTS = {
    "value": "Segregated value",
    "assumed": "Assumed allocation",
    "buffer": "Buffer, free",
    "encumbered": "Buffer, encumbered",
    "unallocated": "Unallocated excess",
    "deficit": "Fall in value",
}


def amounts(currency: str, *minors: int) -> list[Cell]:
    return [Amount(minor, currency) for minor in minors]


def with_total(name: str, header: Sequence[str], rows: Sequence[Sequence[Cell]], *, empty: str = "None.") -> Table:
    """A table whose columns of amounts, each in one currency, are added up."""
    total: list[Cell] = ["Total"]
    for column in list(zip(*rows, strict=True))[1:]:
        found = [cell for cell in column if isinstance(cell, Amount)]
        total.append(Amount(sum(cell.minor for cell in found), found[0].currency) if found else "")
    return Table(name, header, rows, empty=empty, total=total if len(rows) > 1 else None)


def _state(row: Call | Withdrawal) -> Badge:
    return Badge(row.get_state_display(), TONES.get(row.state, "plain"))


def verdict(report: Report) -> Badge:
    return Badge("Accepted", "good") if report.accepted else Badge("Rejected", "bad")


def pools(found: QuerySet[Pool]) -> Table:
    called = {call.pool_id: call.due for call in Call.objects.filter(state=Call.State.OPEN).defer("owed")}
    rows: list[list[Cell]] = [
        [
            Link(f"{pool.firm.name} (drill: {pool.book.name})" if pool.book.is_drill else pool.firm.name, pool.address),
            pool.get_model_display(),
            pool.size,
            Amount(pool.held, pool.currency),
            Amount(called[pool.pk], pool.currency) if pool.pk in called else None,
        ]
        for pool in found.annotate(size=Count("clients", filter=Q(clients__state=Client.State.ACTIVE)))
    ]
    header = ["Member", "Model", "Clients", "Collateral held", "Called, not yet paid"]
    return Table("pools", header, rows, empty="There is no pool yet.")


def clients(pool: Pool, covers: Sequence[Cover]) -> Table:
    named = any(each.client.name != each.client.key for each in covers)
    rows = [
        [
            each.client.key,
            *([each.client.name] if named else []),
            each.badge,
            *amounts(pool.currency, each.client.margin, each.value),
            *(amounts(pool.currency, each.assumed) if pool.has_excess else []),
            *amounts(pool.currency, each.client.variation),
            each.client.backup.name if each.client.backup else None,
        ]
        for each in covers
    ]
    who, assumed = ["Client", "Name"] if named else ["Client"], ["Assumed allocation"] if pool.has_excess else []
    header = [*who, "Cover", "Margin", "Segregated value", *assumed, "Variation margin owed", "Back-up"]
    return with_total("clients", header, rows, empty="No clients. The clearing house loads them from a file.")


def positions(client: Client) -> Table:
    found = list(client.positions.all())
    extra = list(dict.fromkeys(name for position in found for name, _ in position.extra))
    rows = [
        [
            *(each.reference, each.segment, each.product, each.side, Decimal(each.quantity)),
            *amounts(each.currency, each.value, each.margin),
            *map(dict(each.extra).get, extra),
        ]
        for each in found
    ]
    header = ["Trade", "Segment", "Product", "Side", "Quantity", "Value at last settlement", "Margin", *extra]
    return Table("positions", header, rows, empty="It has no trades.")


def calls(pool: Pool) -> Table:
    rows = [
        [
            Link(call.at, reverse("collateral:call", args=[call.pk])),
            "End of day" if call.run_id else "Intraday",
            _state(call),
            *amounts(pool.currency, call.amount, call.paid),
        ]
        for call in pool.calls.defer("owed").order_by("-at")[:RECENT]
    ]
    return Table("calls", ["Issued", "Kind", "State", "Called", "Paid"], rows, empty="No call so far.")


def owed(call: Call) -> Table:
    rows = [
        ["A fall in the collateral's value" if client == FALL else client, Amount(amount, call.pool.currency)]
        for client, amount in sorted(call.owed.items())
    ]
    return with_total("owed", ["For", "Unpaid"], rows, empty="Nothing is unpaid.")


def runs(pool: Pool) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(run.day, reverse("collateral:run", args=[run.pk])),
            Amount(run.called, pool.currency),
            None if run.returned is None else Amount(run.returned, pool.currency),
        ]
        for run in pool.runs.defer("plan", "variation").order_by("-day")[:RECENT]
    ]
    return Table("days", ["Day", "Called", "Returned"], rows, empty="No day has been run.")


def day(run: DayRun) -> Table:
    plan = DayPlan(**run.plan)
    columns = (plan.from_buffer, plan.called, plan.surplus, run.variation)
    rows = [
        [client or "A fall in value", *amounts(run.pool.currency, *(column.get(client, 0) for column in columns))]
        for client in sorted(set().union(*columns))
    ]
    header = ["Client", "From the buffer", "Called", "Surplus released", "Variation margin owed"]
    return with_total("day", header, rows, empty="No client had a shortfall, a surplus to release or variation margin.")


def reports(pool: Pool) -> Table:
    rows: list[list[Cell]] = [
        [Link(each.at, reverse("collateral:report", args=[each.pk])), each.name, each.by.name, verdict(each)]
        for each in pool.reports.select_related("by").defer("allocated", "reasons").order_by("-at")[:RECENT]
    ]
    return Table("reports", ["Sent", "Report", "By", "Answer"], rows, empty="No report so far.")


def allocated(values: dict[str, int], currency: str) -> Table:
    rows = [[name, *amounts(currency, value)] for name, value in sorted(values.items())]
    return with_total("values", ["Client", "Value"], rows)


def withdrawals(pool: Pool) -> Table:
    rows: list[list[Cell]] = [
        [each.at, each.by.name, Amount(each.amount, pool.currency), _state(each), each.reason]
        for each in pool.withdrawals.select_related("by").order_by("-at")[:RECENT]
    ]
    return Table("withdrawals", ["Asked", "By", "Amount", "State", "Reason"], rows, empty="None has been asked for.")


def elections(pool: Pool) -> Table:
    rows: list[list[Cell]] = [
        [each.at, each.get_model_display(), Amount(each.tolerance, pool.currency), each.notice, each.by.name]
        for each in pool.elections.select_related("by").order_by("-id")
    ]
    return Table("models", ["From", "Model", "Tolerance", "Notice", "Recorded by"], rows)


def entries(pool: Pool) -> Table:
    def named(account: Account) -> str:
        if account.kind not in accounts.LEDGER_KINDS:
            return "Outside the pool"
        label = ACCOUNTS[account.kind.removeprefix(accounts.PREFIX)]
        return f"{label}: {account.part}" if account.part else label

    own = Account.objects.filter(book=pool.book, kind__in=accounts.LEDGER_KINDS, holder=pool.firm.key)
    found = Entry.objects.filter(Q(source__in=own) | Q(target__in=own)).select_related("source", "target")
    rows: list[list[Cell]] = [
        [entry.at, entry.memo, named(entry.source), named(entry.target), Amount(entry.amount, pool.currency)]
        for entry in found.order_by("-id")[:ENTRIES]
    ]
    return Table("entries", ["Booked", "Why", "From", "To", "Amount"], rows, empty="Nothing has been booked.")
