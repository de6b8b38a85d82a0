"""A bid is sealed under its auction's key, and gets a signed receipt that commits to it."""

import secrets
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from auctions.models import Auction, Bid
from auctions.rules.quote import Quote, write_quote
from auctions.rules.receipt import RECEIPT, commitment
from core import sealing
from core.keyring import keyring
from core.rules.chain import iso
from core.rules.signing import sign


def seal(auction: Auction, bid: Bid, quotes: Sequence[Quote]) -> None:
    """Fill in `sealed` and `receipt` on a bid that is about to be saved."""
    salt = secrets.token_hex(32)
    secret = {"salt": salt, "lines": [asdict(quote) for quote in quotes]}
    bid.sealed = sealing.seal(auction.key, secret, bound_to=_binding(bid), blocks=len(quotes) + 1)
    statement = {
        "kind": RECEIPT,
        "drill": auction.case.book.is_drill,
        "auction": str(auction.pk),
        "reference": auction.reference,
        "currency": auction.currency,
        "terms": bid.terms_number,
        "member": bid.firm.key,
        "bid": str(bid.pk),
        "received_at": iso(bid.received_at),
    }
    statement["commitment"] = commitment(statement, salt=salt, lines=_written(auction, quotes))
    bid.receipt = sign(keyring().signing[-1], statement)


def unseal(auction: Auction, bid: Bid) -> list[Quote]:
    return _open(auction, bid)[1]


def opened_receipt(auction: Auction, bid: Bid) -> dict[str, Any]:
    """The signed receipt with the lines and salt that it commits to: what its bidder keeps."""
    salt, quotes = _open(auction, bid)
    return {**bid.receipt, "salt": salt, "lines": _written(auction, quotes)}


def _open(auction: Auction, bid: Bid) -> tuple[str, list[Quote]]:
    secret = sealing.unseal(auction.key, bid.sealed, bound_to=_binding(bid))
    return secret["salt"], [Quote(**line) for line in secret["lines"]]


def _written(auction: Auction, quotes: Sequence[Quote]) -> list[dict[str, Any]]:
    return [write_quote(quote, auction.currency) for quote in quotes]


def _binding(bid: Bid) -> list[str]:
    return ["bid", str(bid.auction_id), str(bid.firm_id), str(bid.pk), iso(bid.received_at)]
