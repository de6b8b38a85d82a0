"""A drill's report for staff and a member's scorecard, as sections that a page and a PDF both show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from statistics import median_low
from typing import Any
from uuid import UUID

from django.db.models import Count, F, Max, Q, Sum
from django.urls import reverse

from auctions import roster
from auctions.services import disclosure
from cases.models import Case
from core import pdf
from core.listing import Badge, Cell, Link, Table
from core.models import AuditEntry
from core.rules.money import Amount, parse
from desk import runbook
from drills import scores, selectors
from drills.models import Drill, FollowUp, Player
from drills.scores import Score
from members.access import require_staff
from members.models import Firm, Person
from waterfall import selectors as waterfall
from waterfall.rules.layers import LAYERS, UNCOVERED

MILESTONES = {
    "case.opened": "Default declared",
    "porting.announced": "Porting period announced",
    "porting.ended": "Porting period ended",
    "meeting.convened": "Committee convened",
    "meeting.opened": "Committee met",
    "sale.opened": "Independent sale opened",
    "sale.accepted": "Independent sale accepted",
    "auction.announced": "Terms published",
    "auction.unsealed": "Bids unsealed",
    "auction.reopened": "Auction reopened",
    "auction.cancelled": "Auction cancelled",
    "auction.accepted": "Result accepted",
    "recovery.used": "Recovery tool used",
    "allocation.final": "Loss allocated",
}
BEARERS = {
    "defaulter": "The defaulter",
    "ccp": "The clearing house",
    "contribution": "Members' contributions",
    "assessment": "Assessments on members",
}


@dataclass(frozen=True)
class Section:
    title: str
    table: Table
    intro: str = ""


def about(actor: Person, drill: Drill) -> str:
    """It tells how the drill will go, so members read it only afterwards."""
    return drill.scenario.about if actor.is_staff or drill.ended_at else ""


def as_pdf(actor: Person, drill: Drill, title: str, sections: Iterable[Section]) -> bytes:
    facts: list[tuple[str, Cell]] = [("Started", drill.started_at), ("Ended", drill.ended_at or "Still running")]
    blocks: list[pdf.Block] = [*filter(None, [about(actor, drill)]), pdf.Facts(facts)]
    for section in sections:
        blocks += [pdf.Heading(section.title), *filter(None, [section.intro]), section.table]
    return pdf.render(f"{title}: {drill.book.name}", blocks, book=drill.book)


def for_staff(actor: Person, drill: Drill) -> list[Section]:
    require_staff(actor)
    cases, found = list(drill.book.cases.order_by("declared_at")), scores.of(drill)
    players = list(drill.players.select_related("firm"))
    allocations = [waterfall.allocation(actor, case).output for case in cases]
    unfinished = "" if all(case.closed_at for case in cases) else "As things stand: an allocation is not final."
    costs = [
        Section("Who would have borne the loss", _losses(drill, cases, allocations), unfinished),
        Section("What it would have cost each member", _costs(drill, allocations, players), unfinished),
    ]
    return [
        Section("Against the holding period", _holding(cases), "The time that the margin was sized to cover."),
        Section("Timeline", _timeline(cases)),
        Section("Who took part", _participation(players, found)),
        Section("Invalid and late bids", _faults(players, found)),
        Section("The spread of prices", _prices(actor, drill), "Per unit, on the side that counted."),
        *(costs if any(parse(each["loss"], drill.book.currency) for each in allocations) or not unfinished else []),
        Section("Follow-up actions", _follow_ups(selectors.follow_ups(actor).filter(drill=drill), actor)),
    ]


def scorecard(actor: Person, drill: Drill, firm: Firm) -> list[Section]:
    rows: list[list[Cell]] = [
        [
            Link(score.auction.title, roster.address(score.auction)),
            _verdict(score),
            # A grade tells of the winning price, so it waits for the final allocation, as in a real default.
            _grade(score) if score.auction.case.closed_at else None,
            score.minimum,
            score.covered,
            score.outcome["won"] if score.outcome else None,
            _duration(score.took),
        ]
        for score in scores.of(drill, firm=firm.pk)[firm.pk]
    ]
    header = ["Auction", "Duty", "Grade", "Minimum", "Units bid", "Units won", "First bid after"]
    charges: list[list[Cell]] = []
    for case in drill.book.cases.exclude(closed_at=None).order_by("declared_at"):
        final = case.allocations.latest()
        if own := final.output["members"].get(firm.key):
            reference = (
                case.reference if actor.is_staff else Link(case.reference, reverse("waterfall:charge", args=[final.pk]))
            )
            charges.append([reference, *_charge([own], drill.book.currency)])
    no_charge = (
        "The drill ended before a loss was allocated." if drill.ended_at else "This appears when the loss is allocated."
    )
    return [
        Section("Auctions", Table("auctions", header, rows, empty="None."), GRADES if rows else ""),
        Section("What it would have cost", Table("charges", ["Case", *CHARGE], charges, empty=no_charge)),
        Section("Follow-up actions", _follow_ups(selectors.follow_ups(actor).filter(drill=drill, firm=firm), actor)),
    ]


def open_follow_ups(actor: Person) -> Table:
    found = selectors.follow_ups(actor).filter(done_at=None).order_by(F("due").asc(nulls_last=True), "id")
    rows = [[*_follow_up(each, actor), Link(each.drill.book.name, each.drill.address)] for each in found]
    return Table("follow-ups", [*FOLLOW_UP, "Drill"], rows)


def across_drills(players: Q) -> Table:
    """Each real member's record."""
    played = Player.objects.filter(players, firm__invented=False).exclude(drill__ended_at=None)
    proper = Q(drill__practice_of=None)
    records = played.values_list("firm__name").annotate(
        drills=Count("pk", filter=proper),
        duties=Sum("obliged", filter=proper, default=0),
        duties_met=Sum("met", filter=proper, default=0),
        last=Max("drill__ended_at", filter=proper),
        practices=Count("pk", filter=~proper),
    )
    header = ["Member", "Drills", "Had to bid", "Met its minimum", "Last drill", "Practices"]
    return Table("record", header, list(records.order_by("firm__name")), empty="No drill has ended yet.")


