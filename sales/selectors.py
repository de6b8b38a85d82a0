"""Staff see every sale, but no price before its deadline. A firm sees its own part of those it was asked to."""

from uuid import UUID

from django.db.models import QuerySet

from cases.models import Case
from core.errors import NotFound
from dmc import walls
from members import selectors as member_selectors
from members.models import Default, Person
from sales import sealing
from sales.models import Deal, Hedge, Offer, PendingQuote, Sale, Sheet, Stage, Unsealing
from sales.rules.lots import Line
from sales.services import lifecycle


def sales(actor: Person) -> QuerySet[Sale]:
    found = Sale.objects.select_related("case__book", "portfolio")
    if actor.is_staff:
        return found
    if not actor.firm_id:
        return found.none()
    defaulted_in = Default.objects.filter(firm=actor.firm_id).values("book")
    return found.filter(invitations__firm=actor.firm_id).exclude(case__book__in=defaulted_in)


def sale(actor: Person, sale_id: UUID) -> Sale:
    if found := sales(actor).filter(pk=sale_id).first():
        return found
    raise NotFound


def current(actor: Person, sale_id: UUID) -> Sale:
    """The sale, after any step that is due."""
    return lifecycle.advance(sale(actor, sale_id))


def is_walled(actor: Person, sale: Sale) -> bool:
    """Whoever has seen the committee's papers sees no quote in the case, not even their own firm's."""
    return not actor.is_staff and walls.sees_papers(actor, sale.case)


def offers(actor: Person, sale: Sale) -> list[tuple[Offer, list[Line] | None]]:
    """Each with its lines; or None, for staff while it is sealed."""
    if is_walled(actor, sale):
        return []
    found = sale.offers.select_related("firm", "placed_by")
    found = found if actor.is_staff else found.filter(firm=actor.firm_id)
    may_open = not actor.is_staff or Unsealing.objects.filter(sale=sale).exists()
    return [(offer, sealing.unseal(offer) if may_open else None) for offer in found]


def pending_quotes(actor: Person, sale: Sale) -> list[PendingQuote]:
    """The firm's own, while they can still be confirmed."""
    if not actor.firm_id or not sale.takes_quotes or is_walled(actor, sale):
        return []
    return list(sale.pending_quotes.filter(firm=actor.firm_id).select_related("entered_by"))


def own_offer(actor: Person, sale: Sale, offer_id: UUID) -> Offer:
    found = sale.offers.filter(pk=offer_id, firm=actor.firm_id).first() if actor.firm_id else None
    if found and not is_walled(actor, sale):
        return found
    raise NotFound


def deals(actor: Person, sale: Sale) -> list[Deal]:
    if is_walled(actor, sale):
        return []
    found = sale.deals.select_related("lot")
    return list(found if actor.is_staff else found.filter(firm=actor.firm_id))


def may_see_lots(actor: Person, sale: Sale) -> set[int]:
    """A firm sees the positions until the deadline, and again those that it has won."""
    if actor.is_staff or sale.takes_quotes:
        return set(sale.by_number)
    return {deal.lot.number for deal in deals(actor, sale)}


def sheets(actor: Person) -> QuerySet[Sheet]:
    return Sheet.objects.filter(firm__in=member_selectors.firms(actor)).select_related("firm")


def hedges(actor: Person) -> QuerySet[Hedge]:
    found = Hedge.objects.select_related("portfolio__case__book").prefetch_related("results")
    return found if actor.is_staff else found.none()


def hedge(actor: Person, hedge_id: UUID) -> Hedge:
    if found := hedges(actor).filter(pk=hedge_id).first():
        return found
    raise NotFound


def segments_open_to_all(case: Case) -> set[str]:
    """The segments in which a sale that ran to its deadline asked every member that could trade."""
    asked = case.sales.filter(open_to_all=True, unsealing__isnull=False).exclude(state=Stage.OPEN)
    return set(asked.values_list("portfolio__segment", flat=True))
