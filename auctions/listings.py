"""Auctions as tables."""

from collections.abc import Iterable
from fractions import Fraction

from django.urls import reverse

from auctions import roster, selectors
from auctions.models import Auction, Participant, Result, State
from auctions.rules.auction import Grade
from auctions.services.unsealing import line_id
from core.listing import Badge, Cell, Exact, Link, Table
from core.rules.money import Amount, parse
from members.models import Person

STATE_TONES = {State.OPEN: "live", State.CLOSED: "warn", State.ACCEPTED: "good", State.SETTLED: "good"}
GRADE_TONES = {Grade.WINNER: "good", Grade.MEDIUM: "warn", Grade.INSUFFICIENT: "bad", Grade.NON_BIDDER: "bad"}


def state_badge(auction: Auction) -> Badge:
    if auction.is_closing:
        return Badge("Closing", "warn")
    return Badge(auction.get_state_display(), STATE_TONES.get(State(auction.state), "plain"))


def auctions(found: Iterable[Auction], *, empty: str) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(each.case.book.marked(each.reference), roster.address(each)),
            each.segment,
            state_badge(each),
            each.commences_at,
            each.expires_at,
        ]
        for each in found
    ]
    return Table("auctions", ["Auction", "Segment", "State", "Commencement", "Expiry"], rows, empty=empty)


def duty(participant: Participant) -> Badge:
    if participant.minimum:
        return Badge("Must bid", "live")
    if participant.mandatory:
        return Badge("Released", "warn")
    return Badge("May bid", "good") if participant.invited else Badge("Not invited")


def proposed(actor: Person, auction: Auction) -> Table:
    """Who must bid and why, with what an officer can do about each."""

    def action(each: Participant) -> Cell:
        if not actor.is_officer or auction.state != State.DRAFT:
            return ""
        verb = "restore" if each.decision else "release" if each.mandatory else "invite"
        return Link(verb.capitalize(), reverse(f"auctions:{verb}", args=[auction.pk, each.firm_id]))

    rows = [
        [each.firm.name, duty(each), f"{each.why} {each.decision}".strip(), action(each)]
        for each in selectors.participants(actor, auction)
    ]
    return Table("participants", ["Member", "Duty", "Why", "Change"], rows, empty="There is no surviving member.")


def progress(actor: Person, auction: Auction) -> Table:
    """Who has bid, and whom to call. Those still to bid come first."""
    received = {seen.bid.firm_id: seen.bid.received_at for seen in selectors.bids(actor, auction)}
    invitees = sorted(roster.invitees(auction), key=lambda each: (each.firm_id in received, not each.minimum))
    rows: list[list[Cell]] = [
        [
            Link(each.firm.name, reverse("members:firm", args=[each.firm_id])),
            duty(each),
            Badge("Has bid", "good") if each.firm_id in received else Badge("No bid yet", "warn"),
            received.get(each.firm_id),
            ", ".join(filter(None, (each.firm.contact, each.firm.phone, each.firm.email))),
        ]
        for each in invitees
    ]
    return Table("progress", ["Member", "Duty", "Bid", "Received", "Contact"], rows)


def ranking(actor: Person, auction: Auction, result: Result) -> Table:
    """The bids, best first, and then the invitees without one."""
    output, currency = result.output, result.output["clearing_currency"]
    names = dict(auction.participants.values_list("firm__key", "firm__name"))
    received = {line_id(seen.bid.pk, 0): seen.bid.received_at for seen in selectors.bids(actor, auction)}

    def graded(member: str) -> list[Cell]:
        outcome = output["members"][member]
        grade = Grade(outcome["grade"] or Grade.WINNER) if outcome["grade"] or outcome["won"] else None
        return [
            Badge(grade.replace("_", "-").capitalize(), GRADE_TONES.get(grade, "plain")) if grade else "Not graded",
            Fraction(outcome["exact_weights"]["junior"]),
            Amount(parse(outcome["penalty"], currency), currency),
        ]

    rows: list[list[Cell]] = [
        [
            rank,
            names[line["member"]],
            Amount(parse(line["price"], auction.currency), auction.currency),
            Exact(received[line["line"]]),
            *graded(line["member"]),
        ]
        for rank, line in enumerate(output["ranking"], 1)
    ]
    silent = sorted(member for member, outcome in output["members"].items() if outcome["best_bid"] is None)
    rows += [[None, names[member], None, None, *graded(member)] for member in silent]
    return Table("ranking", ["Rank", "Member", "Bid", "Received", "Grade", "Juniorised", "Penalty"], rows)
