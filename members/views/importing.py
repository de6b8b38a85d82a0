"""Upload a table, see what it would change, and confirm."""

from collections import Counter
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from core import previews, uploads
from core.errors import NotFound
from core.forms import form_page, posted
from core.listing import bare
from core.models import Book
from members.access import Request, require_data_keeper
from members.forms import UploadForm
from members.imports import KINDS, Kind
from members.services import importing


def _kind(request: Request, name: str) -> Kind:
    require_data_keeper(request.user)
    if name not in KINDS:
        raise NotFound
    return KINDS[name]


def upload(request: Request, kind: str) -> HttpResponse:
    chosen = _kind(request, kind)
    if "template" in request.GET:
        return previews.template(chosen.layout)

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect("members:preview", kind, uploads.keep(actor=request.user, file=data["file"]).pk)

    form, columns = UploadForm(**posted(request)), previews.columns(chosen.layout)
    return form_page(request, form, submit, template="members/upload.html", kind=chosen, columns=columns)


def preview(request: Request, kind: str, upload_id: UUID) -> HttpResponse:
    chosen, book, options = _kind(request, kind), Book.real(), previews.options_of(request)
    file = uploads.get(request.user, upload_id)
    seen = importing.preview(book=book, kind=chosen, data=bytes(file.data), options=options)
    if request.method == "POST" and not seen.faults:
        rows = importing.run(
            actor=request.user, book=book, kind=chosen, name=file.name, data=bytes(file.data), options=options
        )
        messages.success(request, f"{chosen.title}: imported {rows:,} rows from {file.name}.")
        return redirect("members:figures")
    context = {
        **previews.context(request, seen.reading, seen.faults),
        "kind": chosen,
        "upload": file,
        "book": book,
        "changes": seen.plan.changes,
        "counts": Counter(bare(row[0]) for row in seen.plan.changes.rows).items(),
    }
    return render(request, "members/preview.html", context, status=400 if request.method == "POST" else 200)
