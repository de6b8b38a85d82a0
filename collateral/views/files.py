"""Uploading a pool's tables: staff's files, and the FCM's collateral value report."""

from dataclasses import replace
from typing import Any, cast
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from collateral import accounts, listings, selectors
from collateral.layouts import REPORT
from collateral.models import Pool, Report
from collateral.rules.report import BUFFER
from collateral.services import guards, loading, reports
from collateral.views.frame import around
from core import previews, uploads
from core.errors import NotFound, Refused
from core.forms import form_page, posted
from core.listing import Cell, Table, download
from core.models import Upload
from core.rules.money import Amount
from core.tables import Layout, Reading, read_table
from members.access import Request, require_officer
from members.directory import all_faults
from members.forms import UploadForm
from members.models import Role


def _kind(request: Request, pool_id: UUID, kind: str) -> tuple[Pool, loading.Kind]:
    pool = selectors.pool(request.user, pool_id)
    require_officer(request.user)
    if kind not in loading.KINDS:
        raise NotFound
    return pool, loading.KINDS[kind]


def _read(request: Request, pool: Pool, layout: Layout, upload: Upload) -> Reading:
    return read_table(bytes(upload.data), layout, currency=pool.currency, options=previews.options_of(request))


def upload(request: Request, pool_id: UUID, kind: str) -> HttpResponse:
    pool, found = _kind(request, pool_id, kind)
    if "template" in request.GET:
        return previews.template(found.layout)

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect("collateral:preview", pool.pk, kind, uploads.keep(actor=request.user, file=data["file"]).pk)

    page = {"title": f"Load {found.title.lower()}", "intro": found.effect, "columns": previews.columns(found.layout)}
    form = UploadForm(**posted(request))
    return form_page(request, form, submit, template="collateral/upload.html", **around(pool), **page)


def preview(request: Request, pool_id: UUID, kind: str, upload_id: UUID) -> HttpResponse:
    pool, found = _kind(request, pool_id, kind)
    file = uploads.get(request.user, upload_id)
    reading, refusal = _read(request, pool, found.layout, file), None
    if request.method == "POST":
        try:
            rows = loading.take(actor=request.user, pool=pool, kind=kind, reading=reading)
        except Refused as error:
            refusal = error
        else:
            messages.success(request, f"{found.title} loaded: {rows:,} {'row' if rows == 1 else 'rows'}.")
            return redirect(pool.address)
    context = {
        "title": f"{found.title}: preview of {file.name}",
        "intro": found.effect,
        "refusal": refusal,
        "rows": _as_read(found.layout, reading, pool.currency),
        "again": reverse("collateral:upload", args=[pool.pk, kind]),
        **previews.context(request, reading, all_faults(reading, found.match(pool, reading.rows).faults)),
    }
    return render(request, "collateral/preview.html", around(pool) | context, status=refusal.status if refusal else 200)


def _as_read(layout: Layout, reading: Reading, currency: str) -> Table:
    rows: list[list[Cell]] = [
        [
            Amount(row[column.name], row.values.get("currency") or currency)
            if column.type == "amount" and row[column.name] is not None
            else row[column.name]
            for column in layout.columns
        ]
        for row in reading.rows
    ]
    header = [column.name.replace("_", " ").capitalize() for column in layout.columns]
    mixed = any(row.values.get("currency") not in (None, "", currency) for row in reading.rows)
    return Table("rows", header, rows) if mixed else listings.with_total("rows", header, rows)


def _reporting(request: Request, pool_id: UUID) -> Pool:
    pool = selectors.pool(request.user, pool_id)
    guards.require_manager(request.user, pool)
    reports.require_excess(pool)
    return pool


def _send(request: Request, pool: Pool, file: Upload, reading: Reading) -> HttpResponse:
    sent = reports.submit_file(actor=request.user, pool=pool, name=file.name, reading=reading)
    return redirect("collateral:report", sent.pk)


def upload_report(request: Request, pool_id: UUID) -> HttpResponse:
    pool = _reporting(request, pool_id)
    standing = _current_values(pool)
    if "template" in request.GET:
        return download(standing.file("csv"), pool.book.marked(f"{standing.name}.csv"))

    def submit(data: dict[str, Any]) -> HttpResponse:
        file = uploads.keep(actor=request.user, file=data["file"])
        reading = _read(request, pool, REPORT, file)
        verdict = reports.check(pool, accounts.holdings(pool), reports.lines_of(pool, reading), reading.faults)
        if verdict.reasons and not reading.choices:  # there is nothing to confirm
            return _send(request, pool, file, reading)
        return redirect("collateral:preview_report", pool.pk, file.pk)

    page = {
        "title": "Send a collateral value report",
        "intro": f"Say how much of the {Amount(pool.held, pool.currency)} held is each client's, and how much is your "
        "buffer. The rest is unallocated. The template lists every client with the value that stands now.",
        "columns": replace(cast(previews.Columns, previews.columns(REPORT)), blank=standing),
    }
    form = UploadForm(**posted(request))
    return form_page(request, form, submit, template="collateral/upload.html", **around(pool), **page)


def _current_values(pool: Pool) -> Table:
    held = accounts.holdings(pool)
    values = {client: held.cover(client) for client in sorted(pool.margins())} | {BUFFER: held.buffer}
    rows: list[list[Cell]] = [[name, Amount(value, pool.currency), pool.currency] for name, value in values.items()]
    return Table(REPORT.name, [column.name for column in REPORT.columns], rows)


def preview_report(request: Request, pool_id: UUID, upload_id: UUID) -> HttpResponse:
    pool, file = _reporting(request, pool_id), uploads.get(request.user, upload_id)
    reading = _read(request, pool, REPORT, file)
    if request.method == "POST":
        return _send(request, pool, file, reading)
    held = accounts.holdings(pool)
    verdict, margins = reports.check(pool, held, reports.lines_of(pool, reading), reading.faults), pool.margins()
    rows = [
        [name, *listings.amounts(pool.currency, value, before, value - before, margins.get(name, 0))]
        for name, value in verdict.values.items()
        for before in [held.buffer if name == BUFFER else held.cover(name)]
    ]
    context = {
        "file": file,
        "reasons": verdict.reasons,
        "unallocated": pool.held - sum(verdict.values.values()),
        "changes": listings.with_total("changes", ["Client", "Reported", "Now", "Change", "Margin"], rows),
        **previews.context(request, reading, []),
    }
    return render(request, "collateral/preview_report.html", around(pool) | context)


def report(request: Request, report_id: UUID) -> HttpResponse:
    found = selectors.part(request.user, Report, report_id)
    context = {
        "report": found,
        "verdict": listings.verdict(found),
        "values": listings.allocated(found.allocated, found.pool.currency),
        "manages": request.user.has(Role.MANAGER),
    }
    return render(request, "collateral/report.html", around(found.pool) | context)
