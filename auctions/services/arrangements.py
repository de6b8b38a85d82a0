"""What firms settle before any default: opting in to hedging, and letting a client bid."""

from django.db import transaction
from django.urls import reverse

from auctions.models import UNFINISHED, Arrangement, Auction
from auctions.services import duties
from core import audit, live, notices
from core.errors import Conflict, Forbidden, NotFound
from core.locks import lock
from core.models import Book
from members import audience
from members.models import Firm, Group, Person, Role
from members.rules.segments import EVERY_GROUP, group_of


def require_manager(actor: Person) -> Firm:
    if actor.firm is None or not actor.has(Role.MANAGER):
        raise Forbidden("Only a firm's own manager can settle this.")
    return actor.firm


def is_licensed(firm: Firm, group: Group) -> bool:
    """For the group or any of its segments. A client goes by its member's licences."""
    return any(group_of(scope) in (EVERY_GROUP, group.code) for scope in (firm.clears_through or firm).licences)


def opt_in(*, actor: Person, group: Group, hedges: bool = True) -> None:
    """Into the group's hedging auctions, or out again. Auctions that are already published stay as they are."""
    _arrange(actor, require_manager(actor), group, "hedges", hedges)


def consent(*, actor: Person, client: Firm, group: Group, given: bool = True) -> None:
    """A member lets its client bid in the group's auctions, and is bound by those bids."""
    if client.clears_through_id != require_manager(actor).pk:
        raise NotFound
    _arrange(actor, client, group, "consented", given)


def undertake(*, actor: Person, group: Group, given: bool = True) -> None:
    """A client undertakes to keep the auction rules."""
    if not (firm := require_manager(actor)).clears_through_id:
        raise Conflict("Only a client gives this undertaking. A member is bound by the rules already.")
    _arrange(actor, firm, group, "undertaken", given)


@transaction.atomic
def settle(
    *,
    actor: Person,
    firm: Firm,
    group: Group,
    hedges: bool | None = None,
    consented: bool | None = None,
    undertaken: bool | None = None,
) -> None:
    """Any of the three at once. `firm` is the actor's own, or for a consent its client."""
    if (hedges, undertaken) != (None, None) and firm != require_manager(actor):
        raise Forbidden("A firm opts in, and gives its undertaking, itself.")
    if hedges is not None:
        opt_in(actor=actor, group=group, hedges=hedges)
    if undertaken is not None:
        undertake(actor=actor, group=group, given=undertaken)
    if consented is not None:
        consent(actor=actor, client=firm, group=group, given=consented)


def require_consent(client: Firm, segment: str) -> None:
    found = Arrangement.objects.filter(firm=client, group=group_of(segment)).first() or Arrangement()
    if not found.consented:
        raise Conflict(f"{client} does not have its member's consent to bid in {group_of(segment)}.")
    if not found.undertaken:
        raise Conflict(f"{client} has not given its undertaking for {group_of(segment)}.")


@transaction.atomic
def _arrange(actor: Person, firm: Firm, group: Group, name: str, value: bool) -> None:
    if value and not is_licensed(firm, group):
        raise Conflict(f"{firm.clears_through or firm} is not licensed for {group.code}.")
    arrangement = lock(Arrangement.objects.get_or_create(firm=firm, group=group)[0])
    if getattr(arrangement, name) == value:
        return
    setattr(arrangement, name, value)
    arrangement.save()
    if arrangement.consented and arrangement.undertaken:
        for auction in Auction.objects.filter(state__in=UNFINISHED, participants__firm=firm.clears_through_id):
            if group_of(auction.segment) == group.code:
                duties.admit(lock(auction), firm)
    audit.record(audit.HOUSE, actor, "arrangement.changed", firm=firm.key, group=group.code, **{name: value})
    live.changed(live.STAFF, live.firm_topic(firm.pk))
    if firm.clears_through_id:
        book, other = Book.real(), firm.clears_through_id if actor.firm_id == firm.pk else firm.pk
        notices.send(
            [person for person in audience.people_of(book, [other]) if person.has(Role.MANAGER)],
            book=book,
            subject=f"The auction arrangements of {firm} have changed",
            body=f"{actor.name} has changed what is settled for {group.code}.",
            link=reverse("auctions:arrangements"),
        )
