"""Proposals, to-dos, notices and the audit log."""

from uuid import UUID

from django.db.models import QuerySet
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from core import approvals, notices
from core.api import Filters, ListView, ProposalSerializer, ReasonInput, TimeField, example, paged
from core.api.proposals import STATES, WAITING
from core.errors import NotFound
from core.models import AuditEntry, Proposal
from desk import parts
from members.access import require_staff
from members.api_auth import actor_of
from members.services import proposals


class ProposalFilters(Filters):
    state = serializers.ChoiceField(STATES)
    kind = serializers.CharField()
    subject = serializers.CharField()
    drill = serializers.BooleanField(source="book__is_drill")

    def by_state(self, rows: QuerySet[Proposal], state: str) -> QuerySet[Proposal]:
        return rows.filter(decision=None) if state == WAITING else rows.filter(decision__outcome=state)


class TodoSerializer(serializers.Serializer):
    title = serializers.CharField()
    detail = serializers.CharField()
    page = serializers.CharField(source="url")
    due = TimeField(allow_null=True)
    case = serializers.UUIDField(source="case_id", allow_null=True)
    drill = serializers.BooleanField(source="book.is_drill", default=False)
    waiting = serializers.BooleanField(help_text="Someone else, or the clock, has the next move.")


class NoticeSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    drill = serializers.BooleanField(source="book.is_drill")
    subject = serializers.CharField()
    body = serializers.CharField()
    page = serializers.CharField(source="link")
    created_at = TimeField()
    read_at = TimeField(allow_null=True)


class NoticeFilters(Filters):
    unread = serializers.BooleanField(source="read_at__isnull")
    since = TimeField(source="created_at__gte")


class EntrySerializer(serializers.Serializer):
    chain = serializers.CharField(source="chain_id")
    number = serializers.IntegerField()
    at = TimeField()
    actor = serializers.CharField(help_text="A username, or empty for the system.")
    action = serializers.CharField()
    detail = serializers.DictField()
    hash = serializers.CharField(help_text="It covers the entry, and the hash of the one before it in its chain.")


class EntryFilters(Filters):
    chain = serializers.CharField(help_text="`house`, or `book:`, `case:` or `auction:` and an id.")
    actor = serializers.CharField(allow_blank=True)
    action = serializers.CharField()
    since = TimeField(source="at__gte")
    until = TimeField(source="at__lte")


def _proposals(request: Request) -> QuerySet[Proposal]:
    require_staff(actor_of(request))
    return Proposal.objects.select_related("book", "proposed_by", "decision__decided_by").order_by("-proposed_at")


def _proposal(request: Request, proposal_id: UUID) -> Proposal:
    if found := _proposals(request).filter(pk=proposal_id).first():
        return found
    raise NotFound


def _shown(request: Request, proposal_id: UUID) -> Response:
    return Response(ProposalSerializer(_proposal(request, proposal_id)).data)


class Proposals(ListView):
    serializer_class = ProposalSerializer
    filters = ProposalFilters

    def get(self, request: Request) -> Response:
        """List the proposals, newest first. For staff."""
        return paged(self, _proposals(request))


class OneProposal(views.APIView):
    @extend_schema(responses=ProposalSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Read one proposal."""
        return _shown(request, id)


class Approve(views.APIView):
    @extend_schema(request=None, responses=ProposalSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """Approve another person's proposal, which runs it.

        If its figures have changed since, nothing is done: the answer is 409 with the code `void`.
        """
        found = _proposal(request, id)
        approvals.approve(actor=actor_of(request), proposal=found, act=parts.act(found.kind))
        return _shown(request, id)


class Reject(views.APIView):
    @extend_schema(
        request=ReasonInput, responses=ProposalSerializer, examples=example({"reason": "The margin is out of date."})
    )
    def post(self, request: Request, id: UUID) -> Response:
        """Reject a proposal, or withdraw your own."""
        proposals.decline(actor=actor_of(request), proposal=_proposal(request, id), **ReasonInput.read(request))
        return _shown(request, id)


class Todos(ListView):
    serializer_class = TodoSerializer

    def get(self, request: Request) -> Response:
        """List what needs you now, most urgent first."""
        return paged(self, parts.todos(actor_of(request)))


class Notices(ListView):
    serializer_class = NoticeSerializer
    filters = NoticeFilters

    def get(self, request: Request) -> Response:
        """List your notices, newest first."""
        return paged(self, notices.of(actor_of(request)).select_related("book"))


class MarkRead(views.APIView):
    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        """Mark all your notices as read."""
        notices.mark_read(actor=actor_of(request))
        return Response(status=204)


class Audit(ListView):
    serializer_class = EntrySerializer
    filters = EntryFilters

    def get(self, request: Request) -> Response:
        """List the audit log, oldest first. For staff."""
        require_staff(actor_of(request))
        return paged(self, AuditEntry.objects.order_by("id"))


urlpatterns = [
    path("proposals/", Proposals.as_view(), name="proposals"),
    path("proposals/<uuid:id>/", OneProposal.as_view(), name="proposal"),
    path("proposals/<uuid:id>/approve/", Approve.as_view(), name="approve"),
    path("proposals/<uuid:id>/reject/", Reject.as_view(), name="reject"),
    path("todos/", Todos.as_view(), name="todos"),
    path("notices/", Notices.as_view(), name="notices"),
    path("notices/read/", MarkRead.as_view(), name="notices_read"),
    path("audit/", Audit.as_view(), name="audit"),
]
