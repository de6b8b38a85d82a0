"""A case's figures as tables."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from cases.claim import Item
from cases.models import Portfolio
from core.listing import Cell, Link, Stored, Table
from core.rules.money import Amount


def trades(portfolio: Portfolio) -> Table:
    """In the columns that the upload reads."""
    group, _, bucket = portfolio.segment.partition("/")
    stored = portfolio.trades.values_list("reference", "product", "side", "quantity", "currency", "extra")

    def row(trade: tuple[Any, ...]) -> list[Cell]:
        reference, product, side, quantity, currency, extra = trade
        return [reference, group, bucket, product, side, Decimal(quantity), currency, *extra]

    header = ["Trade", "Group", "Bucket", "Product", "Side", "Quantity", "Currency", *portfolio.extra_columns]
    return Table("portfolio", header, Stored(stored, row))


def stakes(portfolio: Portfolio) -> Table:
    """Whose trades a joint portfolio holds. For staff only."""
    stored = portfolio.stakes.order_by("account").values_list("account", "settlement_value", "margin")
    rows: list[list[Cell]] = [
        [account, Amount(value, portfolio.currency), Amount(margin, portfolio.currency)]
        for account, value, margin in stored
    ]
    return Table("accounts", ["Client", "Value at last settlement", "Margin"], rows)


def claim(items: Sequence[Item], currency: str) -> Table:
    rows: list[list[Cell]] = [
        [
            f"{item.segment} ({item.account})" if item.account else item.segment,
            item.label,
            Link(item.description, item.link) if item.link else item.description,
            item.original if item.original.currency != currency else "",
            Amount(item.amount, currency),
        ]
        for item in items
    ]
    total = Amount(sum(item.amount for item in items), currency)
    header = ["Segment", "Item", "Detail", "Before conversion", "Loss"]
    return Table("loss", header, rows, total=["Total", "", "", "", total])
