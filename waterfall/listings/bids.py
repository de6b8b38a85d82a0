"""The last link of a derivation: the bids that gave a member its weights, and the rule that was applied to them."""

from fractions import Fraction

from auctions import grades, roster
from auctions.models import DECIDED
from auctions.rules.auction import Format
from auctions.rules.documents import TRANCHES
from auctions.services import disclosure
from cases.models import Case
from core.listing import Cell, Link, Table
from core.rules.money import Amount
from members.models import Firm, Person
from waterfall.listings.cells import Document, amount


def own(case: Case, firm: Firm) -> Table:
    """For the member: its own lines and how they were judged, without the winning price."""
    rows: list[list[Cell]] = [
        [
            ground.auction.title,
            Amount(max(quote.bid for quote in ground.quotes), ground.auction.currency) if ground.quotes else None,
            ground.reason,
            *(getattr(ground.weights, tranche) for tranche in TRANCHES),
        ]
        for _, grounds in sorted(grades.of_case(case).grounds.get(firm.key, {}).items())
        for ground in grounds
    ]
    return Table("bids", ["Auction", "Your best bid", "How it was judged", "Non-bidder", "Junior", "Senior"], rows)


def behind_the_weights(actor: Person, case: Case, firm: Firm) -> Table:
    rows: list[list[Cell]] = []
    for auction in case.auctions.filter(state__in=DECIDED).order_by("segment", "created_at"):
        result = disclosure.result(actor=actor, auction=auction)
        if result and (outcome := result.output["members"].get(firm.key)):
            rows.append(
                [
                    Link(auction.title, roster.address(auction)),
                    outcome["best_bid"] and amount(outcome["best_bid"], auction.currency),
                    _rule(result.input, result.output, outcome),
                    *(Fraction(outcome["exact_weights"][tranche]) for tranche in TRANCHES),
                    amount(outcome["penalty"], case.currency),
                ]
            )
    header = ["Auction", "Its best bid", "The rule", "Non-bidder", "Junior", "Senior", "Penalty or fine"]
    return Table("bids", header, rows, empty="It was in no auction that has an accepted result.")


def _rule(given: Document, output: Document, outcome: Document) -> str:
    currency, rulebook = given["currency"], given["rulebook"]
    if not outcome["minimum"]:
        return "It did not have to bid, so it has no weight."
    if given["format"] == Format.SINGLE_UNIT:
        if outcome["best_bid"] is None:
            rate, cap = (
                amount(rulebook[key], given["clearing_currency"]) for key in ("penalty_per_percent", "penalty_cap")
            )
            total = amount(given["total_contributions"], given["clearing_currency"])
            return f"It had to bid and did not. It owes {rate} for each 1% that it held of {total}, at most {cap}."
        winning, margin = amount(output["fills"][0]["price"], currency), amount(given["unit_margin"], currency)
        return (
            f"{outcome['grade'].capitalize()}. Junior = (the winning {winning} − its bid) ÷ the margin of {margin} − "
            f"{rulebook['sufficient_band']}, kept within 0 and 1."
        )
    units = "Of its minimum of {minimum:,} units it missed {missed:,}, and it won {won:,}.".format_map(outcome)
    if given["format"] == Format.HEDGING:
        return f"{units} Junior = missed ÷ minimum. Senior = won ÷ minimum, as far as is left."
    if given["format"] == Format.BONDS:
        reference = amount(output["reference_price"], currency) if output["reference_price"] else "none"
        return (
            f"{units} Non-bidder = missed ÷ minimum. Junior = units below the reference price ({reference}) ÷ minimum."
        )
    if not output["unsold"]:
        return f"{units} Every unit sold, so missing costs nothing."
    return f"{units} {output['unsold']:,} stayed unsold, so non-bidder = missed ÷ minimum."