CHARGE = ("Total", "Contribution used", "Assessment", "Penalties and claims")
FOLLOW_UP = ("Action", "For", "Due", "State")
GRADES = (
    "The duty is to bid for the minimum. Grades appear once the loss is allocated. A non-bidder's contribution is used "
    "first, a juniorised one (for a low price or a missed hedge) next, and a seniorised one (for winning a hedge) last."
)


def _charge(charges: Sequence[dict[str, str]], currency: str) -> list[Cell]:
    used, assessed, total = (
        sum(parse(each[name], currency) for each in charges) for name in ("contribution_used", "assessment", "total")
    )
    return [Amount(amount, currency) for amount in (total, used, assessed, total - used - assessed)]


def _duration(span: timedelta | None) -> str | None:
    return None if span is None else str(timedelta(seconds=int(span.total_seconds())))


def _verdict(score: Score) -> Badge:
    if not score.minimum:
        return Badge("None")
    if score.met:
        return Badge("Met", "good")
    return Badge("Not met yet", "warn") if score.auction.is_running else Badge("Missed", "bad")


def _grade(score: Score) -> str | None:
    if not score.outcome or not score.minimum:
        return None
    if score.outcome["grade"]:
        return score.outcome["grade"].replace("_", "-").capitalize()
    names = {"non_bidder": "Non-bidder", "junior": "Juniorised", "senior": "Seniorised"}
    moved = [
        f"{name} {Decimal(score.outcome[key]):.1%}"
        for key, name in names.items()
        if score.outcome["exact_weights"][key] != "0"
    ]
    return ", ".join(moved) or "Standard"


def _holding(cases: Sequence[Case]) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(case.defaulter.name, reverse("desk:case", args=[case.pk])),
            track.segment,
            track.deadline,
            _duration(track.done_at - case.declared_at if track.done_at else None),
            Badge("Over", "bad") if track.overdue else Badge("Within", "good") if track.done_at else track.step,
        ]
        for case in cases
        for track in runbook.tracks(case)
    ]
    return Table("holding", ["Defaulter", "Segment", "The period ends", "Closed out after", "Result"], rows)


