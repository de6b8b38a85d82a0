"""The order in which resources meet a loss."""

from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import Literal


@dataclass(frozen=True, slots=True)
class Layer:
    """Two layers with one `rank` are used together, pro rata: the members' and the CCP's beside it."""

    rank: int
    key: str
    source: Literal["defaulter", "ccp", "contribution", "assessment"]
    label: str

    @property
    def of_members(self) -> bool:
        return self.source in ("contribution", "assessment")


LAYERS = (
    Layer(1, "netting", "defaulter", "Defaulter's gains in other segments"),
    Layer(2, "defaulter_collateral", "defaulter", "Defaulter's collateral"),
    Layer(3, "defaulter_contribution", "defaulter", "Defaulter's contribution"),
    Layer(4, "skin", "ccp", "CCP's skin in the game"),
    Layer(5, "non_bidder", "contribution", "Non-bidders' contributions"),
    Layer(6, "junior", "contribution", "Juniorised contributions"),
    Layer(7, "standard", "contribution", "Standard contributions"),
    Layer(7, "second_skin", "ccp", "CCP's second skin in the game"),
    Layer(8, "senior", "contribution", "Seniorised contributions"),
    Layer(9, "assessment_non_bidder", "assessment", "Assessments on non-bidders"),
    Layer(10, "assessment_junior", "assessment", "Juniorised assessments"),
    Layer(11, "assessment_standard", "assessment", "Standard assessments"),
    Layer(11, "further_dedicated", "ccp", "CCP's further dedicated amount"),
    Layer(12, "remaining_funds", "ccp", "CCP's remaining funds"),
)
UNCOVERED = "uncovered"
LABELS = {layer.key: layer.label for layer in LAYERS} | {UNCOVERED: "Uncovered"}
CCP_RESOURCES = tuple(layer.key for layer in LAYERS if layer.source == "ccp")
BY_KEY = {layer.key: layer for layer in LAYERS}
RANKS = {rank: tuple(together) for rank, together in groupby(LAYERS, key=attrgetter("rank"))}
MEMBER_LAYERS = tuple(layer for layer in LAYERS if layer.of_members)
