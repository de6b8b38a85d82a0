"""Exporting a case as one signed bundle. `docs/evidence.md` describes its files."""

from typing import Any

from django.db import transaction
from django.db.models import Q

from auctions import sealing
from auctions.models import Auction
from auctions.services import disclosure, unsealing
from cases.models import Case
from collateral.models import Porting
from core import audit, clock
from core.keyring import keyring
from core.locks import lock
from core.models import AuditEntry, House, Proposal
from core.rules.chain import iso
from core.rules.money import plain
from core.rules.signing import public_key
from dmc.models import Minutes
from evidence import records
from evidence.rules import archive
from members.access import require_staff
from members.models import Person


def file_name(case: Case) -> str:
    return case.book.marked(f"evidence-{case.reference}.zip")


def export(*, actor: Person, case: Case) -> bytes:
    """The case as it stands. Bids that are still sealed are in it only as their receipts."""
    require_staff(actor)
    # Under the locks, so that the files agree with each other. They are packed once the locks are given back.
    with transaction.atomic():
        lock(case.book)
        case = lock(case)
        files: dict[str, object] = {}
        for auction in case.auctions.exclude(announced_at=None):
            files |= _auction(actor, lock(auction))
        audit.record(case.chain, actor, "evidence.exported")
        files |= _case(case)
    about = {
        "house": House.get().name,
        "case": case.reference,
        "drill": case.book.is_drill,
        "exported_at": iso(clock.now()),
        "exported_by": actor.username,
        "keys": [public_key(key).hex() for key in keyring().signing],
    }
    return archive.pack(files, about=about, key=keyring().signing[-1])


def _case(case: Case) -> dict[str, object]:
    files: dict[str, object] = {
        "case.json": {
            "reference": case.reference,
            "defaulter": case.defaulter.key,
            "reason": case.reason,
            "currency": case.currency,
            "collateral": plain(case.collateral, case.currency),
            "rates": dict(case.rates.values_list("currency", "rate")),
            "declared_at": iso(case.declared_at),
            "closed_at": case.closed_at and iso(case.closed_at),
        },
        "rulebook.json": {"version": case.rulebook_version.number, "values": case.rulebook_version.values},
        "decisions.json": _decisions(case),
        "audit.json": _chain(case.chain),
        **{f"records/{table}.json": rows for table, rows in records.of_case(case).items()},
    }
    for minutes in Minutes.objects.filter(meeting__case=case):
        files[f"minutes/{minutes.meeting_id}.json"] = {"content": minutes.content, "sha256": minutes.sha256}
    for measure in case.measures.all():
        files[f"recovery/{measure.reference}.json"] = measure.calculations
    if porting := Porting.objects.filter(case=case).select_related("pool").first():
        files["clients/audit.json"] = _chain(porting.pool.chain)
        files["clients/settlements.json"] = list(case.client_settlements.order_by("pk").values("input", "output"))
    for each in case.allocations.all():
        files[f"allocations/{each.number}.json"] = {
            **{name: getattr(each, name) for name in ("number", "kind", "reason", "input", "output", "basis")},
            "final_at": iso(each.final_at),
            "statements": {content["member"]: content for content in each.statements.values_list("content", flat=True)},
        }
    return files


def _auction(actor: Person, auction: Auction) -> dict[str, object]:
    latest = disclosure.result(actor=actor, auction=auction)
    results = list(auction.results.order_by("id")) if latest else []
    unsealed = {unsealing.bid_id(line["id"]) for result in results for line in result.input["lines"]}
    files = {
        "auction": {
            **{name: getattr(auction, name) for name in ("reference", "segment", "format", "state")},
            "id": str(auction.pk),
        },
        "terms": [
            {"number": terms.number, "published_at": iso(terms.published_at), "content": terms.content}
            for terms in auction.terms.order_by("number")
        ],
        "bids": [
            {
                "client": bid.client and bid.client.key,
                "receipt": sealing.opened_receipt(auction, bid) if str(bid.pk) in unsealed else bid.receipt,
            }
            for bid in auction.bids.select_related("client")
        ],
        "results": [
            {"at": iso(each.unsealed_at), "cause": each.cause, "input": each.input, "output": each.output}
            for each in results
        ],
        "audit": _chain(auction.chain),
    }
    return {f"auctions/{auction.reference}/{name}.json": content for name, content in files.items()}


def _chain(name: str) -> dict[str, Any]:
    entries = AuditEntry.objects.filter(chain=name).order_by("number")
    fields = ("number", "at", "actor", "action", "detail", "hash")
    return {"chain": name, "entries": [{**entry, "at": iso(entry["at"])} for entry in entries.values(*fields)]}


def _decisions(case: Case) -> list[dict[str, Any]]:
    about_it = Q(shown__case=str(case.pk)) | Q(kind="cases.declare", subject=str(case.defaulter_id))
    found = Proposal.objects.filter(about_it, book=case.book).select_related("proposed_by", "decision__decided_by")
    return [
        {
            "id": str(proposal.pk),
            "kind": proposal.kind,
            "shown": proposal.shown,
            "proposed_by": proposal.proposed_by.username,
            "proposed_at": iso(proposal.proposed_at),
            "decision": (decision := getattr(proposal, "decision", None))
            and {
                "outcome": decision.outcome,
                "reason": decision.reason,
                "by": decision.decided_by.username,
                "at": iso(decision.decided_at),
            },
        }
        for proposal in found.order_by("proposed_at", "id")
    ]
