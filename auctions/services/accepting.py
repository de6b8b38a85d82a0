"""Accepting a result binds the winners, fixes the grades and carries the proceeds into the loss."""

import logging
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import Any

from django.db import transaction

from auctions import cautions, holdings, roster
from auctions.models import Auction, State
from auctions.rules import units
from auctions.services import lifecycle, proposing, unsealing
from cases.models import LossLine
from cases.services import losses
from core import audit, clock, live
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book, House, Proposal
from core.rules.money import Amount, parse
from members.access import require_officer
from members.models import Person

logger = logging.getLogger(__name__)


def propose(*, actor: Person, auction: Auction, at_stated_time: bool = False) -> Proposal:
    """It takes effect on approval, or with `at_stated_time` not before the acceptance time in the terms."""
    require_officer(actor)
    with transaction.atomic():
        auction = lock(auction)
        if auction.state == State.CLOSED and unsealing.is_stale(auction):
            unsealing.rework(auction, actor, "A participant has defaulted")
    return proposing.propose(actor, auction, ACCEPT, at_stated_time=at_stated_time)


def accept_due() -> None:
    """Carry out the acceptances that were approved ahead of their time."""
    for held in Auction.objects.filter(state=State.CLOSED, acceptance__isnull=False, accepts_at__lte=clock.now()):
        try:
            _accept_held(held)
        except Exception:  # one auction's fault must not hold up the others
            logger.exception("Auction %s could not be accepted.", held.reference)


def pass_on(auction: Auction, actor: Person, *, count: int, proceeds: int, how: str) -> None:
    """Units leave the book. With the first of them, the remainder becomes a portfolio of its own."""
    unit, portfolio = auction.unit, auction.portfolio
    if unit.remainder and portfolio.held == Fraction(auction.unit_share) * auction.units:
        holdings.book(portfolio, units.read_positions(unit.remainder), unit.columns, apart=True)
    losses.dispose(
        actor=actor,
        portfolio=portfolio,
        share=Fraction(auction.unit_share) * count,
        proceeds=Amount(proceeds, auction.currency),
        how=how,
        link=roster.address(auction),
    )


@transaction.atomic
def _accept_held(auction: Auction) -> None:
    losses.lock_open(auction.case)
    auction = lock(auction)
    if auction.state != State.CLOSED or auction.acceptance is None:
        return
    try:
        _check(auction)
    except Refused as refusal:
        Auction.objects.filter(pk=auction.pk).update(acceptance=None)
        audit.record(auction.chain, None, "acceptance.lapsed", reason=refusal.message)
        roster.tell_officers(auction, "Not accepted", f"The approved acceptance has lapsed. {refusal.message}")
        live.changed(live.STAFF)
    else:
        _take_effect(auction, auction.acceptance.proposed_by)


def _check(auction: Auction) -> None:
    if auction.state != State.CLOSED:
        raise Conflict(f"The auction is {auction.state}. Only a closed one has a result to accept.")
    if unsealing.is_stale(auction):
        raise Conflict("A participant has defaulted since the unsealing. Propose the acceptance again.")
    sold = auction.units - auction.results.latest().output["unsold"]
    if Fraction(auction.unit_share) * sold > auction.portfolio.held:
        raise Conflict(f"The clearing house no longer holds that much of {auction.segment}.")


def _describe(book: Book, arguments: Arguments) -> Summary:
    auction = Auction.objects.get(pk=arguments["auction"])
    losses.lock_open(auction.case)
    auction = lock(auction)
    _check(auction)
    result = auction.results.latest()
    facts = _facts(auction, result.output, book) + [("Warning", each) for each in cautions.before_accepting(auction)]
    if arguments.get("at_stated_time"):
        facts.append(("Takes effect", f"Not before {House.get().local(auction.accepts_at)}"))
    consequence = (
        "A winning bid becomes a contract, the grades count in the waterfall, and each bidder is told whether it won."
    )
    title = f"Accept the result of {auction.title}"
    return proposing.summary(auction, title, facts, consequence, basis=[result.pk, result.output])


