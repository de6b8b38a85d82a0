"""Firms, their people, and the staff."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from core import approvals
from core.forms import form_page, posted
from core.listing import Badge, Cell, Link, Table
from core.models import Book
from members import audience, selectors
from members.access import Request, require_staff
from members.forms import PersonForm, RolesForm
from members.imports import scope_text
from members.models import Default, Firm, Person, Role
from members.services import invitations, people, proposals
from members.views import figures
from members.views.invitations import invite_now


def _people_table(found: Iterable[Person], *, empty: str) -> Table:
    def login(person: Person) -> Badge:
        if not person.is_active:
            return Badge("Removed", "bad")
        return Badge("Ready", "good") if person.has_usable_password() else Badge("No password yet", "warn")

    rows: list[list[Cell]] = [
        [Link(p.name, reverse("members:person", args=[p.pk])), p.username, p.role_names, p.email, p.phone, login(p)]
        for p in found
    ]
    return Table("people", ["Name", "Username", "Roles", "Email", "Phone", "Login"], rows, empty=empty)


def _clients_table(actor: Person, found: QuerySet[Firm]) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(client.key, reverse("members:firm", args=[client.pk])) if actor.is_staff else client.key,
            client.name,
            str(client.clears_through),
            client.contact,
            client.phone,
            Badge("Suspended", "bad") if client.suspended_at else Badge("Active", "good"),
        ]
        for client in found.select_related("clears_through")
    ]
    header = ["Client", "Name", "Clears through", "Contact", "Phone", "Status"]
    return Table("clients", header, rows, empty="No client has a login of its own.")


def firms(request: Request) -> HttpResponse:
    require_staff(request.user)
    found = selectors.firms(request.user).filter(clears_through=None).order_by("name")
    found = found.annotate(
        in_default=Exists(Default.objects.filter(firm=OuterRef("pk"), book__is_drill=False)),
    )
    with_bidders = audience.with_bidders()
    rows: list[list[Cell]] = [
        [
            Link(firm.key, reverse("members:firm", args=[firm.pk])),
            firm.name,
            scope_text(firm.licences),
            firm.contact,
            firm.email,
            firm.phone,
            Badge("In default", "bad")
            if firm.in_default
            else Badge("Suspended", "bad")
            if firm.suspended_at
            else Link(Badge("Add people", "warn"), reverse("members:add_person", args=[firm.pk]))
            if firm.pk not in with_bidders
            else Badge("Active", "good"),
        ]
        for firm in found
    ]
    header = ["Member", "Name", "Licences", "Contact", "Email", "Phone", "Status"]
    context = {
        "firms": Table("members", header, rows, empty="No members yet. Import them from a file."),
        "clients": _clients_table(request.user, selectors.firms(request.user).exclude(clears_through=None)),
        "keeps_data": request.user.has(Role.OFFICER, Role.ADMINISTRATOR),
        "uninvited": len(invitations.uninvited()),
    }
    return render(request, "members/firms.html", context)


def firm(request: Request, firm_id: UUID) -> HttpResponse:
    found, book = selectors.firm(request.user, firm_id), Book.real()
    own = selectors.people(request.user).filter(firm=found)
    context = {
        **figures.tables(request.user, book, found),
        "firm": found,
        "licences": scope_text(found.licences),
        "default": found.defaults.filter(book=book).first(),
        "people": _people_table(own, empty="Nobody can sign in for this firm, so it cannot bid."),
        "manages": selectors.manages(request.user, found),
        "keeps_data": request.user.has(Role.OFFICER, Role.ADMINISTRATOR),
        "clients": _clients_table(request.user, found.clients.all()),
    }
    return render(request, "members/firm.html", context)


def staff(request: Request) -> HttpResponse:
    require_staff(request.user)
    table = _people_table(selectors.people(request.user).filter(firm=None), empty="")
    return render(request, "members/staff.html", {"people": table})


def add_person(request: Request, firm_id: UUID | None = None) -> HttpResponse:
    employer = selectors.firm(request.user, firm_id) if firm_id else None
    people.require_manager(request.user, employer)

    def submit(data: dict[str, Any]) -> HttpResponse:
        details = people.Details(data["username"], data["name"], data["email"], data["phone"])
        if employer is None:
            proposal = people.propose_staff(actor=request.user, details=details, roles=data["roles"], new=True)
            return redirect(proposals.address(proposal))
        added = people.add_to_firm(
            actor=request.user, firm=employer, details=details, roles=data["roles"], groups=data["groups"]
        )
        return invite_now(request, added)

    form = PersonForm(firm=employer, initial={"roles": [Role.BIDDER]}, **posted(request))
    title = f"Add a person to {employer.name}" if employer else "Add a member of staff"
    intro = "They are invited by mail once an approver agrees." if request.user.is_staff else ""
    button = "Add and invite" if employer else "Send for approval"
    return form_page(request, form, submit, title=title, intro=intro, button=button)


def person(request: Request, person_id: UUID) -> HttpResponse:
    found = selectors.person(request.user, person_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        if found.firm is None:
            details = people.Details(found.username, found.name, found.email, found.phone)
            proposal = people.propose_staff(actor=request.user, details=details, roles=data["roles"], new=False)
            return redirect(proposals.address(proposal))
        people.set_firm_roles(actor=request.user, person=found, roles=data["roles"], groups=data["groups"])
        messages.success(request, f"The roles of {found.name} are saved.")
        return redirect("members:firm", found.firm_id)

    form = RolesForm(firm=found.firm, initial={"roles": found.roles, "groups": found.bidding_groups}, **posted(request))
    manages = selectors.manages(request.user, found.firm) if found.firm else request.user.is_administrator
    context = {"person": found, "manages": manages, "waiting": approvals.waiting(invitations.INVITE, found.pk)}
    return form_page(request, form, submit, template="members/person.html", **context)


def remove(request: Request, person_id: UUID) -> HttpResponse:
    found = selectors.person(request.user, person_id)
    people.require_manager(request.user, found.firm)

    def submit(data: dict[str, Any]) -> HttpResponse:
        people.remove(actor=request.user, person=found)
        messages.success(request, f"{found.name} no longer has access.")
        return redirect("members:person", found.pk)

    intro = "Their logins and API tokens end at once. Bids that they placed stand."
    form = forms.Form(**posted(request))
    return form_page(request, form, submit, title=f"Remove {found.name}", intro=intro, button="Remove", danger=True)
