"""Market advisors' pages."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from cases import selectors as case_selectors
from core.errors import Forbidden
from core.forms import TextField, form_page, posted
from dmc import fields, selectors, undertakings
from dmc.models import Advisor
from dmc.rules import criteria
from dmc.services import advisors
from dmc.services.recording import acts_for
from dmc.views.acting import Action, Actions
from members.access import Request, require_officer
from members.models import Group, Person, Role

ADVISOR: Actions[Advisor] = Actions(
    "advisor",
    selectors.advisors,
    page=lambda advisor: reverse("dmc:advisors"),
    context=lambda advisor: {"subject": advisor},
    actions=[
        Action(
            "decide",
            "Decide",
            advisors.decide,
            "The firm is told.",
            when=lambda advisor: advisor.state == Advisor.State.NOMINATED,
            fields=lambda actor, advisor: {"accepted": fields.yes_or_no("Decision", "Accept", "Reject")},
            intro="You need give no reason.",
            tone="primary",
        ),
        Action(
            "undertaking",
            "Give the undertaking",
            advisors.give_undertaking,
            "You are now a market advisor.",
            who=lambda actor, advisor: actor == advisor.person,
            when=lambda advisor: advisor.state == Advisor.State.ACCEPTED,
            intro=undertakings.ADVISOR,
            tone="primary",
        ),
        Action(
            "end",
            "End the appointment",
            advisors.end,
            "The appointment has ended.",
            who=lambda actor, advisor: actor == advisor.person or acts_for(actor, [advisor.firm_id]),
            intro="It ends at once. No reason is needed.",
        ),
    ],
)


def _called() -> Any:
    return Group.objects.exclude(advisor_call=None)


def overview(request: Request) -> HttpResponse:
    actor = request.user
    standing = selectors.advisors(actor).filter(pk__in=Advisor.objects.standing())
    context = {
        "groups": _called(),
        "advisors": [(each, ADVISOR.buttons(actor, each)) for each in standing],
        "may_nominate": actor.is_officer or actor.has(Role.MANAGER),
    }
    return render(request, "dmc/advisors.html", context)


def call(request: Request) -> HttpResponse:
    require_officer(request.user)
    form = forms.Form(**posted(request))
    form.fields["group"] = forms.ModelChoiceField(Group.objects.filter(advisor_call=None))

    def submit(values: dict[str, Any]) -> HttpResponse:
        advisors.call_for(actor=request.user, **values)
        return redirect("dmc:advisors")

    intro = "Every eligible firm is told that it may nominate advisors for the group."
    return form_page(request, form, submit, title="Ask for market advisors", intro=intro, button="Tell the firms")


def nominate(request: Request) -> HttpResponse:
    actor = request.user
    if not (actor.is_officer or actor.has(Role.MANAGER)):
        raise Forbidden("A firm's manager nominates its advisors.")
    people = Person.objects.exclude(firm=None) if actor.is_officer else Person.objects.filter(firm=actor.firm_id)
    form = forms.Form(**posted(request))
    form.fields.update(
        group=forms.ModelChoiceField(_called()),
        person=fields.PersonField(people),
        phone=forms.CharField(max_length=200),
        met=fields.ticks("The nominee", criteria.ADVISOR),
    )

    def submit(values: dict[str, Any]) -> HttpResponse:
        advisors.nominate(actor=actor, **values)
        return redirect("dmc:advisors")

    intro = "If the nominee is accepted, the firm is bound to keep secret whatever they learn."
    return form_page(request, form, submit, title="Nominate a market advisor", intro=intro, button="Nominate")


def consult(request: Request, case_id: UUID) -> HttpResponse:
    require_officer(request.user)
    case = case_selectors.case(request.user, case_id)
    appointed = Advisor.objects.standing().filter(state=Advisor.State.APPOINTED).select_related("person", "firm")
    form = forms.Form(**posted(request))
    form.fields.update(advisor=forms.ModelChoiceField(appointed), note=TextField(label="What was asked and answered"))

    def submit(values: dict[str, Any]) -> HttpResponse:
        advisors.consult(actor=request.user, case=case, **values)
        return redirect("desk:case", case.pk)

    intro = "Consult each advisor separately, usually by telephone. Only staff read the note."
    title = "Record a consultation"
    return form_page(request, form, submit, title=title, intro=intro, button="Record it", case=case, book=case.book)
