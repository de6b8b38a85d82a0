from collections.abc import Iterator, Mapping
from datetime import timedelta
from random import Random
from typing import Any

from django import forms
from django.utils.html import format_html

from core.errors import Refused
from core.forms import TextField
from core.models import Book
from drills import library
from drills.models import Drill
from drills.rules import scenario
from drills.rules.bidders import Style, styles
from drills.services.starting import Seat, Setup
from members import audience
from members.models import Firm

TODAY, OWN_FILE, PEOPLE = "today", "file", "people"
PLAYED_BY = [
    ("", "As chosen above"),
    (PEOPLE, "Its own people"),
    *((style.value, f"Simulated: {style}") for style in Style),
]


def _option(title: str, about: str) -> str:
    return format_html("<span><strong>{}.</strong> {}</span>", title, about)


def _options(scenarios: Mapping[str, scenario.Scenario]) -> list[tuple[str, str]]:
    return [(name, _option(each.title, each.about)) for name, each in scenarios.items()]


class PracticeForm(forms.Form):
    def __init__(self, *, offered: Mapping[str, scenario.Scenario], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["scenario"] = forms.ChoiceField(
            choices=_options(offered), widget=forms.RadioSelect, initial=next(iter(offered), None)
        )


class StartForm(forms.Form):
    scenario = forms.ChoiceField(
        choices=lambda: [
            *_options(library.titles()),
            (
                TODAY,
                _option("Today's real figures", "A copy, with an invented defaulter in the segment below."),
            ),
            (OWN_FILE, _option("A scenario of your own", "From the file below.")),
        ],
        widget=forms.RadioSelect,
        initial=library.READY[0],
    )
    file = forms.FileField(required=False, help_text="For a scenario of your own.")
    staff = forms.ChoiceField(
        label="The clearing house is played by",
        choices=[
            ("alone", "You alone: nothing needs a second person"),
            ("four_eyes", "Its staff, with approvers as in a real default"),
            ("autopilot", "The product: it runs each step, and you watch"),
        ],
        widget=forms.RadioSelect,
        initial="alone",
    )
    everyone = forms.ChoiceField(
        label="Members are played by",
        choices=[("simulated", "Simulated bidders: no member is told"), (PEOPLE, "Their own people: all are told now")],
        widget=forms.RadioSelect,
        initial="simulated",
    )
    minutes = forms.IntegerField(
        label="Minutes for each auction",
        min_value=1,
        max_value=1440,
        initial=3,
        help_text="When the product runs them.",
    )
    seed = forms.IntegerField(min_value=0, max_value=10**9, initial=1, help_text="The same seed gives the same bids.")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.firms = list(audience.survivors(Book.real()))
        choices = [(segment, segment) for segment in library.real_segments()]
        self.fields["segment"] = forms.ChoiceField(choices=choices, required=False, help_text="For today's figures.")
        for firm in self.firms:
            self.fields[firm.pk.hex] = forms.ChoiceField(label=firm.name, choices=PLAYED_BY, required=False)

    def firm_fields(self) -> Iterator[forms.BoundField]:
        return (self[firm.pk.hex] for firm in self.firms)

    def setup(self) -> Setup:
        data, real = self.cleaned_data, self.cleaned_data["scenario"] == TODAY
        usual = styles(scenario.USUAL_MIX, Random(data["seed"]))
        seats = []
        for firm in self.firms:
            played_by = data[firm.pk.hex] or data["everyone"]
            if played_by == PEOPLE:
                seats.append(Seat(firm))
            elif played_by in list(Style) or real:  # otherwise the scenario's invented members stand in
                seats.append(Seat(firm, Style(played_by) if played_by in list(Style) else next(usual)))
        return Setup(
            source=self._source(),
            seed=data["seed"],
            window=timedelta(minutes=data["minutes"]),
            autopilot=data["staff"] == "autopilot",
            four_eyes=data["staff"] == "four_eyes",
            real_figures=real,
            seats=seats,
        )

    def _source(self) -> str:
        data = self.cleaned_data
        if data["file"] and data["scenario"] != OWN_FILE:
            raise Refused("To use this file, choose “A scenario of your own”, and attach it again.", field="file")
        if data["scenario"] == TODAY:
            return library.from_today(data["segment"])
        if data["scenario"] != OWN_FILE:
            return library.ready(data["scenario"])
        if not data["file"]:
            raise Refused("Attach the scenario.", field="file")
        try:
            text = scenario.decode(data["file"].read(scenario.MAX_BYTES + 1))
            scenario.read(text)
        except Refused as refusal:
            raise Refused(str(refusal), field="file") from None
        return text


class FollowUpForm(forms.Form):
    action = TextField()
    due = forms.DateField(required=False, widget=forms.DateInput(attrs={"type": "date"}), input_formats=["%Y-%m-%d"])

    def __init__(self, *, drill: Drill, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["firm"] = forms.ModelChoiceField(
            Firm.objects.filter(pk__in=drill.players.values("firm"), invented=False),
            label="For",
            required=False,
            empty_label="The clearing house",
            help_text="A member is told, and sees it on its scorecard.",
        )
