"""Importing tables."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import AmountField, TableInput, example, refuse_faults
from core.import_report import Report
from core.models import ImportJob
from members.access import require_data_keeper
from members.api.books import BOOK, book_of
from members.api_auth import actor_of
from members.imports import KINDS
from members.services import import_jobs


class ImportInput(TableInput):
    kind = serializers.ChoiceField(list(KINDS))
    dry_run = serializers.BooleanField(default=False, help_text="Only report what would change.")


class FaultSerializer(serializers.Serializer):
    row = serializers.IntegerField(allow_null=True)
    column = serializers.CharField(allow_null=True)
    message = serializers.CharField()


class ReportSerializer(serializers.Serializer):
    rows = serializers.IntegerField()
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="`New`, `Changed`, `Same`, `Dropped`.")
    totals = serializers.DictField(source="reading.totals", child=AmountField(), help_text="By column.")
    notes = serializers.ListField(source="reading.notes", child=serializers.CharField(), help_text="How it was read.")
    warnings = serializers.ListField(
        source="reading.warnings", child=serializers.CharField(), help_text="What is allowed, but may be a mistake."
    )
    faults = FaultSerializer(source="reading.faults", many=True)


class ImportSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    kind = serializers.CharField()
    dry_run = serializers.BooleanField()
    state = serializers.ChoiceField(ImportJob.State.values)
    percent = serializers.IntegerField()
    step = serializers.CharField()
    report = ReportSerializer(allow_null=True, help_text="Null while it is running.")


def _shown(job: ImportJob) -> Any:
    report = job.report and Report.restored(job.report)
    return ImportSerializer(vars(job) | {"report": report}, context={"currency": job.book.currency}).data


class Imports(views.APIView):
    @extend_schema(
        request=ImportInput,
        responses={201: ImportSerializer, 202: ImportSerializer},
        parameters=[BOOK],
        examples=example({"kind": "contributions", "upload": "3f2b8c1e-5d4a-4e6f-9a7b-0c1d2e3f4a5b", "dry_run": True}),
    )
    def post(self, request: Request) -> Response:
        """Import an uploaded table, whole or not at all.

        A short file is answered at once: 201, or 400 with every fault. A long one gets 202; follow it by its id.
        """
        require_data_keeper(actor := actor_of(request))
        given = ImportInput.read(request)
        job = import_jobs.start(actor=actor, book=book_of(request), kind=KINDS[given.pop("kind")], **given)
        if job.report:
            refuse_faults(Report.restored(job.report).reading.faults)
        return Response(_shown(job), status=201 if job.report else 202)


class OneImport(views.APIView):
    @extend_schema(responses=ImportSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Follow an import that you started."""
        return Response(_shown(import_jobs.job(actor_of(request), id)))
