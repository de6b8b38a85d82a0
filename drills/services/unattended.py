"""Playing a drill from start to end at once, on a clock of its own that starts in the past."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from django.db import transaction

from auctions.services import lifecycle
from core import clock
from core.errors import Conflict
from drills.models import Drill
from drills.services import rivals, script, starting
from members.models import Person

WINDOW = timedelta(hours=1)
BETWEEN_AUCTIONS = timedelta(minutes=15)


@transaction.atomic
def play(
    *, actor: Person, setup: starting.Setup, start: datetime, progress: Callable[[str], object] = lambda line: None
) -> Drill:
    """In one transaction: a running server's sweeps would take its past deadlines for missed ones."""
    with clock.at(start):
        drill = starting.start(actor=actor, setup=replace(setup, autopilot=True, window=WINDOW))
    progress(f"{drill.book.name}: {drill.players.count():,} members, seed {drill.seed}")
    while not drill.ended_at:
        if drill.problem or drill.auction is None:
            raise Conflict(f"The scenario cannot be played to its end. {drill.problem}")
        auction = drill.auction
        planned = rivals.planned(drill, auction)
        progress(f"{auction.case.defaulter}: {auction.title}, {len(planned):,} bids")
        for each in planned:
            with clock.at(each.attempt.at):
                rivals.send(auction, each)
        with clock.at(auction.expires_at + timedelta(seconds=5)):
            lifecycle.advance(auction)
        with clock.at(auction.expires_at + BETWEEN_AUCTIONS):
            drill = script.advance(drill)
    if drill.problem:
        raise Conflict(f"The scenario cannot be played to its end. {drill.problem}")
    for auction in [each for case in drill.book.cases.all() for each in case.auctions.all()]:
        with clock.at(auction.settles_at):
            lifecycle.advance(auction)
    progress("The loss is allocated.")
    return drill
