"""Accepting a result binds the winner, fixes the grades and carries the proceeds into the loss."""

from collections import Counter
from fractions import Fraction

from auctions import roster
from auctions.models import Auction, State
from auctions.services import lifecycle
from cases.services import losses
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict
from core.locks import lock
from core.models import Book, House, Proposal
from core.rules.chain import digest
from core.rules.money import Amount, parse
from members.access import require_officer
from members.models import Person
from members.services import proposals


def propose(*, actor: Person, auction: Auction) -> Proposal:
    require_officer(actor)
    arguments = {"auction": str(auction.pk)}
    return proposals.propose(actor=actor, book=auction.case.book, act=ACCEPT, subject=auction.pk, arguments=arguments)


def _describe(book: Book, arguments: Arguments) -> Summary:
    auction = Auction.objects.get(pk=arguments["auction"])
    losses.lock_open(auction.case)
    auction = lock(auction)
    if auction.state != State.CLOSED:
        raise Conflict(f"The auction is {auction.state}. Only a closed one has a result to accept.")
    output, names = auction.results.latest().output, dict(auction.participants.values_list("firm__key", "firm__name"))
    proceeds = parse(output["proceeds"], auction.currency)
    grades = Counter(each["grade"].replace("_", "-") for each in output["members"].values() if each["grade"])
    penalties = sum(parse(each["penalty"], book.currency) for each in output["members"].values())
    facts = [
        ("Winner", "; ".join(names[fill["member"]] for fill in output["fills"]) or "None: nobody bid"),
        (f"The clearing house {'pays' if proceeds < 0 else 'receives'}", str(Amount(abs(proceeds), auction.currency))),
        ("Grades", ", ".join(f"{count} {grade}" for grade, count in sorted(grades.items())) or "None"),
        ("Penalties before offset", str(Amount(penalties, book.currency))),
    ]
    if missed := auction.refused_bids.filter(in_time=True).values_list("firm__name", flat=True):
        facts.append(("Warning", f"A timely bid missed the unsealing, and is not in the result: {'; '.join(missed)}"))
    return Summary(
        title=f"Accept the result of {auction.title}",
        facts=facts,
        consequence="A winning bid becomes a contract, the grades count in the waterfall, and each bidder is told "
        "whether it won.",
        chain=auction.chain,
        link=roster.address(auction),
        case=str(auction.case_id),
        basis=digest(output),
    )


def _accept(proposal: Proposal) -> str:
    auction = Auction.objects.get(pk=proposal.arguments["auction"])
    output = auction.results.latest().output
    lifecycle.move(auction, State.ACCEPTED)
    lifecycle.anchor(auction, proposal.proposed_by, "auction.accepted")
    if sold := auction.units - output["unsold"]:
        losses.dispose(
            actor=proposal.proposed_by,
            portfolio=auction.portfolio,
            share=Fraction(sold, auction.units),
            proceeds=Amount(parse(output["proceeds"], auction.currency), auction.currency),
            how=f"Auction {auction.reference}",
            link=roster.address(auction),
        )
    # One wording for all: even who won is not for mail, which passes through other people's servers.
    due = House.get().local(auction.settles_at)
    roster.tell(auction, "The result is in", f"Sign in to see whether your firm won. Settlement is at {due}.")
    return roster.address(auction)


ACCEPT = Act("auctions.accept", _describe, _accept)
