"""The columns of the tables that describe a pool. Reading them needs no database."""

from dataclasses import replace

from cases.layouts import PORTFOLIO
from core.tables import Column, Layout

CLIENT = Column(
    "client",
    synonyms=("client id", "client code", "customer", "customer id", "account", "account id"),
    help="The client's code, the same in every file.",
    example="Heron Pension",
)

CLIENTS = Layout(
    "clients",
    (
        CLIENT,
        Column("name", required=False, synonyms=("legal name", "client name"), help="If not the same as client."),
        Column(
            "backup",
            required=False,
            synonyms=("back-up", "back-up member", "backup member", "replacement member"),
            help="The member that it would move to in a default.",
        ),
        Column(
            "collateral",
            "amount",
            required=False,
            help="Only outside LSOC: what is held for the client, after haircuts.",
        ),
    ),
    key=("client",),
)
MARGINS = Layout(
    "client-margins",
    (
        CLIENT,
        Column(
            "margin",
            "amount",
            synonyms=("initial margin", "im", "margin requirement", "requirement"),
            help="Its initial margin, in the clearing currency.",
            example="13000000.00",
        ),
        Column(
            "variation_margin",
            "amount",
            required=False,
            signed=True,
            synonyms=("vm", "variation"),
            help="All that is not yet settled. Positive: the client owes it. Empty leaves it as it is.",
            example="-250000.00",
        ),
    ),
    key=("client",),
)
HOLDINGS = Layout(
    "collateral-holdings",
    (
        Column("asset", synonyms=("isin", "security", "instrument"), help="A security, or cash.", example="EUR cash"),
        Column(
            "value",
            "amount",
            synonyms=("collateral value", "value after haircut", "post-haircut value", "amount"),
            help="After its haircut, in the clearing currency.",
            example="25000000.00",
        ),
    ),
    key=("asset",),
)
POSITIONS = Layout(
    "client-positions",
    (
        CLIENT,
        *PORTFOLIO.columns,
        Column(
            "value",
            "amount",
            signed=True,
            synonyms=("settlement value", "npv", "market value"),
            help="At the last settlement, in the trade's currency. Negative if a liability.",
            example="-1200000.00",
        ),
        Column(
            "margin",
            "amount",
            synonyms=("initial margin", "im"),
            help="The trade's part of the client's margin, in the trade's currency.",
            example="4000000.00",
        ),
    ),
    key=("trade",),
    keep_extra=True,
)
REPORT = Layout(
    "collateral-value-report",
    (
        replace(CLIENT, help="Every client once, and one row named buffer."),
        Column(
            "value",
            "amount",
            signed=True,  # the rule gives the reason, by the client's name
            synonyms=("lsv", "legally segregated value", "segregated value", "collateral value", "amount"),
            help="The collateral that is the client's, after haircuts.",
            example="15000000.00",
        ),
        Column("currency", "currency", required=False, help="EUR or USD. Empty for the clearing currency."),
    ),
)

LAYOUTS = [CLIENTS, MARGINS, HOLDINGS, POSITIONS, REPORT]
