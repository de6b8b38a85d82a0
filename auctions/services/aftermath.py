"""After acceptance: voluntary take-up of unsold units, the claim for the loss on them, and a hedge's quality."""

from dataclasses import replace
from fractions import Fraction

from django.db import transaction

from auctions import roster
from auctions.models import DECIDED, UNFINISHED, Auction, TakeUp
from auctions.rules import auction as rules
from auctions.rules.documents import read_auction
from auctions.rules.formats import decide
from auctions.services import accepting, bidding, lifecycle, proposing, unsealing
from cases.services.losses import lock_open
from core import audit, live
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book, Proposal
from core.rules.money import Amount, plain
from members.access import require_officer
from members.models import Firm, Person


def left_unsold(auction: Auction) -> int:
    """The units of an accepted two-way auction that nobody has won or taken up."""
    if auction.state not in DECIDED or auction.kind is not rules.Format.TWO_WAY:
        return 0
    unsold = auction.results.values_list("output__unsold", flat=True).latest()
    return unsold - sum(auction.take_ups.values_list("units", flat=True))


def may_take_up(auction: Auction, member: Firm) -> int:
    """How many units would lower the member's share of a residual claim."""
    if not left_unsold(auction) or auction.case.closed_at:
        return 0
    missed = auction.results.latest().output["members"].get(member.key, {}).get("missed", 0)
    return max(missed - sum(auction.take_ups.filter(firm=member).values_list("units", flat=True)), 0)


@transaction.atomic
def offer_take_up(*, actor: Person, auction: Auction, units: int) -> None:
    """A member that missed its minimum asks to take units. Staff agree the price with it, and record the trade."""
    bidder = bidding.require_bidder(actor, auction)
    if bidder.client or not (most := may_take_up(auction, bidder.member)):
        raise Conflict("Your firm has no missed units to take up.")
    if not 0 < units <= most:
        raise Refused(f"Give 1 to {most:,} units.", field="units")
    auction.participants.filter(firm=bidder.member).update(offered_units=units)
    live.changed(live.STAFF, live.firm_topic(bidder.member.pk))
    audit.record(auction.chain, actor, "take_up.offered", member=bidder.member.key, units=units)
    body = (
        f"{bidder.member} offers to take up {units:,} unsold units. Agree the price with {actor.name}, and record it."
    )
    roster.tell_officers(auction, "A member offers to take up units", body)


def propose_take_up(*, actor: Person, auction: Auction, member: Firm, units: int, price: int | None) -> Proposal:
    """`price` is per unit as shown. It is None if the member took the units in an independent sale, booked there."""
    return proposing.propose(actor, auction, TAKE_UP, member=member.key, units=units, price=price)


def propose_residual_loss(*, actor: Person, auction: Auction, amount: int, reason: str) -> Proposal:
    """The loss on the unsold units, in the clearing currency, is claimed from those who missed their minimum."""
    return proposing.propose(actor, auction, CLAIM, amount=amount, reason=reason)


@transaction.atomic
def record_quality(*, actor: Person, auction: Auction, margin_before: int, margin_after: int) -> None:
    """The portfolio's margin without and with the hedge, as the risk system gives them."""
    require_officer(actor)
    lock_open(auction.case)
    if not auction.is_hedging:
        raise Conflict("Only a hedging auction has a quality.")
    margins = {"margin_before": margin_before, "margin_after": margin_after}
    for name, margin in margins.items():
        if margin < 0:
            raise Refused("A margin cannot be negative.", field=name)
    Auction.objects.filter(pk=lock(auction).pk).update(**margins)
    written = {name: plain(margin, auction.currency) for name, margin in margins.items()}
    audit.record(auction.chain, actor, "hedge.measured", **written)
    live.changed(live.STAFF)


def _lock(arguments: Arguments) -> tuple[Auction, rules.Auction]:
    auction = Auction.objects.get(pk=arguments["auction"])
    lock_open(auction.case)
    auction = lock(auction)
    if not left_unsold(auction):
        raise Conflict("This applies only to an accepted two-way auction with units left unsold.")
    return auction, read_auction(auction.results.latest().input)


