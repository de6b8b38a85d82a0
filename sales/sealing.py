"""A quote is sealed under its sale's key, and gets a signed receipt that commits to it."""

import secrets
from collections.abc import Sequence
from typing import Any

from auctions.rules.receipt import commitment
from core import sealing
from core.keyring import keyring
from core.models import SealKey
from core.rules.chain import iso
from core.rules.signing import sign
from sales.models import Offer, PendingQuote, Sale
from sales.rules import lines
from sales.rules.lots import Line

RECEIPT = "closeout.sale-receipt.1"


def seal(offer: Offer, quoted: Sequence[Line]) -> None:
    """Fill in `sealed` and `receipt`. The length is the same whichever lots are quoted."""
    sale = offer.sale
    secret: dict[str, Any] = {"salt": secrets.token_hex(32), "lines": [lines.write(line) for line in quoted]}
    offer.sealed = sealing.seal(_key(sale), secret, bound_to=_binding(offer), blocks=len(sale.by_number) + 1)
    statement = {
        "kind": RECEIPT,
        "drill": sale.case.book.is_drill,
        "sale": str(sale.pk),
        "reference": sale.reference,
        "currency": sale.currency,
        "member": offer.firm.key,
        "quote": str(offer.pk),
        "received_at": iso(offer.received_at),
    }
    offer.receipt = sign(keyring().signing[-1], statement | {"commitment": commitment(statement, **secret)})


def unseal(offer: Offer) -> list[Line]:
    return [lines.read(line) for line in opened_receipt(offer)["lines"]]


def opened_receipt(offer: Offer) -> dict[str, Any]:
    """The signed receipt with the lines and salt that it commits to: what the firm keeps."""
    return offer.receipt | sealing.unseal(_key(offer.sale), offer.sealed, bound_to=_binding(offer))


def seal_pending(pending: PendingQuote, quoted: Sequence[Line]) -> None:
    sale, written = pending.sale, [lines.write(line) for line in quoted]
    pending.sealed = sealing.seal(_key(sale), written, bound_to=_pending_binding(pending), blocks=len(sale.by_number))


def unseal_pending(pending: PendingQuote) -> list[Line]:
    written = sealing.unseal(_key(pending.sale), pending.sealed, bound_to=_pending_binding(pending))
    return [lines.read(line) for line in written]


def _pending_binding(pending: PendingQuote) -> list[str]:
    return ["pending quote", str(pending.sale_id), str(pending.firm_id), str(pending.entered_by_id)]


def _key(sale: Sale) -> SealKey:
    if sale.key is None:
        raise ValueError("A trade done outside the platform has no quotes.")
    return sale.key


def _binding(offer: Offer) -> list[str]:
    return ["quote", str(offer.sale_id), str(offer.firm_id), str(offer.pk), iso(offer.received_at)]
