"""When the porting period ends, the clients that remain are closed out."""

from collections import Counter, defaultdict
from collections.abc import Collection
from decimal import Decimal
from uuid import UUID

from django.urls import reverse

from cases import claim
from cases.models import Case
from cases.services import declaring, losses
from cases.services.declaring import Valuation
from collateral.models import PENDING, Client, Porting, Position, Transfer
from core import audit, clock, live, notices
from core.rules.money import convert
from core.tables import Row
from members import audience
from members.models import Person, Role


def offers_address() -> str:
    return reverse("collateral:offers")


def tell(porting: Porting, receivers: Collection[UUID], subject: str, body: str) -> None:
    """One wording for all, which names no client."""
    book = porting.case.book
    subject = f"{subject} in case {porting.case.reference}"
    notices.send(audience.people_of(book, receivers), book=book, subject=subject, body=body, link=offers_address())
    live.changed(*map(live.firm_topic, receivers))


def tell_staff(porting: Porting, subject: str, body: str) -> None:
    subject = f"{subject} in case {porting.case.reference}"
    notices.send(audience.staff(Role.OFFICER), book=porting.case.book, subject=subject, body=body, link=porting.address)


def end(porting: Porting, actor: Person | None, why: str) -> None:
    """The caller holds the locks of the book and the case."""
    case, remaining = porting.case, porting.pool.clients.filter(state=Client.State.ACTIVE)
    by_segment: dict[str, list[Position]] = defaultdict(list)
    # By reference, so that the order of a portfolio's trades shows bidders nothing of whose they were.
    for position in Position.objects.filter(client__in=remaining).select_related("client").order_by("reference", "id"):
        by_segment[position.segment].append(position)
    margins: dict[str, dict[str, int]] = defaultdict(dict)
    for segment, positions in sorted(by_segment.items()):
        for client, margin in _join(case, segment, positions).items():
            margins[client][segment] = margin
    anywhere = {losses.segments(case)[0]: 0}  # for a client that owes variation margin but has no trade left
    unpaid = {
        (client, segment): part
        for client, variation in remaining.exclude(variation=0).values_list("key", "variation")
        for segment, part in claim.share(variation, margins.get(client, anywhere)).items()
    }
    losses.record_unpaid(case=case, description="Unsettled variation margin", amounts=unpaid)
    closed_out = remaining.update(state=Client.State.CLOSED_OUT)

    pending = porting.transfers.filter(state__in=PENDING)
    receivers = set(pending.values_list("receiver", flat=True))
    pending.update(state=Transfer.State.LAPSED)
    porting.ended_at, porting.ending = clock.now(), why
    porting.save(update_fields=["ended_at", "ending"])
    audit.record(case.chain, actor, "porting.ended", why=why, closed_out=closed_out)
    tell(porting, receivers, "The porting period has ended", "Open offers have lapsed. Delete those clients' data.")
    tell_staff(porting, "The porting period has ended", f"Clients closed out: {closed_out:,}.")
    live.changed(live.STAFF)


def _join(case: Case, segment: str, positions: list[Position]) -> dict[str, int]:
    """Make them one portfolio. Returns each client's margin in it, in the clearing currency."""
    currency = positions[0].currency
    values: Counter[str] = Counter()
    margins: Counter[str] = Counter()
    rows = []
    for number, each in enumerate(positions, 1):
        values[each.client.key] += each.value
        margins[each.client.key] += each.margin
        cells = {"trade": each.reference, "product": each.product, "side": each.side, "currency": currency}
        rows.append(Row(number, cells | {"quantity": Decimal(each.quantity)}, dict(each.extra)))
    declaring.add_clients_portfolio(
        case=case,
        segment=segment,
        stakes={client: Valuation(currency, values[client], margins[client]) for client in margins},
        rows=rows,
        extra_columns=list(dict.fromkeys(name for row in rows for name in row.extra)),
    )
    rate = case.rate(currency)
    return {key: convert(margin, source=currency, target=case.currency, rate=rate) for key, margin in margins.items()}
