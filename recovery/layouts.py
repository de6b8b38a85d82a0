"""The tables that the recovery tools read. Reading them needs no database."""

from core.tables import Column, Layout
from members.layouts import MEMBER

ACCOUNT = Column(
    "account",
    required=False,
    synonyms=("position account", "account id"),
    help="The member's account. Empty, own or house for its own.",
    example="own",
)
TRADE = Column("trade", synonyms=("trade id", "reference"), help="The trade's reference.", example="SW-0001")
MATURITY = Column(
    "maturity_bucket",
    required=False,
    synonyms=("tenor bucket",),
    help="To share each hedge by the margin in its maturity bucket, name the bucket in both files.",
)


def _prices(kind: str, what: str, example: str) -> tuple[Column, ...]:
    return tuple(
        Column(source, kind, required=False, signed=True, synonyms=(f"{source} price",), help=text, example=shown)
        for source, text, shown in (
            ("settlement", f"The last settlement price {what}", example),
            ("market", "The last market price. Used if there is no settlement price.", ""),
            ("model", "A model's price. Used if there is no other.", ""),
        )
    )


POSITIONS = Layout(
    "positions",
    (
        MEMBER,
        ACCOUNT,
        Column(
            "contract",
            synonyms=("product", "instrument", "isin", "series"),
            help="The product as the defaulter's portfolio names it. For swaps and FX, the trade's reference.",
            example="Index future Mar 27",
        ),
        Column(
            "quantity",
            "integer",
            signed=True,
            synonyms=("position", "net position", "contracts", "lots", "notional"),
            help="Positive if long or paying fixed, negative if short or receiving.",
            example="-120",
        ),
        Column(
            "auction",
            "number",
            required=False,
            signed=True,
            synonyms=("auction price",),
            help="The best price accepted for the contract in a partly successful auction. A tear-up uses it first.",
        ),
        *_prices(
            "number", "of the contract. Prices and the columns below are needed in only one of its rows.", "15820.50"
        ),
        Column(
            "multiplier",
            "number",
            required=False,
            synonyms=("contract size", "point value", "contract multiplier", "lot size"),
            help="Money for one point of price and one contract. Empty for 1; 0.01 for a price in per cent.",
            example="25",
        ),
        Column(
            "margined_to",
            "number",
            required=False,
            signed=True,
            help="For futures: the last settlement price before the default. Only the move from it is paid. "
            "Empty if the whole price is paid.",
            example="15900.00",
        ),
        Column("currency", "currency", required=False, help="Of the prices. Empty for the portfolio's."),
    ),
    key=("member", "account", "contract"),
)
HEDGES = Layout(
    "mandatory-hedges",
    (
        TRADE,
        Column(
            "product", synonyms=("instrument", "description"), help="Its full terms.", example="EUR 10y swap, 2.45%"
        ),
        Column("side", synonyms=("direction",), help="The clearing house's: pay, receive, buy or sell.", example="Pay"),
        Column("notional", "amount", synonyms=("quantity", "nominal"), help="Of the whole trade.", example="90000000"),
        *_prices("amount", "of the whole trade: positive if the clearing house pays.", "125000.00"),
        MATURITY,
    ),
    key=("trade",),
)
ACCOUNT_MARGINS = Layout(
    "account-margins",
    (
        MEMBER,
        ACCOUNT,
        Column(
            "margin",
            "amount",
            synonyms=("average margin", "initial margin", "im"),
            help="The three-month average in this segment, without supplementary margin, in the clearing currency.",
            example="85000000.00",
        ),
        MATURITY,
    ),
    key=("member", "account", "maturity_bucket"),
)
TRADE_PRICES = Layout(
    "trade-prices",
    (TRADE, *_prices("amount", "of all that is left of the trade: positive if those who take it pay.", "-2400000.00")),
    key=("trade",),
)

LAYOUTS = [POSITIONS, HEDGES, ACCOUNT_MARGINS, TRADE_PRICES]