def _describe_take_up(book: Book, arguments: Arguments) -> Summary:
    auction, given = _lock(arguments)
    units, price, most = arguments["units"], arguments["price"], left_unsold(auction)
    if all(each.member != arguments["member"] for each in given.participants):
        raise Refused("This member did not take part in the auction.", field="member")
    if price is not None:
        if rival := auction.portfolio.auctions.filter(state__in=UNFINISHED).first():
            raise Conflict(f"The unsold units are in {rival.title}. Finish or cancel that one first.")
        if auction.followers.filter(state__in=DECIDED).exclude(unit_share=auction.unit_share).exists():
            raise Conflict("The unsold units have since been divided anew, so they can no longer be taken up.")
        later = auction.portfolio.auctions.filter(state__in=DECIDED, created_at__gt=auction.created_at)
        if auction.portfolio.held == 1 and later.filter(format=rules.Format.HEDGING).exists():
            raise Conflict("The portfolio has been hedged since, so these are no longer its units.")
        most = min(most, auction.portfolio.held // Fraction(auction.unit_share))
    if not 0 < units <= most:
        raise Refused(f"Give at least 1 unit. The units left are {most:,}.", field="units")
    member = Firm.objects.get(key=arguments["member"])
    facts = [
        ("Member", member.name),
        ("Units", f"{units:,}, which the clearing house {auction.side}s"),
        ("Price of a unit", "Booked by an independent sale" if price is None else str(Amount(price, auction.currency))),
    ]
    consequence = "The units pass to the member, and lower its share of any residual claim. A fine stays as it is."
    return proposing.summary(auction, f"Record a take-up in {auction.title}", facts, consequence, basis=most)


def _take_up(proposal: Proposal) -> str:
    auction, given = _lock(proposal.arguments)
    key, units, price = (proposal.arguments[name] for name in ("member", "units", "price"))
    member, actor = Firm.objects.get(key=key), proposal.proposed_by
    TakeUp.objects.create(auction=auction, firm=member, units=units, price=price)
    auction.participants.filter(firm=member).update(offered_units=0)
    if price is not None:
        how = f"Take-up after auction {auction.reference}"
        accepting.pass_on(auction, actor, count=units, proceeds=auction.sign * price * units, how=how)
    participants = tuple(
        replace(each, taken_up=each.taken_up + units) if each.member == key else each for each in given.participants
    )
    stored = unsealing.store(auction, replace(given, participants=participants), f"{member} took up {units:,} units")
    lifecycle.anchor(auction, actor, "auction.taken_up", member=key, units=units, **stored)
    roster.tell(auction, "Take-up recorded", "Sign in to see your firm's confirmation.", firms=[member.pk])
    live.changed(live.firm_topic(member.pk))
    return roster.address(auction)


def _describe_claim(book: Book, arguments: Arguments) -> Summary:
    auction, given = _lock(arguments)
    if arguments["amount"] < 0:
        raise Refused("A gain on the unsold units is not claimed. Give 0 or more.", field="amount")
    names = dict(auction.participants.values_list("firm__key", "firm__name"))
    outcomes = decide(replace(given, residual_loss=arguments["amount"])).members
    claims = [
        (names[key], str(Amount(each.residual_claim, book.currency)))
        for key, each in outcomes.items()
        if each.residual_claim
    ]
    if arguments["amount"] and not claims:
        raise Conflict("No member has missed units that it has not taken up, so there is nobody to claim from.")
    facts = [("Loss on unsold units", str(Amount(arguments["amount"], book.currency))), ("Basis", arguments["reason"])]
    title = f"Claim the loss on the unsold units of {auction.title}"
    consequence = "Each member named owes its claim instead of its fine. It replaces any earlier claim."
    return proposing.summary(auction, title, facts + claims, consequence, basis=auction.results.latest().pk)


def _claim(proposal: Proposal) -> str:
    auction, given = _lock(proposal.arguments)
    changed = replace(given, residual_loss=proposal.arguments["amount"])
    stored = unsealing.store(auction, changed, f"The loss on unsold units was set: {proposal.arguments['reason']}")
    lifecycle.anchor(auction, proposal.proposed_by, "auction.residual_claimed", **stored)
    owing = [key for key, each in decide(changed).members.items() if each.residual_claim]
    body = "A part of the loss on the unsold units is claimed from your firm. The amount will be on its statement."
    roster.tell(auction, "Residual claim", body, firms=Firm.objects.filter(key__in=owing).values_list("pk", flat=True))
    return roster.address(auction)


TAKE_UP = Act("auctions.take_up", _describe_take_up, _take_up)
CLAIM = Act("auctions.claim", _describe_claim, _claim)
