"""Auctions and their participants as tables."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from django.urls import reverse

from auctions import roster, selectors
from auctions.models import DECIDED, Auction, Participant, State
from core.listing import Badge, Cell, Link, Table
from core.rules.money import Amount, weight_text
from members.models import Firm, Person

STATE_TONES = {State.OPEN: "live", State.CLOSED: "warn", State.ACCEPTED: "good", State.SETTLED: "good"}


def state_badge(auction: Auction) -> Badge:
    if auction.is_closing:
        return Badge("Closing", "warn")
    return Badge(auction.get_state_display(), STATE_TONES.get(State(auction.state), "plain"))


def link(auction: Auction) -> Link:
    return Link(auction.case.book.marked(auction.reference), roster.address(auction))


def short_format(auction: Auction) -> str:
    return auction.kind.label.partition(",")[0] + ", last look" * auction.is_last_look


def auctions(found: Iterable[Auction], *, empty: str) -> Table:
    rows: list[list[Cell]] = [
        [link(each), each.segment, short_format(each), state_badge(each), each.commences_at, each.expires_at]
        for each in found
    ]
    return Table("auctions", ["Auction", "Segment", "Format", "State", "Commencement", "Expiry"], rows, empty=empty)


def quality(auction: Auction) -> str:
    """A hedge's quality is the fall in margin."""
    before, after = auction.margin_before, auction.margin_after
    if before is None or after is None:
        return "Not measured yet"
    share = f" ({weight_text(Fraction(100 * abs(before - after), before), 1)}%)" if before else ""
    return f"Margin {'falls' if after <= before else 'RISES'} by {Amount(abs(before - after), auction.currency)}{share}"


def hedges(found: Iterable[Auction]) -> Table:
    def amount(minor: int | None, auction: Auction) -> Cell:
        return None if minor is None else Amount(minor, auction.currency)

    rows: list[list[Cell]] = [
        [link(each), each.segment, amount(each.margin_before, each), amount(each.margin_after, each), quality(each)]
        for each in found
        if each.is_hedging and each.state in DECIDED
    ]
    return Table("hedging-auctions", ["Auction", "Segment", "Margin before", "Margin after", "Quality"], rows)


def duty(participant: Participant) -> Badge:
    if participant.suspension and participant.invited:
        return Badge("Suspended", "bad")
    if participant.minimum:
        return Badge("Must bid", "live")
    if participant.mandatory:
        return Badge("Released", "warn")
    return Badge("May bid", "good") if participant.invited else Badge("Not invited")


def proposed(actor: Person, auction: Auction) -> Table:
    """Who must bid and why, each with the way to what it will see and to what staff can decide about it."""
    sized = not auction.is_single
    rows: list[list[Cell]] = [
        [
            each.firm.name,
            duty(each),
            *[each.minimum] * sized,
            " ".join(filter(None, (each.why, each.decision, each.suspension))),
            Link("Preview", reverse("auctions:preview", args=[auction.pk, each.firm_id])) if each.invited else "",
            Link("Change", reverse("auctions:participant", args=[auction.pk, each.firm_id])),
        ]
        for each in selectors.participants(actor, auction)
    ]
    header = ["Member", "Duty", *["Minimum"] * sized, "Why", "Its view", "Decisions"]
    return Table("participants", header, rows, empty="There is no surviving member.")


def contact(firm: Firm) -> str:
    return ", ".join(filter(None, (firm.contact, firm.phone, firm.email))) or "None on file"


def progress(auction: Auction, standings: Sequence[roster.Standing], name: str = "progress") -> Table:
    """Who has bid, and whom to call. Those still short of their minimum come first."""

    def status(each: roster.Standing) -> Badge:
        if not each.covered:
            return Badge("No bid yet", "warn" if each.short else "plain")
        return Badge(f"{each.short:,} short", "warn") if each.short else Badge("Has bid", "good")

    sized = not auction.is_single
    rows: list[list[Cell]] = [
        [
            Link(each.participant.firm.name, reverse("members:firm", args=[each.participant.firm_id])),
            duty(each.participant),
            *[each.minimum, each.covered] * sized,
            status(each),
            each.last_bid_at,
            contact(each.participant.firm),
        ]
        for each in sorted(standings, key=lambda each: (not each.short, bool(each.covered)))
    ]
    header = ["Member", "Duty", *["Minimum", "Units bid"] * sized, "Bid", "Received", "Contact"]
    return Table(name, header, rows, empty="Everyone has met their minimum.")


def certificates(auction: Auction, winners: set[str]) -> Table:
    """The invitees that won nothing, and whether each has certified that it deleted the portfolio data."""
    rows: list[list[Cell]] = [
        [
            each.firm.name,
            Badge("Certified", "good") if each.certified_at else Badge("Outstanding", "warn"),
            each.certified_at,
            each.certified_by.name if each.certified_by else contact(each.firm),
        ]
        for each in roster.invited(auction).select_related("certified_by")
        if each.firm.key not in winners
    ]
    return Table("certificates", ["Firm", "Deletion", "At", "By, or whom to ask"], rows, empty="Every invitee won.")
