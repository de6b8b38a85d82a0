"""Checks and imports of long files, which a worker does. A job whose worker died is taken over by another."""

import logging
from dataclasses import asdict
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils.http import urlencode

from core import clock, live, notices
from core.errors import Forbidden, NotFound, Refused
from core.import_report import Report
from core.models import Book, ImportJob, Upload
from core.tables import Options
from members.access import require_data_keeper
from members.imports import KINDS, Kind
from members.models import Person
from members.services import importing

logger = logging.getLogger(__name__)

LONG_BYTES = 256 * 1024
LEASE = timedelta(minutes=5)
MAX_ATTEMPTS = 3
_FAILED = "The server failed on this file, and nothing was imported. Upload it again, or tell an administrator."


def is_long(upload: Upload) -> bool:
    return len(upload.data) > LONG_BYTES


def jobs(actor: Person) -> QuerySet[ImportJob]:
    return ImportJob.objects.filter(upload__uploaded_by=actor).select_related("book").order_by("-created_at", "dry_run")


def job(actor: Person, job_id: UUID) -> ImportJob:
    if found := jobs(actor).filter(pk=job_id).first():
        return found
    raise NotFound


def latest(actor: Person, upload: Upload, book: Book, kind: Kind, options: Options) -> ImportJob | None:
    asked = jobs(actor).filter(upload=upload, book=book, kind=kind.layout.name)
    return next((each for each in asked if each.options == asdict(options)), None)


def start(*, actor: Person, book: Book, kind: Kind, upload: Upload, options: Options, dry_run: bool) -> ImportJob:
    """A short file is done before this returns."""
    require_data_keeper(actor)
    if book.is_drill and kind.shared:
        raise Refused(f"All books share their {kind.layout.name}, so import them without a book.", field="book")
    short = not is_long(upload)
    started = ImportJob.objects.create(
        upload=upload,
        book=book,
        kind=kind.layout.name,
        options=asdict(options),
        dry_run=dry_run,
        due_at=clock.now() + (LEASE if short else timedelta()),
    )
    if short:
        _work(started)
        started.refresh_from_db()
    return started


def work_due() -> None:
    due = ImportJob.objects.filter(state=ImportJob.State.RUNNING, due_at__lte=clock.now())
    for waiting in due.order_by("created_at"):
        if not due.filter(pk=waiting.pk).update(due_at=clock.now() + LEASE, attempts=F("attempts") + 1):
            continue
        if waiting.attempts < MAX_ATTEMPTS:
            _work(waiting)
        else:  # it may be what ended the workers before
            _end(waiting, Report.failed(_FAILED))


def _work(job: ImportJob) -> None:
    try:
        _check_or_import(job)
    except Refused as refusal:
        _end(job, Report.failed(refusal.message))
    except Exception:
        logger.exception("The import job %s failed", job.pk)
        _end(job, Report.failed(_FAILED))


def _check_or_import(job: ImportJob) -> None:
    upload, book, kind = job.upload, job.book, KINDS[job.kind]
    actor, data = upload.uploaded_by, bytes(upload.data)
    if not actor.has_access:
        raise Forbidden("Whoever uploaded the file no longer has access.")
    _tell(job, 10, "Opening the file")
    reading = importing.read(
        book=book,
        kind=kind,
        data=data,
        options=Options(**job.options),
        opened=lambda rows: _tell(job, 35, f"Checking {rows:,} lines"),
    )
    _tell(job, 65, f"{'Comparing' if job.dry_run else 'Saving'} {len(reading.rows):,} rows")
    if job.dry_run:
        _end(job, importing.preview(book=book, kind=kind, reading=reading))
        return
    with transaction.atomic():
        # A worker that was only slow must not import an old file again over a newer one.
        if _running(job).select_for_update().exists():
            _end(job, importing.save(actor=actor, book=book, kind=kind, name=upload.name, data=data, reading=reading))


def _running(job: ImportJob) -> QuerySet[ImportJob]:
    return ImportJob.objects.filter(pk=job.pk, state=ImportJob.State.RUNNING)


def _tell(job: ImportJob, percent: int, step: str) -> None:
    _running(job).update(percent=percent, step=step, due_at=clock.now() + LEASE)
    live.changed(live.person_topic(job.upload.uploaded_by_id))


@transaction.atomic
def _end(job: ImportJob, report: Report) -> None:
    upload, refused = job.upload, bool(report.reading.faults)
    state = ImportJob.State.REFUSED if refused else ImportJob.State.DONE
    ended = _running(job).update(state=state, percent=100, step="Ended", report=report.stored())
    live.changed(live.person_topic(upload.uploaded_by_id))
    if ended and not job.dry_run and is_long(upload):
        query = urlencode({name: value for name, value in job.options.items() if value})
        notices.send(
            [upload.uploaded_by],
            book=job.book,
            subject=f"Your import of {job.kind} {'was refused' if refused else 'is done'}",
            body=f"{'Nothing was' if refused else f'{report.rows:,} rows were'} imported from {upload.name}.",
            link=f"{reverse('members:preview', args=[job.kind, upload.pk])}?{query}"[:300],
        )
