"""Firms and their people."""

from typing import Any
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import PROPOSED, Filters, Input, ListView, example, paged, proposed
from core.errors import Forbidden, NotFound, Refused
from members import selectors
from members.api_auth import actor_of
from members.models import FIRM_ROLES, Default, Firm, Group
from members.services import invitations, people


def _texts(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **kwargs)


class MemberSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    key = serializers.CharField(help_text="How files and other routes name it.")
    name = serializers.CharField()
    clears_through = serializers.UUIDField(source="clears_through_id", allow_null=True, help_text="For a client.")
    licences = _texts(help_text="Groups and segments, or `*` for all.")
    cannot_process = _texts()
    contact = serializers.CharField()
    email = serializers.CharField()
    phone = serializers.CharField()
    in_default = serializers.BooleanField(help_text="For real: a drill does not count.")


class MemberFilters(Filters):
    key = serializers.CharField(source="key__iexact")
    in_default = serializers.BooleanField()


class PersonSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    username = serializers.CharField()
    name = serializers.CharField()
    email = serializers.CharField()
    phone = serializers.CharField()
    member = serializers.CharField(source="firm.key", allow_null=True, help_text="Null for staff.")
    roles = _texts()
    groups = _texts(source="bidding_groups", help_text="A bidder's groups. Empty for all.")
    active = serializers.BooleanField(source="is_active")


class PersonFilters(Filters):
    member = serializers.CharField(source="firm__key__iexact")
    username = serializers.CharField(source="username__iexact")
    active = serializers.BooleanField(source="is_active")


class RolesInput(Input):
    roles = serializers.ListField(child=serializers.ChoiceField([role.value for role in FIRM_ROLES]), allow_empty=False)
    groups = _texts(default=list, help_text="The groups that a bidder may bid in. Empty for all.")

    def validate_roles(self, roles: list[str]) -> list[str]:
        return sorted(set(roles))

    def validate_groups(self, groups: list[str]) -> list[str]:
        if unknown := set(groups) - set(Group.objects.values_list("code", flat=True)):
            raise serializers.ValidationError(f"There is no group {min(unknown)[:60]}.")
        return sorted(set(groups))


class NewPersonInput(RolesInput):
    member = serializers.CharField(help_text="The firm's key.")
    username = serializers.CharField(max_length=150)
    name = serializers.CharField(max_length=200)
    email = serializers.EmailField(max_length=254)
    phone = serializers.CharField(max_length=200, default="", allow_blank=True)


def _firms(request: Request) -> QuerySet[Firm]:
    defaults = Default.objects.filter(firm=OuterRef("pk"), book__is_drill=False)
    return selectors.firms(actor_of(request)).annotate(in_default=Exists(defaults))


def _person(request: Request, person_id: UUID, status: int = 200) -> Response:
    return Response(PersonSerializer(selectors.person(actor_of(request), person_id)).data, status=status)


class Me(views.APIView):
    @extend_schema(responses=PersonSerializer)
    def get(self, request: Request) -> Response:
        """Who this token belongs to."""
        return Response(PersonSerializer(actor_of(request)).data)


class Members(ListView):
    serializer_class = MemberSerializer
    filters = MemberFilters

    def get(self, request: Request) -> Response:
        """List the firms. Staff see all, and a firm sees itself. Members are added by an import."""
        return paged(self, _firms(request))


class Member(views.APIView):
    @extend_schema(responses=MemberSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Read one firm."""
        if not (found := _firms(request).filter(pk=id).first()):
            raise NotFound
        return Response(MemberSerializer(found).data)


class People(ListView):
    serializer_class = PersonSerializer
    filters = PersonFilters

    def get(self, request: Request) -> Response:
        """List people. Staff see everyone, and a firm sees its own."""
        return paged(self, selectors.people(actor_of(request)))

    @extend_schema(
        request=NewPersonInput,
        responses={201: PersonSerializer},
        examples=example(
            {
                "member": "Alder",
                "username": "ann",
                "name": "Ann Archer",
                "email": "ann@alder.example",
                "roles": ["bidder"],
            }
        ),
    )
    def post(self, request: Request) -> Response:
        """Add a person to a firm. They can sign in once they are invited and have chosen a password."""
        given = NewPersonInput.read(request)
        if not (firm := _firms(request).filter(key__iexact=given.pop("member")).first()):
            refusal = Refused if actor_of(request).is_staff else Forbidden
            raise refusal("There is no such firm that you may see.", field="member")
        roles, groups = given.pop("roles"), given.pop("groups")
        added = people.add_to_firm(
            actor=actor_of(request), firm=firm, details=people.Details(**given), roles=roles, groups=groups
        )
        return _person(request, added.pk, 201)


class OnePerson(views.APIView):
    @extend_schema(responses=PersonSerializer)
    def get(self, request: Request, id: UUID) -> Response:
        """Read one person."""
        return _person(request, id)


class Roles(views.APIView):
    @extend_schema(
        request=RolesInput, responses=PersonSerializer, examples=example({"roles": ["bidder"], "groups": ["IRS"]})
    )
    def put(self, request: Request, id: UUID) -> Response:
        """Set the roles of a firm's person. This also restores one who was removed."""
        actor = actor_of(request)
        person = selectors.person(actor, id)
        if person.firm is None:
            raise Refused("Staff roles are changed on the Staff page, with a second person.")
        people.set_firm_roles(actor=actor, person=person, **RolesInput.read(request))
        return _person(request, id)


class Invite(views.APIView):
    @extend_schema(request=None, responses={200: PersonSerializer, **PROPOSED})
    def post(self, request: Request, id: UUID) -> Response:
        """Mail a person the link with which they choose a password. Any login that they had ends.

        A manager's invitation goes at once. One from staff is a proposal.
        """
        actor = actor_of(request)
        person = selectors.person(actor, id)
        if actor.is_staff:
            return proposed(invitations.propose(actor=actor, people=[person]))
        invitations.invite_colleague(actor=actor, person=person)
        return _person(request, id)


class Remove(views.APIView):
    @extend_schema(request=None, responses=PersonSerializer)
    def post(self, request: Request, id: UUID) -> Response:
        """End a person's logins and tokens. Bids that they placed stand."""
        actor = actor_of(request)
        people.remove(actor=actor, person=selectors.person(actor, id))
        return _person(request, id)
