"""Bids at rest: AES-256-GCM under a key for each auction, wrapped by a key that is not in the database."""

import json
import os
from collections.abc import Sequence
from dataclasses import asdict

from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.keywrap import aes_key_unwrap, aes_key_wrap

from auctions.models import Auction, Bid
from auctions.rules.quote import Quote
from core.keyring import fingerprint, keyring
from core.rules.chain import canonical, iso

NONCE_BYTES = 12
BLOCK = 256


def new_key() -> tuple[bytes, str]:
    """A wrapped key, and the fingerprint of the key that wraps it."""
    wrapping = keyring().wrapping[-1]
    return aes_key_wrap(wrapping, AESGCM.generate_key(256)), fingerprint(wrapping)


def seal(auction: Auction, bid: Bid, quotes: Sequence[Quote]) -> bytes:
    text, nonce = canonical({"lines": [asdict(quote) for quote in quotes]}), os.urandom(NONCE_BYTES)
    # Padded, or the length would tell how many digits the price has.
    padded = text.ljust(max(BLOCK * len(quotes), len(text)))
    return nonce + _cipher(auction).encrypt(nonce, padded, _binding(bid))


def unseal(auction: Auction, bid: Bid) -> list[Quote]:
    sealed = bytes(bid.sealed)
    text = _cipher(auction).decrypt(sealed[:NONCE_BYTES], sealed[NONCE_BYTES:], _binding(bid))
    return [Quote(**line) for line in json.loads(text)["lines"]]


def _cipher(auction: Auction) -> AESGCM:
    return AESGCM(aes_key_unwrap(keyring().wrapping_key(auction.key_fingerprint), bytes(auction.wrapped_key)))


def _binding(bid: Bid) -> bytes:
    """A sealed price cannot be moved to another auction, firm or time."""
    return canonical([str(bid.auction_id), str(bid.firm_id), str(bid.pk), iso(bid.received_at)])