def _timeline(cases: Sequence[Case]) -> Table:
    rows: list[list[Cell]] = [
        [
            entry.at,
            _duration(entry.at - case.declared_at),
            case.defaulter.name,
            ": ".join(filter(None, [MILESTONES[entry.action], entry.detail.get("auction"), entry.detail.get("tool")])),
        ]
        for case in cases
        for entry in AuditEntry.objects.filter(chain=case.chain, action__in=MILESTONES).order_by("number")
    ]
    return Table("timeline", ["Time", "Since the default", "Defaulter", "Step"], rows)


def _participation(players: Sequence[Player], found: dict[UUID, list[Score]]) -> Table:
    rows: list[list[Cell]] = []
    for player in players:
        own = found[player.firm_id]
        duties, waits = [each for each in own if each.minimum], [each.took for each in own if each.took is not None]
        name: Cell = player.firm.name
        if not player.firm.invented:
            name = Link(name, reverse("drills:scorecard", args=[player.drill_id, player.firm_id]))
        played_by = f"Simulated: {player.style}" if player.style else "Its own people"
        typical = _duration(median_low(waits) if waits else None)
        rows.append([name, played_by, len(duties), sum(each.met for each in duties), typical])
    return Table("participation", ["Member", "Played by", "Had to bid", "Met its minimum", "Median time to bid"], rows)


def _faults(players: Sequence[Player], found: dict[UUID, list[Score]]) -> Table:
    rows: list[list[Cell]] = [
        [player.firm.name, score.auction.title, what, count]
        for player in players
        for score in found[player.firm_id]
        for what, count in (
            ("Arrived after the expiry", int(score.late)),
            ("Refused as it was sent", score.refused),
            ("Rejected by staff", score.rejected),
            ("Lines too wide or crossed", score.invalid_lines),
        )
        if count
    ]
    return Table("faults", ["Member", "Auction", "What happened", "Count"], rows, empty="None.")


def _prices(actor: Person, drill: Drill) -> Table:
    rows: list[list[Cell]] = []
    for auction in scores.auctions(drill):
        if result := disclosure.result(actor=actor, auction=auction):
            ranked = [
                Amount(parse(line["price"], auction.currency), auction.currency) for line in result.output["ranking"]
            ]
            spread: list[Cell] = [ranked[0], ranked[len(ranked) // 2], ranked[-1]] if ranked else [None] * 3
            rows.append([Link(auction.title, roster.address(auction)), len(ranked), *spread, result.output["unsold"]])
    header = ["Auction", "Valid lines", "Best", "Median", "Worst", "Unsold"]
    return Table("prices", header, rows, empty="No auction has been unsealed yet.")


def _losses(drill: Drill, cases: Sequence[Case], allocations: Sequence[dict[str, Any]]) -> Table:
    currency = drill.book.currency

    def borne(keys: Sequence[str]) -> list[Cell]:
        return [Amount(sum(parse(each["layers"][key], currency) for key in keys), currency) for each in allocations]

    rows: list[list[Cell]] = [
        [label, *borne([layer.key for layer in LAYERS if layer.source == source])] for source, label in BEARERS.items()
    ]
    rows.append(["Uncovered", *borne([UNCOVERED])])
    total = ["Total", *borne([*(layer.key for layer in LAYERS), UNCOVERED])]
    return Table("losses", ["Borne by", *(case.defaulter.name for case in cases)], rows, total=total)


def _costs(drill: Drill, allocations: Sequence[dict[str, Any]], players: Sequence[Player]) -> Table:
    outputs, currency = [each["members"] for each in allocations], drill.book.currency
    own = {player.firm: [each[player.firm.key] for each in outputs if player.firm.key in each] for player in players}
    rows = [[firm.name, *_charge(charges, currency)] for firm, charges in own.items()]
    total = ["Total", *_charge([each for charges in own.values() for each in charges], currency)]
    return Table("costs", ["Member", *CHARGE], rows, total=total)


def _follow_ups(found: Iterable[FollowUp], actor: Person) -> Table:
    return Table("follow-ups", FOLLOW_UP, [_follow_up(each, actor) for each in found], empty="None.")


def _follow_up(each: FollowUp, actor: Person) -> list[Cell]:
    state: Cell = Badge("Done", "good")
    if not each.done_at:
        state = Badge("Overdue", "bad") if each.is_overdue else Badge("To do", "warn")
        if actor.is_officer:
            state = Link(state, reverse("drills:follow_up", args=[each.drill_id, each.pk]))
    return [each.action, each.firm.name if each.firm else "The clearing house", each.due, state]
