"""The pages around the room: convening, recommending, and the minutes."""

from datetime import timedelta
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect

from cases import selectors as case_selectors
from core import clock, listing
from core.forms import AmountField, LocalTimeField, TextField, form_page, posted
from dmc import minutes as drafting
from dmc import required, selectors
from dmc.models import Committee, Meeting, Minutes, Term
from dmc.rules.deadlines import MEETING_NOTICE
from dmc.services import convening, deliberating, signing
from dmc.views.meeting_actions import frame
from dmc.views.room import laid_before
from members.access import Request, require_officer
from members.models import Group

TIME_TO_FILL_IN = timedelta(minutes=15)


class CaseField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return obj.book.marked(f"Default of {obj.defaulter} ({obj.reference})")


class MeetingForm(forms.Form):
    committee = forms.ModelChoiceField(Committee.objects.none(), help_text="Those that sit today.")
    case = CaseField(None, label="Matter", required=False, empty_label="Advice, outside any default")
    starts_at = LocalTimeField(label="Time", help_text="At least two hours from now.")
    place = forms.CharField(max_length=300, help_text="The invitation gives the time and the place, and nothing else.")
    agenda = TextField(max_length=5000, help_text="Members see it only when the chair opens the meeting.")
    hedges = TextField(label="Proposed hedges", required=False, max_length=10_000, help_text="A paper for the meeting.")


class RecommendationForm(forms.Form):
    text = TextField(label="Motion")
    hedge = TextField(required=False, help_text="What to trade before the auction, if anything.")
    units = forms.IntegerField(required=False, help_text="How many equal parts to auction the portfolio in.")
    window_minutes = forms.IntegerField(label="Window", required=False, help_text="Minutes for bidding.")

    def __init__(self, *, currency: str, group: Group, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if group.is_otc:
            self.fields["units"].help_text = "Of a hedging auction. The portfolio itself is auctioned as a single unit."
        for name, label, meaning in (
            (
                "max_spread",
                "Maximum spread",
                "In a two-way auction: the most that an ask may exceed its bid, per unit.",
            ),
            ("distance", "Distance", "In a hedging auction: what is added to the winning spread to give the maximum."),
        ):
            self.fields[name] = AmountField(currency=currency, label=label, required=False, help_text=meaning)
        if not group.is_listed_derivatives:  # no other group has two-way auctions
            del self.fields["max_spread"]


def convene(request: Request) -> HttpResponse:
    actor = request.user
    require_officer(actor)
    cases = case_selectors.cases(actor).filter(closed_at=None)
    case = next((each for each in cases if str(each.pk) == request.GET.get("case")), None)
    concerned = required.concerned(case) if case else []
    sitting = Committee.objects.filter(terms__in=Term.objects.sitting()).distinct()
    likely = concerned[0].committee if concerned else sitting[0] if len(sitting) == 1 else None
    initial = {
        "case": case,
        "committee": request.GET.get("committee") or likely,
        "starts_at": (clock.now() + MEETING_NOTICE + TIME_TO_FILL_IN).replace(second=0, microsecond=0),
    }
    form = MeetingForm(initial=initial, **posted(request))
    choices: Any = form.fields
    choices["committee"].queryset = sitting
    choices["case"].queryset = cases
    return form_page(
        request,
        form,
        lambda values: redirect(convening.convene(actor=actor, **values).url),
        title="Convene a meeting",
        intro="Members and deputies get a mail with a calendar file, and their compliance officers are told.",
        button="Send the invitations",
        case=case,
        book=case and case.book,
    )


def recommend(request: Request, meeting_id: UUID, portfolio_id: UUID) -> HttpResponse:
    meeting, portfolio = laid_before(request.user, meeting_id, portfolio_id)
    initial = {"text": f"To recommend these terms for {portfolio.segment}."}

    def submit(values: dict[str, Any]) -> HttpResponse:
        advice = deliberating.Advice(portfolio.segment, **{k: v for k, v in values.items() if k != "text"})
        deliberating.move(actor=request.user, meeting=meeting, text=values["text"], advice=advice)
        return redirect(meeting.url)

    return form_page(
        request,
        RecommendationForm(
            currency=portfolio.currency, group=Group.of(portfolio.segment), initial=initial, **posted(request)
        ),
        submit,
        template="dmc/form.html",
        title=f"Recommend terms for {portfolio.segment}",
        intro="If it is carried, staff can set the auction up from it. The committee advises; they decide.",
        button="Put it to the vote",
        **frame(meeting),
    )


def minutes(request: Request, meeting_id: UUID) -> HttpResponse:
    actor = request.user
    meeting = selectors.inside(actor, meeting_id)
    signed = Minutes.objects.filter(meeting=meeting).first() if actor.is_staff else selectors.minutes(actor, meeting_id)
    form = forms.Form(**posted(request))
    form.fields["summary"] = TextField(
        label="Secretary's summary",
        required=False,
        max_length=10_000,
        help_text="Anything of substance that was not minuted in the room.",
    )

    def submit(values: dict[str, Any]) -> HttpResponse:
        signing.sign(actor=actor, meeting=meeting, **values)
        return redirect("dmc:minutes", meeting.pk)

    blocks = drafting.blocks(signed.content if signed else drafting.draft(meeting))
    return form_page(
        request,
        form,
        submit,
        template="dmc/minutes.html",
        meeting=meeting,
        book=meeting.book,
        signed=signed,
        blocks=[(type(block).__name__, block) for block in blocks],
        may_sign=actor.is_officer and not signed and meeting.state == Meeting.State.CLOSED,
    )


def minutes_pdf(request: Request, meeting_id: UUID) -> HttpResponse:
    signed = selectors.minutes(request.user, meeting_id)
    name = signed.meeting.book.marked(f"minutes-{signed.meeting.starts_at:%Y-%m-%d}.pdf")
    return listing.download(signing.hand_out(actor=request.user, signed=signed), name)
