"""The columns of a defaulter's portfolio."""

from core.tables import Column, Layout
from members.layouts import BUCKET, GROUP

PORTFOLIO = Layout(
    "portfolio",
    (
        Column(
            "trade",
            synonyms=("trade id", "trade ref", "trade reference", "id", "reference", "position id"),
            help="The trade's own reference.",
            example="SW-0001",
        ),
        GROUP,
        BUCKET,
        Column(
            "product",
            required=False,
            synonyms=("instrument", "description", "contract", "isin"),
            help="What was traded.",
            example="EUR 6M EURIBOR swap",
        ),
        Column("side", required=False, synonyms=("direction", "buy/sell"), help="The defaulter's side.", example="Pay"),
        Column(
            "quantity",
            "number",
            signed=True,
            synonyms=("notional", "nominal", "contracts", "lots"),
            help="A notional, or a number of contracts.",
            example="50000000",
        ),
        Column("currency", "currency", required=False, help="The trade's currency.", example="EUR"),
    ),
    key=("trade",),
    keep_extra=True,
)

LAYOUTS = [PORTFOLIO]
