"""Verifying a bundle or a receipt, with nothing but the file."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, fields
from typing import Any

from core.errors import Refused
from core.rules.chain import digest
from core.rules.signing import fingerprint, signer
from evidence.rules import allocation_checks, archive, auction_checks, chains, receipts
from evidence.rules.archive import Bundle, Unreadable
from evidence.rules.auction_checks import Exported
from evidence.rules.differences import recomputed

# What a signed file that lacks a part, or has one of the wrong shape, makes the checks raise.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, Refused)


@dataclass
class Report:
    facts: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def verify(data: bytes, *, keys: Collection[str] | None = None, receipt: bytes | None = None) -> Report:
    """`data` is a bundle or a receipt, and `keys` the fingerprints of which one must have signed it.

    With a bundle, `receipt` is one that a bidder kept, whose bid must be in it.
    """
    report = Report()
    try:
        if data.startswith(b"PK"):
            bundle = archive.unpack(data)
            _bundle(bundle, keys, report)
            if receipt:
                _receipt_in(bundle, archive.read_json("The receipt", receipt), report)
        else:
            _receipt(
                archive.read_json("The file is neither a bundle nor a receipt: it is not a zip, and", data),
                keys,
                report,
            )
    except Unreadable as error:
        report.faults += str(error).splitlines()
    except MALFORMED as error:
        report.faults.append(f"A part is missing or malformed: {error!r}")
    return report


def _receipt(receipt: dict[str, Any], keys: Collection[str] | None, report: Report) -> None:
    statement = receipt["statement"]
    report.facts += [
        f"{'DRILL receipt' if statement['drill'] else 'Receipt'} for bid {receipts.number(statement)} "
        f"of {statement['member']} in {statement['reference']}, received {statement['received_at']}",
        f"Signing key: {signer(receipt) or 'none that holds'}",
        *(f"Line: {line}" for line in receipt["lines"]),
    ]
    if "cleared" in receipt:
        report.facts.append(f"Cleared in the accepted result, says the key {signer(receipt['cleared'])}")
    report.faults += receipts.faults(receipt, keys=keys)


def _bundle(bundle: Bundle, keys: Collection[str] | None, report: Report) -> None:
    about, auctions = bundle.about, _auctions(bundle)
    report.facts += [
        f"{'DRILL case' if about['drill'] else 'Case'} {about['case']} of {about['house']}, "
        f"exported {about['exported_at']}",
        f"Signing key: {bundle.signed_by}",
        f"Files: {len(bundle.files):,}. Auctions: {len(auctions):,}. "
        f"Receipts: {sum(len(each.bids) for each in auctions.values()):,}. "
        f"Allocations: {len(_folder(bundle, 'allocations')):,}.",
        *(
            f"Bid {bid} is not in the result of {reference}: {reason}"
            for reference, each in auctions.items()
            for bid, reason in each.left_out.items()
            if reason
        ),
    ]
    if keys is not None and bundle.signed_by not in keys:
        report.faults.append(f"It is signed by the key {bundle.signed_by}, which is not the one expected.")
    for fault in _contents(bundle, auctions):  # one at a time, so that a malformed part hides no earlier fault
        report.faults.append(fault)


def _contents(bundle: Bundle, auctions: dict[str, Exported]) -> Iterator[str]:
    case, log, rulebook = (bundle.files[f"{name}.json"] for name in ("case", "audit", "rulebook"))
    yield from (f"The case: {fault}" for fault in chains.faults(log))
    if not log["entries"] or log["entries"][-1]["action"] != "evidence.exported":
        yield "The case's audit log stops before the export."
    if {entry["detail"]["auction"] for entry in chains.entries(log, "auction.announced")} != auctions.keys():
        yield "The auctions are not those that the case's audit log records."
    for reference, exported in auctions.items():
        found = auction_checks.faults(exported, keys=_keys(bundle), rulebook=rulebook["values"], case_log=log)
        yield from (f"Auction {reference}: {fault}" for fault in found)

    quotes = sorted(bundle.files.get("records/sales.offer.json", []), key=lambda quote: quote["position"])
    if [each["receipt"]["statement"] for each in quotes] != [e["detail"] for e in chains.entries(log, "sale.quoted")]:
        yield "The quotes in sales are not those that the audit log records."
    for quote in quotes:
        yield from receipts.faults(quote["receipt"], keys=_keys(bundle))

    measures = _folder(bundle, "recovery")
    if sorted(map(digest, measures.values())) != sorted(chains.digests(log, "recovery.used")):
        yield "The recovery measures are not those that the audit log records."
    for name, calculations in measures.items():
        for each in calculations:
            yield from (f"Measure {name}: {fault}" for fault in recomputed(each["kind"], each["input"], each["output"]))

    allocations = sorted(_folder(bundle, "allocations").values(), key=lambda each: each["number"])
    if [digest([each["input"], each["output"]]) for each in allocations] != chains.digests(log, "allocation.final"):
        yield "The allocations are not those that the audit log records."
    for each in allocations:
        found = allocation_checks.faults(each, case=case, rulebook=rulebook["values"], auctions=[*auctions.values()])
        yield from (f"Allocation {each['number']}: {fault}" for fault in found)

    yield from (f"The clients: {fault}" for fault in _clients(bundle, allocations))

    minutes = [digest(each["content"]) for each in _folder(bundle, "minutes").values()]
    if sorted(minutes) != sorted(chains.digests(log, "minutes.signed")):
        yield "The minutes are not those that the audit log records as signed."


def _clients(bundle: Bundle, allocations: list[dict[str, Any]]) -> Iterator[str]:
    files = _folder(bundle, "clients")
    settlements = files.get("settlements", [])
    if files:
        yield from chains.faults(files["audit"])
    recorded = chains.digests(bundle.files["audit.json"], "clients.settled")
    if [digest([each["input"], each["output"]]) for each in settlements] != recorded:
        yield "Their settlements are not those that the audit log records."
    for each in settlements:
        yield from recomputed("lsoc-default", each["input"], each["output"])
    for each in allocations:
        if (used := each["basis"]["clients"]) and used not in [settled["input"] for settled in settlements]:
            yield f"Allocation {each['number']} rests on figures that were never settled."


def _receipt_in(bundle: Bundle, receipt: dict[str, Any], report: Report) -> None:
    statement = receipt["statement"]
    report.faults += receipts.faults(receipt, keys=_keys(bundle))
    auction = _auctions(bundle).get(statement["reference"])
    held = auction.bids if auction else bundle.files.get("records/sales.offer.json", [])
    if statement not in [bid["receipt"]["statement"] for bid in held]:
        report.faults.append(f"Bid {receipts.number(statement)} has this receipt, but is not in the bundle.")
        return
    accepted = [entry["hash"] for entry in chains.entries(auction.audit, "auction.accepted")] if auction else []
    if "cleared" in receipt and [receipt["cleared"]["statement"]["accepted"]] != accepted:
        report.faults.append("The bidder was told of another acceptance than the one in the bundle.")
    report.facts.append(f"Bid {receipts.number(statement)} of the receipt is in the bundle")


def _keys(bundle: Bundle) -> list[str]:
    return [fingerprint(bytes.fromhex(key)) for key in bundle.about["keys"]]


def _folder(bundle: Bundle, name: str) -> dict[str, Any]:
    prefix = f"{name}/"
    return {path[len(prefix) : -len(".json")]: file for path, file in bundle.files.items() if path.startswith(prefix)}


def _auctions(bundle: Bundle) -> dict[str, Exported]:
    files = _folder(bundle, "auctions")
    references = sorted({path.partition("/")[0] for path in files})
    return {each: Exported(*(files[f"{each}/{part.name}"] for part in fields(Exported))) for each in references}
