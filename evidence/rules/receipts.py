"""Checking a receipt, as its bidder keeps it."""

from collections.abc import Collection, Iterator
from typing import Any

from auctions.rules.receipt import RECEIPT, commitment
from core.rules.signing import signer

CLEARED = "closeout.cleared.1"
RECEIPTS = (RECEIPT, "closeout.sale-receipt.1")


def number(statement: dict[str, Any]) -> str:
    """Of a bid in an auction, or a quote in a sale."""
    return statement["bid"] if "bid" in statement else statement["quote"]


def faults(receipt: dict[str, Any], *, keys: Collection[str] | None) -> Iterator[str]:
    """`keys` are the fingerprints that may have signed it, or None for any. A sealed receipt has no lines."""
    statement = receipt["statement"]
    yield from _signature(receipt, RECEIPTS, "receipt", keys)
    if (
        "lines" in receipt
        and commitment(statement, salt=receipt["salt"], lines=receipt["lines"]) != statement["commitment"]
    ):
        yield f"The lines of bid {number(statement)} are not those that its receipt commits to."
    if cleared := receipt.get("cleared"):
        yield from _signature(cleared, [CLEARED], "proof of clearing", keys)
        if any(cleared["statement"][name] != statement[name] for name in ("auction", "bid", "commitment")):
            yield f"The proof of clearing is not for bid {number(statement)}."


def _signature(
    signed: dict[str, Any], kinds: Collection[str], name: str, keys: Collection[str] | None
) -> Iterator[str]:
    by, bid = signer(signed), number(signed["statement"])
    if by is None or signed["statement"]["kind"] not in kinds:
        yield f"The signature on the {name} of bid {bid} does not hold."
    elif keys is not None and by not in keys:
        yield f"The {name} of bid {bid} is signed by the key {by}, which is not the one expected."
