from collections.abc import Iterator

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone

from cases import selectors as case_selectors
from cases.models import Case
from collateral import selectors, settlement
from collateral.models import PENDING, Call, Client, Pool, Porting, Transfer, Withdrawal
from collateral.rules.pool import WITH_EXCESS
from collateral.services import days, excess
from core import clock
from core.models import House
from core.rules.money import Amount
from core.todo import Todo
from members.models import Person, Role


def todos(actor: Person) -> list[Todo]:
    defaults = Case.objects.filter(book=OuterRef("book"), defaulter=OuterRef("firm"))
    pools = selectors.pools(actor).filter(book__autopilot=False)
    trading = pools.exclude(Exists(defaults))
    if actor.is_staff:
        return [*_in_default(actor, pools), *_withdrawals(actor, trading), *_calls(actor, trading)]
    return [*_offers(actor), *_calls(actor, trading), *_own_pool(actor, trading)]


def _in_default(actor: Person, pools: QuerySet[Pool]) -> Iterator[Todo]:
    with_pool = Exists(pools.filter(book=OuterRef("book"), firm=OuterRef("defaulter")))
    for case in case_selectors.cases(actor).filter(with_pool, closed_at=None, porting__ended_at=None):
        url = reverse("collateral:board", args=[case.pk])
        if porting := Porting.objects.filter(case=case).first():
            remaining = porting.pool.clients.filter(state=Client.State.ACTIVE).count()
            pending = porting.transfers.filter(state__in=PENDING)
            unoffered, accepted = remaining - pending.count(), pending.filter(state=Transfer.State.ACCEPTED).count()
            title, action, due = f"Port the clients of {case.defaulter}", "Open the board", porting.ends_at
            detail = f"Without a receiver: {unoffered:,}. On offer: {remaining - unoffered - accepted:,}."
            detail += f" Waiting for the trustee: {accepted:,}." if porting.insolvency else ""
            waiting = not (actor.is_officer and (unoffered or accepted))
            yield Todo(title, action, url, detail, due, case.book, case.pk, waiting)
        elif settlement.pool_of(case):
            title, detail = f"Announce the porting period of {case.defaulter}", "Its clients can move to other members."
            yield Todo(title, "Announce", url, detail, None, case.book, case.pk, not actor.is_officer)


def _withdrawals(actor: Person, pools: QuerySet[Pool]) -> Iterator[Todo]:
    waiting = Withdrawal.objects.filter(pool__in=pools, state=Withdrawal.State.WAITING)
    for each in waiting.select_related("pool__book", "pool__firm") if actor.has(*excess.DECIDERS) else ():
        pool = each.pool
        detail = f"It asks for {Amount(each.amount, pool.currency)} of unallocated excess."
        yield Todo(f"Decide on a withdrawal by {pool.firm}", "Review", pool.address, detail, book=pool.book)


def _calls(actor: Person, pools: QuerySet[Pool]) -> Iterator[Todo]:
    open_calls = Call.objects.filter(pool__in=pools, state=Call.State.OPEN).defer("owed")
    for call in open_calls.select_related("pool__book", "pool__firm"):
        pool, url = call.pool, reverse("collateral:call", args=[call.pk])
        title = f"A call on the client pool of {pool.firm} is unpaid" if actor.is_staff else "Meet a margin call"
        detail = f"{Amount(call.due, pool.currency)} is due."
        yield Todo(title, "View call", url, detail, book=pool.book, waiting=not actor.has(Role.MANAGER))


def _own_pool(actor: Person, pools: QuerySet[Pool]) -> Iterator[Todo]:
    waiting = not actor.has(Role.MANAGER)
    for pool in pools:
        if pool.grace_until:
            title, detail = "Cover your clients' shortfalls", "They exceed your buffer, and will be called."
            yield Todo(title, "View pool", pool.address, detail, pool.grace_until, pool.book, waiting=waiting)
        if pool.model == WITH_EXCESS and not waiting and not pool.book.is_drill:
            with timezone.override(House.get().zone):
                sent = pool.reports.filter(accepted=True, at__date=days.today()).exists()
            if not sent:
                url = reverse("collateral:upload_report", args=[pool.pk])
                yield Todo("Send today's collateral value report", "Send report", url, "None is accepted yet today.")


def _offers(actor: Person) -> Iterator[Todo]:
    offered = selectors.transfers(actor).filter(state=Transfer.State.OFFERED, porting__ends_at__gt=clock.now())
    counts = dict(offered.order_by().values_list("porting").annotate(Count("id")))
    for porting in Porting.objects.filter(pk__in=counts).select_related("case__book"):
        yield Todo(
            f"Accept or decline clients in case {porting.case.reference}",
            "Review clients",
            reverse("collateral:offers"),
            f"Offered to your firm: {counts[porting.pk]:,}.",
            porting.ends_at,
            porting.case.book,
            waiting=not actor.has(Role.MANAGER),
        )
