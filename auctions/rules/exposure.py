"""What missing a minimum could cost, from nothing but the terms and the bidder's own figures."""

from dataclasses import replace
from fractions import Fraction

from auctions.rules.auction import Auction, Format, Participant
from auctions.rules.clearing import Line
from auctions.rules.formats import decide
from core.rules.money import Amount, weight_text


def cost_of_missing(terms: Auction, *, minimum: int, covered: int) -> str:
    """The worst that the format's own rule can give: that of an auction in which nobody else bids."""
    if covered >= minimum:
        return ""
    lines = (Line("own", "own", covered, 0, 0),) if covered else ()
    outcome = decide(replace(terms, participants=(Participant("own", minimum),), lines=lines)).members["own"]
    fine, weights = Amount(outcome.penalty, terms.clearing_currency), outcome.weights
    share = f"{_percent(weights.non_bidder + weights.junior)} of the contribution in this segment"
    if terms.format is Format.HEDGING:
        return f"{share} would be juniorised: used before the others'. There is no fine."
    if terms.format is Format.BONDS:
        return f"The penalty would be {fine}, and {share} would be used before the others'."
    return (
        f"If units stay unsold: a fine of {fine}, or instead a part of the loss on those units; "
        f"and {share} would be used before the others'."
    )


def _percent(share: Fraction) -> str:
    return weight_text(100 * share, 1).removesuffix(".0") + "%"
