"""For staff: an auction's bids and its result as tables."""

from fractions import Fraction
from functools import cached_property
from typing import Any

from django.urls import reverse

from auctions.models import SEALED, Auction, Bid, Result, State
from auctions.rules.auction import Format, Grade
from auctions.rules.tally import CROSSED
from auctions.services.unsealing import bid_id
from core.listing import Badge, Cell, Exact, Link, Table
from core.rules.money import Amount, parse
from members.models import Person

GRADE_TONES = {Grade.WINNER: "good", Grade.MEDIUM: "warn", Grade.INSUFFICIENT: "bad", Grade.NON_BIDDER: "bad"}


def bidder(bid: Bid) -> str:
    return f"{bid.firm} for {bid.client}" if bid.client else bid.firm.name


def received(actor: Person, auction: Auction) -> Table:
    """Every bid, without its prices."""

    def status(bid: Bid) -> Cell:
        if bid.void:
            return f"{bid.void.get_kind_display()}. {bid.void.reason}"
        if actor.is_officer and auction.state in (*SEALED, State.CLOSED):
            return Link("Reject", reverse("auctions:reject", args=[auction.pk, bid.pk]))
        return "Stands"

    rows: list[list[Cell]] = [
        [
            bidder(bid),
            bid.placed_by.name,
            Exact(bid.received_at),
            bid.terms_number,
            bid.units,
            *[bid.has_block] * auction.is_hedging,
            status(bid),
        ]
        for bid in auction.bids.select_related("firm", "client", "placed_by", "voiding")
    ]
    header = ["Bidder", "By", "Received", "Terms", "Units", *["All-or-nothing"] * auction.is_hedging, "Standing"]
    return Table("bids", header, rows, empty="No bid yet.")


class Tables:
    """Each table is made when a page asks for it."""

    def __init__(self, actor: Person, auction: Auction, result: Result) -> None:
        self.actor, self.auction, self.output = actor, auction, result.output
        self.lines = {line["id"]: line for line in result.input["lines"]}
        self.names = dict(auction.participants.values_list("firm__key", "firm__name"))
        self.bids = {str(bid.pk): bid for bid in auction.bids.select_related("firm", "client")}

    @property
    def winners(self) -> set[str]:
        bids = [self.bids[bid_id(fill["line"])] for fill in self.output["fills"]]
        taken_up = self.auction.take_ups.exclude(price=None).values_list("firm__key", flat=True)
        return {firm.key for bid in bids for firm in (bid.firm, bid.client) if firm} | set(taken_up)

    @cached_property
    def ranking(self) -> Table:
        return self._graded() if self.auction.is_single else self._filled()

    @cached_property
    def invalid(self) -> Table:
        auction, rows = self.auction, list[list[Cell]]()
        for each in self.output["invalid"]:
            line, bid = self.lines[each["line"]], self.bids[bid_id(each["line"])]
            low, high = self._price(line["bid"]), self._price(line["ask"])
            spread, waive = (
                Amount(high.minor - low.minor, auction.currency),
                reverse("auctions:waive_spread", args=[auction.pk, bid.pk]),
            )
            crossed = each["reason"] == CROSSED
            why = f"Too wide: its spread, {spread}, is over the maximum of {self._price(self.output['max_spread'])}"
            action = (
                Link("Waive", waive) if not crossed and self.actor.is_officer and auction.state == State.CLOSED else ""
            )
            rows.append(
                [bidder(bid), line["units"], low, high, "Crossed: the ask is below the bid" if crossed else why, action]
            )
        return Table("invalid", ["Bidder", "Units", "Bid", "Ask", "Why", "Change"], rows, empty="Every line is valid.")

    @cached_property
    def members(self) -> Table:
        kind = self.auction.kind
        weights = {Format.TWO_WAY: ["non_bidder"], Format.BONDS: ["non_bidder", "junior"]}.get(
            kind, ["junior", "senior"]
        )
        amounts = {Format.TWO_WAY: ["penalty", "residual_claim"], Format.BONDS: ["penalty"]}.get(kind, [])
        labels = {
            "non_bidder": "As a non-bidder's",
            "junior": "Juniorised",
            "senior": "Seniorised",
            "penalty": "Fine" if kind is Format.TWO_WAY else "Penalty",
            "residual_claim": "Residual claim",
        }
        rows: list[list[Cell]] = [
            [
                self.names[member],
                *(outcome[name] for name in ("minimum", "missed", "won")),
                *(Fraction(outcome["exact_weights"][name]) for name in weights),
                *(self._owed(outcome[name]) for name in amounts),
            ]
            for member, outcome in sorted(self.output["members"].items())
        ]
        return Table("grades", ["Member", "Minimum", "Missed", "Won", *(labels[n] for n in weights + amounts)], rows)

    def _filled(self) -> Table:
        won, two_sided = {fill["line"]: fill["units"] for fill in self.output["fills"]}, self.auction.is_two_sided
        rows: list[list[Cell]] = []
        for rank, ranked in enumerate(self.output["ranking"], 1):
            line, bid = self.lines[ranked["line"]], self.bids[bid_id(ranked["line"])]
            who = bidder(bid) + " (all-or-nothing)" * ("all_or_nothing" in line)
            prices = [self._price(line[side]) for side in ("bid", "ask")[: 1 + two_sided]]
            rows.append([rank, who, line["units"], *prices, won.get(ranked["line"], 0), Exact(bid.received_at)])
        header = ["Rank", "Bidder", "Units", "Bid", *["Ask"] * two_sided, "Won", "Received"]
        return Table("ranking", header, rows, empty="There is no valid line.")

    def _graded(self) -> Table:
        """The bids, best first, and then the invitees without one."""
        outcomes, rows = self.output["members"], list[list[Cell]]()
        for rank, line in enumerate(self.output["ranking"], 1):
            bid = self.bids[bid_id(line["line"])]
            price = self._price(line["price"])
            rows.append([rank, bidder(bid), price, Exact(bid.received_at), *self._grade(outcomes[line["member"]])])
        silent = sorted(member for member, outcome in outcomes.items() if outcome["best_bid"] is None)
        rows += [[None, self.names[member], None, None, *self._grade(outcomes[member])] for member in silent]
        return Table("ranking", ["Rank", "Member", "Bid", "Received", "Grade", "Juniorised", "Penalty"], rows)

    def _grade(self, outcome: dict[str, Any]) -> list[Any]:
        grade = Grade(outcome["grade"] or Grade.WINNER) if outcome["grade"] or outcome["won"] else None
        return [
            Badge(grade.replace("_", "-").capitalize(), GRADE_TONES.get(grade, "plain")) if grade else "Not graded",
            Fraction(outcome["exact_weights"]["junior"]),
            self._owed(outcome["penalty"]),
        ]

    def _price(self, text: str) -> Amount:
        return Amount(parse(text, self.auction.currency), self.auction.currency)

    def _owed(self, text: str) -> Amount:
        return Amount(parse(text, self.output["clearing_currency"]), self.output["clearing_currency"])
