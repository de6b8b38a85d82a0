"""One auction of a bundle: its receipts, its log and its results must tell one story."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from auctions.rules.documents import PARAMETERS
from core.rules.chain import digest
from evidence.rules import chains, receipts
from evidence.rules.chains import Document
from evidence.rules.differences import differences, recomputed

RESULT_ACTIONS = ("auction.unsealed", "result.replaced", "auction.taken_up", "auction.residual_claimed")


@dataclass(frozen=True)
class Exported:
    """The five files of an auction's folder."""

    auction: Document
    terms: list[Document]
    bids: list[Document]
    results: list[Document]
    audit: Document

    @cached_property
    def is_accepted(self) -> bool:
        return bool(chains.entries(self.audit, "auction.accepted"))

    @cached_property
    def left_out(self) -> dict[str, str]:
        """The bids that the latest result lacks, each with the reason that the record gives, if it gives one."""
        if not self.results:
            return {}
        given = self.results[-1]["input"]
        counted = {line["id"].partition("/")[0] for line in given["lines"]}
        members = {each["member"] for each in given["participants"]}
        void = chains.entries(self.audit, "bid.rejected", "bid.revoked")
        reasons = {entry["detail"]["bid"]: entry["action"].removeprefix("bid.") for entry in void}
        changes = chains.entries(self.audit, "participant.suspended", "participant.reinstated")
        standing = {entry["detail"]["member"]: entry["action"] for entry in changes}
        found = {}
        for bid in self.bids:
            statement = bid["receipt"]["statement"]
            if statement["bid"] not in counted:
                suspended = "participant.suspended" in (standing.get(statement["member"]), standing.get(bid["client"]))
                defaulted = "its member is no longer a participant" if statement["member"] not in members else ""
                found[statement["bid"]] = reasons.get(statement["bid"]) or ("suspended" if suspended else defaulted)
        return found


def faults(exported: Exported, *, keys: Collection[str], rulebook: Document, case_log: Document) -> Iterator[str]:
    yield from chains.faults(exported.audit)
    yield from _anchors(exported, case_log)
    if [digest(terms["content"]) for terms in exported.terms] != chains.digests(exported.audit, "terms.published"):
        yield "The terms are not those that the audit log records."
    yield from _bids(exported, keys)
    stored = [digest([result["input"], result["output"]]) for result in exported.results]
    if (stored or exported.is_accepted) and stored != chains.digests(exported.audit, *RESULT_ACTIONS):
        yield "The results are not those that the audit log records."
    for number, result in enumerate(exported.results, 1):
        found = [
            *recomputed("auction", result["input"], result["output"]),
            *differences(result["input"]["rulebook"], rulebook, "rulebook"),
            *_lines(exported, result["input"]["lines"]),
        ]
        yield from (f"Result {number}: {fault}" for fault in found)
    if exported.results:
        given, terms = exported.results[-1]["input"], exported.terms[-1]["content"]
        for name in ("format", "units", "currency", *PARAMETERS[given["format"]]):
            yield from differences(given[name], terms[name], f"By the terms, the result's {name}")
    for bid, reason in exported.left_out.items():
        if not reason:
            yield f"Bid {bid} has a receipt but is not in the result, and the record gives no reason."


def _anchors(exported: Exported, case_log: Document) -> Iterator[str]:
    hashes = [entry["hash"] for entry in exported.audit["entries"]]
    for entry in case_log["entries"]:
        detail = entry["detail"]
        anchors_it = detail.get("auction") == exported.auction["reference"] and "head" in detail
        if anchors_it and hashes[detail["entries"] - 1 : detail["entries"]] != [detail["head"]]:
            yield f"Its audit log does not lead to the hash in entry {entry['number']} of the case's."


def _bids(exported: Exported, keys: Collection[str]) -> Iterator[str]:
    # The log has the order of storing, which settles equal stamps.
    logged = [entry["detail"] for entry in chains.entries(exported.audit, "bid.placed")]
    statements = [bid["receipt"]["statement"] for bid in exported.bids]
    if statements != sorted(logged, key=lambda statement: statement["received_at"]):
        yield "The receipts are not those that the audit log records, in their order of arrival."
    windows = [(terms["content"]["commences_at"], terms["content"]["expires_at"]) for terms in exported.terms]
    for bid, statement in zip(exported.bids, statements, strict=True):
        yield from receipts.faults(bid["receipt"], keys=keys)
        # Every time in a bundle is UTC in one spelling, so they compare as text.
        if not any(start <= statement["received_at"] <= end for start, end in windows):
            yield f"Bid {statement['bid']} arrived outside the window."


def _lines(exported: Exported, lines: list[Document]) -> Iterator[str]:
    counted = {line["id"].partition("/")[0] for line in lines}
    expected = [
        {"id": f"{statement['bid']}/{index}", "member": statement["member"], **line}
        for bid in exported.bids
        if (statement := bid["receipt"]["statement"])["bid"] in counted
        for index, line in enumerate(bid["receipt"].get("lines", []))
    ]
    yield from differences(lines, expected, "by the receipts, lines")
