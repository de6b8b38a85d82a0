"""The tables that people paste or upload in an auction."""

from core.tables import Column, Layout

LADDER = Layout(
    "bids",
    (
        Column("units", "integer", synonyms=("quantity", "qty", "size", "lots"), help="Whole units.", example="1"),
        Column(
            "bid",
            "amount",
            signed=True,
            synonyms=("bid price", "price"),
            help="What you would pay for one unit. Negative if you would be paid.",
            example="1500.00",
        ),
        Column(
            "ask",
            "amount",
            required=False,
            signed=True,
            synonyms=("ask price", "offer", "offer price"),
            help="In a two-way auction, what you would sell one unit for.",
            example="1502.00",
        ),
        Column(
            "all_or_nothing",
            "boolean",
            required=False,
            synonyms=("all or nothing", "aon"),
            help="In a hedging auction, for one line that covers all units.",
            example="no",
        ),
    ),
)
HEDGE = Layout(
    "hedge",
    (
        Column("product", synonyms=("instrument", "contract", "isin"), help="What to trade.", example="Bund future"),
        Column(
            "side",
            required=False,
            synonyms=("direction", "buy/sell", "b/s", "long/short", "pay/receive"),
            help="The clearing house's side: buy, sell, pay or receive.",
            example="Sell",
        ),
        Column(
            "quantity",
            "number",
            signed=True,
            synonyms=("qty", "notional", "nominal", "contracts", "lots"),
            help="In all, over all units.",
            example="500",
        ),
        Column("currency", "currency", required=False, help="The trade's currency.", example="EUR"),
    ),
    keep_extra=True,
)
LAYOUTS = [LADDER, HEDGE]