def _facts(auction: Auction, output: dict[str, Any], book: Book) -> list[tuple[str, str]]:
    names, members = dict(auction.participants.values_list("firm__key", "firm__name")), output["members"]
    proceeds = parse(output["proceeds"], auction.currency)
    winners = [
        names[key] + ("" if auction.is_single else f" ({each['won']:,})")
        for key, each in members.items()
        if each["won"]
    ]
    if auction.is_single:
        grades = Counter(each["grade"].replace("_", "-") for each in members.values() if each["grade"])
        graded = [("Grades", ", ".join(f"{count} {grade}" for grade, count in sorted(grades.items())) or "None")]
    else:
        short = sorted(f"{names[key]} ({each['missed']:,})" for key, each in members.items() if each["missed"])
        graded = [
            ("Units unsold", f"{output['unsold']:,} of {auction.units:,}"),
            ("Invalid lines", f"{len(output['invalid']):,}"),
            ("Missed their minimum", "; ".join(short) or "Nobody"),
        ]
    penalties = Amount(sum(parse(each["penalty"], book.currency) for each in members.values()), book.currency)
    return [
        ("Winner" + "s" * (len(winners) > 1), "; ".join(sorted(winners)) or "None: nobody made a valid bid"),
        (f"The clearing house {'pays' if proceeds < 0 else 'receives'}", str(Amount(abs(proceeds), auction.currency))),
        *graded,
        ("Penalties before offset" if auction.is_single else "Fines", str(penalties)),
    ]


def _accept(proposal: Proposal) -> str:
    auction = Auction.objects.get(pk=proposal.arguments["auction"])
    if proposal.arguments.get("at_stated_time") and clock.now() < auction.accepts_at:
        Auction.objects.filter(pk=auction.pk).update(acceptance=proposal)
    else:
        _take_effect(auction, proposal.proposed_by)
    return roster.address(auction)


def _take_effect(auction: Auction, actor: Person) -> None:
    output = auction.results.latest().output
    lifecycle.move(auction, State.ACCEPTED)
    lifecycle.anchor(auction, actor, "auction.accepted")
    if sold := auction.units - output["unsold"]:
        proceeds = parse(output["proceeds"], auction.currency)
        if auction.is_hedging:
            _enter_hedge(auction, actor, sold, proceeds)
        else:
            pass_on(auction, actor, count=sold, proceeds=proceeds, how=f"Auction {auction.reference}")
    # One wording for all: even who won is not for mail, which passes through other people's servers.
    body = (
        f"Sign in to see whether your firm won. Settlement is at {House.get().local(auction.settles_at)}. "
        "A winner finds its confirmation there; any other firm deletes the portfolio data, and certifies that."
    )
    roster.tell(auction, "The result is in", body, firms=roster.invited(auction).values_list("firm", flat=True))


def _enter_hedge(auction: Auction, actor: Person, sold: int, proceeds: int) -> None:
    """Its price goes into the loss. Its trades join the portfolio, so their value comes back when that is sold."""
    portfolio, unit = auction.portfolio, auction.unit
    entered = [
        replace(each, reference=f"{auction.reference}/{each.reference}")
        for each in units.scaled(units.inverse(units.read_positions(unit.trades)), sold)
    ]
    fits = portfolio.held == 1 and set(unit.columns) <= set(portfolio.extra_columns)
    if portfolio.held == 1 and not fits:  # the portfolio has no column for these cells
        entered = [replace(each, product=_in_full(each, unit.columns)) for each in entered]
    holdings.book(portfolio, entered, unit.columns, apart=portfolio.held != 1)
    losses.record(
        actor=actor,
        case=auction.case,
        segment=auction.segment,
        account=portfolio.account,
        kind=LossLine.Kind.HEDGE,
        description=f"Hedging auction {auction.reference}",
        amount=Amount(-proceeds, auction.currency),
        link=roster.address(auction),
    )


def _in_full(position: units.Position, columns: list[str]) -> str:
    cells = [f"{name} {cell}" for name, cell in zip(columns, position.extra, strict=True) if cell]
    return ", ".join([position.product, *cells])[:200]


ACCEPT = Act("auctions.accept", _describe, _accept)
