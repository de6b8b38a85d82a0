"""Who gets to see the portfolio and the unsealed bids, the record of it, and the duty to delete."""

from django.db import transaction

from auctions import selectors
from auctions.listings import units
from auctions.models import Auction, Look, Result
from core import audit, clock, live
from core.errors import Conflict, Forbidden
from core.locks import lock
from members.models import Person, Role

PORTFOLIO, RESULT = "portfolio", "result"


def look_at_unit(*, actor: Person, auction: Auction) -> None:
    """Refuse someone who may not see the unit's trades. Each person's first look is audited."""
    _require_access(actor, auction)
    _look(actor, auction, PORTFOLIO, "portfolio.viewed", member=actor.firm and actor.firm.key)


def portfolio_file(*, actor: Person, auction: Auction, extension: str) -> tuple[bytes, str]:
    """The unit's trades and a name for the file. Each download is audited."""
    _require_access(actor, auction)
    audit.record(auction.chain, actor, "portfolio.downloaded", member=actor.firm and actor.firm.key)
    name = auction.case.book.marked(f"portfolio-{auction.reference}.{extension}")
    return units.file(auction, extension), name


def result(*, actor: Person, auction: Auction) -> Result | None:
    """The result, for staff once it is unsealed. Each person's first look at each result is audited."""
    if found := selectors.result(actor, auction):
        _look(actor, auction, f"{RESULT} {found.pk}", "bids.viewed", result=found.pk)
    return found


def who_saw_bids(auction: Auction) -> list[str]:
    return sorted(set(auction.looks.filter(at_what__startswith=RESULT).values_list("person__name", flat=True)))


@transaction.atomic
def certify(*, actor: Person, auction: Auction) -> None:
    """A firm that did not win certifies that it has deleted the portfolio data."""
    if not actor.has(Role.BIDDER, Role.MANAGER):
        raise Forbidden("A bidder or a manager of the firm gives this certificate.")
    auction = lock(auction)
    place = selectors.own_place(actor, auction)
    if place.certified_at:
        return
    if not selectors.must_delete(actor, auction):
        raise Conflict("Only a firm that has not won certifies deletion, once the auction is over.")
    place.certified_at, place.certified_by = clock.now(), actor
    place.save(update_fields=["certified_at", "certified_by"])
    audit.record(auction.chain, actor, "deletion.certified", member=place.firm.key)
    live.changed(live.STAFF, live.firm_topic(place.firm_id))


def _require_access(actor: Person, auction: Auction) -> None:
    if not selectors.may_download(actor, auction):
        raise Conflict("Participants can download the portfolio until the expiry, and winners after acceptance.")


def _look(actor: Person, auction: Auction, at_what: str, action: str, **detail: object) -> None:
    if not auction.looks.filter(person=actor, at_what=at_what).exists():  # a refetch takes no write lock
        with transaction.atomic():
            if Look.objects.get_or_create(auction=auction, person=actor, at_what=at_what)[1]:
                audit.record(auction.chain, actor, action, **detail)
