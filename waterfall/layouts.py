"""The columns of a file of stress losses."""

from core.tables import Column, Layout
from members.layouts import BUCKET, BY_SEGMENT, GROUP, MEMBER

STRESS = Layout(
    "stress",
    (
        MEMBER,
        GROUP,
        BUCKET,
        Column(
            "loss",
            "amount",
            signed=True,
            synonyms=("stress loss", "stressed loss"),
            help="What closing the member out would lose, in the clearing currency. A gain is negative.",
            example="180000000.00",
        ),
        Column(
            "collateral",
            "amount",
            required=False,
            synonyms=("margin", "margin collateral", "initial margin"),
            help="The margin collateral held against it. Empty if the loss is already net of that.",
            example="95000000.00",
        ),
    ),
    key=BY_SEGMENT,
)
LAYOUTS = [STRESS]
