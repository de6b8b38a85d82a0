import json
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from cases import selectors as case_selectors
from core.errors import Refused
from core.forms import form_page, posted
from core.listing import download
from core.rules.signing import signer
from evidence import bundle, keys, receipts
from evidence.rules import verify as rules
from members.access import Request

MAX_UPLOAD_BYTES = 100 * 2**20
MAX_RECEIPT_BYTES = 2 * 2**20


class VerifyForm(forms.Form):
    file = forms.FileField(help_text="It is checked and forgotten: nothing is stored.")


def export(request: Request, case_id: UUID) -> HttpResponse:
    case = case_selectors.case(request.user, case_id)
    return download(bundle.export(actor=request.user, case=case), bundle.file_name(case))


def receipt(request: Request, bid_id: UUID) -> HttpResponse:
    proof = receipts.proof(request.user, bid_id)
    name = proof.auction.case.book.marked(f"receipt-{proof.auction.reference}-{proof.bid.pk.hex[:8]}.json")
    return download(json.dumps(proof.receipt, indent=1).encode(), name)


def check(request: Request, bid_id: UUID) -> HttpResponse:
    proof = receipts.proof(request.user, bid_id)
    context = {"proof": proof, "book": proof.auction.case.book, "signed_by": signer(proof.receipt)}
    return render(request, "evidence/check.html", context)


def verify(request: Request) -> HttpResponse:
    """The same checks as `closeout verify`, for whoever has no shell."""
    form, fingerprints = VerifyForm(**posted(request)), keys.signing_fingerprints()
    context = {"current": fingerprints[-1], "earlier": fingerprints[:-1]}

    def submit(data: dict[str, Any]) -> HttpResponse:
        limit = MAX_UPLOAD_BYTES if request.user.is_staff else MAX_RECEIPT_BYTES
        content = data["file"].read(limit + 1)
        if len(content) > limit or (content.startswith(b"PK") and not request.user.is_staff):
            raise Refused("This page cannot check that file. Use the command `closeout verify`.", field="file")
        report = rules.verify(content, keys=fingerprints)
        return render(request, "evidence/verify.html", {"form": VerifyForm(), "report": report, **context})

    return form_page(request, form, submit, template="evidence/verify.html", **context)
