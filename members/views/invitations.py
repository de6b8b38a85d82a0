"""Inviting people, and resetting the login of someone who has lost their device."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from core.errors import Conflict
from core.forms import form_page, posted
from members import selectors
from members.access import Request
from members.models import Person
from members.services import invitations, people, proposals


def invite(request: Request, person_id: UUID) -> HttpResponse:
    person = selectors.person(request.user, person_id)
    people.require_manager(request.user, person.firm)
    intro = f"A mail to {person.email or 'them'} will carry a link with which to set up the login."
    if in_use := person.has_usable_password():
        intro = (
            "For someone who has lost both their authenticator app and their recovery codes. Their password, second "
            f"factor, logins and API tokens end. {intro} Make sure that it is really they who ask."
        )
    return form_page(
        request,
        forms.Form(**posted(request)),
        lambda data: invite_now(request, person),
        title=f"Reset the login of {person}" if in_use else f"Invite {person}",
        intro=intro,
        button="Send for approval" if request.user.is_staff else "Reset the login" if in_use else "Send the invitation",
        danger=in_use,
    )


def invite_now(request: Request, person: Person) -> HttpResponse:
    try:
        if request.user.is_staff:
            return redirect(proposals.address(invitations.propose(actor=request.user, people=[person])))
        link = invitations.invite_colleague(actor=request.user, person=person)
    except Conflict as refusal:
        messages.error(request, refusal.message)
        return redirect("members:person", person.pk)
    return render(request, "members/invited.html", {"invited": [(person, link)]})


@require_POST
def invite_all(request: Request) -> HttpResponse:
    return redirect(proposals.address(invitations.propose(actor=request.user, people=invitations.uninvited())))


def invited(request: Request, proposal_id: UUID) -> HttpResponse:
    return render(request, "members/invited.html", {"invited": invitations.approved(request.user, proposal_id)})
