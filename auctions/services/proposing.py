"""What an auction's acts under four eyes have in common."""

from auctions import roster
from auctions.models import Auction
from core.approvals import Act, Summary
from core.models import Proposal
from core.rules.chain import digest
from members.access import require_officer
from members.models import Person
from members.services import proposals


def propose(actor: Person, auction: Auction, act: Act, **arguments: object) -> Proposal:
    require_officer(actor)
    arguments = {"auction": str(auction.pk), **arguments}
    return proposals.propose(actor=actor, book=auction.case.book, act=act, subject=auction.pk, arguments=arguments)


def summary(auction: Auction, title: str, facts: list[tuple[str, str]], consequence: str, *, basis: object) -> Summary:
    return Summary(
        title=title,
        facts=facts,
        consequence=consequence,
        chain=auction.chain,
        link=roster.address(auction),
        case=str(auction.case_id),
        basis=digest(basis),
    )
