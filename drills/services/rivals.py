"""Simulated members bid and take on clients, through the same services as people."""

from dataclasses import dataclass
from fractions import Fraction

from django.db import transaction

from auctions import roster
from auctions.models import Auction
from auctions.services import bidding
from collateral.models import Transfer
from collateral.services import transfers
from core import clock
from core.errors import Refused
from core.rules.money import times
from drills import market, simulated
from drills.models import Attempt, Drill, Player
from drills.rules.bidders import Market, Style, Try, tries


@dataclass(frozen=True)
class Planned:
    player: Player
    number: int
    attempt: Try


def planned(drill: Drill, auction: Auction) -> list[Planned]:
    """What the simulated bidders have yet to send to a published auction, in order."""
    known, minimums = _market(drill, auction), dict(roster.invitees(auction).values_list("firm", "minimum"))
    made = set(Attempt.objects.filter(auction=auction).values_list("player", "number"))
    # References are random, so an auction is known by its place in the drill.
    place = Auction.objects.filter(case__book=drill.book, announced_at__lt=auction.announced_at).count()
    found = [
        Planned(player, number, attempt)
        for player in drill.players.exclude(style="").select_related("firm", "actor__firm")
        if player.firm_id in minimums
        for number, attempt in enumerate(
            tries(
                Style(player.style),
                known,
                minimum=minimums[player.firm_id],
                seed=f"{drill.seed} {place} {auction.segment} {player.firm.key}",
            )
        )
        if (player.pk, number) not in made
    ]
    return sorted(found, key=lambda each: each.attempt.at)


def send_due(drill: Drill, auction: Auction) -> None:
    for each in planned(drill, auction):
        if each.attempt.at <= clock.now():
            send(auction, each)


@transaction.atomic
def send(auction: Auction, each: Planned) -> None:
    """It is stamped with its planned time, so that a slow worker changes no result."""
    assert each.player.actor
    refusal = ""
    try:
        bidding.place(
            actor=each.player.actor,
            auction=auction,
            quotes=each.attempt.quotes,
            key=f"simulated-{each.number}",
            received_at=each.attempt.at,
        )
    except Refused as error:
        refusal = error.code
    attempt = Attempt(auction=auction, player=each.player, number=each.number, refusal=refusal)
    Attempt.objects.bulk_create([attempt], ignore_conflicts=True)


def accept_clients(drill: Drill) -> None:
    offered = Transfer.objects.filter(
        porting__case__book=drill.book,
        porting__ends_at__gt=clock.now(),
        state=Transfer.State.OFFERED,
        receiver__invented=True,
    )
    for offer in offered:
        transfers.answer(actor=simulated.staff(drill.book).officer, transfers=[offer], accept=True, note="Simulated")


def _market(drill: Drill, auction: Auction) -> Market:
    assert auction.commences_at
    margin = times(auction.portfolio.margin, Fraction(auction.unit_share))
    return Market(
        units=auction.units,
        fair=market.fair_value_of(drill, auction),
        margin=margin,
        safe_spread=auction.distance if auction.is_hedging else auction.max_spread,
        is_hedging=auction.is_hedging,
        appetite=market.appetite(drill, auction),
        opens=auction.commences_at,
        expires=auction.expires_at,
    )
