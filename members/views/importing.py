"""Upload a table, see what it would change, and confirm."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize

from core import previews, uploads
from core.errors import NotFound
from core.forms import form_page, posted
from core.import_report import Report
from core.models import Book, ImportJob, Upload
from members.access import Request, require_data_keeper
from members.forms import UploadForm
from members.imports import KINDS, Kind
from members.services import import_jobs, importing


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

    context: dict[str, Any] = {
        "kind": chosen,
        "kinds": KINDS.values(),
        "columns": previews.columns(chosen.layout),
        "stored": chosen.stored and chosen.stored(),
    }
    return form_page(request, UploadForm(**posted(request)), submit, template="members/upload.html", **context)


def preview(request: Request, kind: str, upload_id: UUID) -> HttpResponse:
    chosen, book, file = _kind(request, kind), Book.real(), uploads.get(request.user, upload_id)
    if import_jobs.is_long(file):
        return _long(request, chosen, book, file)
    data = bytes(file.data)
    reading = importing.read(book=book, kind=chosen, data=data, options=previews.options_of(request))
    if request.method != "POST":
        return _page(request, chosen, book, file, importing.preview(book=book, kind=chosen, reading=reading))
    report = importing.save(actor=request.user, book=book, kind=chosen, name=file.name, data=data, reading=reading)
    if report.reading.faults:
        return _page(request, chosen, book, file, report)
    messages.success(request, f"{chosen.title}: imported {report.rows:,} row{pluralize(report.rows)} from {file.name}.")
    return redirect(chosen.page)


def _long(request: Request, kind: Kind, book: Book, file: Upload) -> HttpResponse:
    """The same address shows the check's progress, the preview, the import's progress and its end."""
    options = previews.options_of(request)

    def start(*, dry_run: bool) -> ImportJob:
        return import_jobs.start(
            actor=request.user, book=book, kind=kind, upload=file, options=options, dry_run=dry_run
        )

    job = import_jobs.latest(request.user, file, book, kind, options) or start(dry_run=True)
    if request.method == "POST":
        if job.dry_run and job.state == job.State.DONE:
            start(dry_run=False)
        return redirect(request.get_full_path())
    return _page(request, kind, book, file, job.report and Report.restored(job.report), job)


def _page(
    request: Request, kind: Kind, book: Book, file: Upload, report: Report | None, job: ImportJob | None = None
) -> HttpResponse:
    context = {"kind": kind, "upload": file, "book": book, "job": job, "report": report}
    if report:
        context |= previews.context(request, report.reading, report.reading.faults)
        context |= {"changes": report.changes, "counts": report.counts.items()}
    return render(request, "members/preview.html", context, status=400 if request.method == "POST" else 200)
