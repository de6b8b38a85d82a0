"""Committees have many small acts. Each is described once, and from that gets its address, button and form."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db.models import Model, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse

from core.errors import Conflict, Forbidden
from core.forms import form_page, posted
from dmc import selectors
from members.access import Request
from members.models import Person

Row = TypeVar("Row", bound=Model)
Fields = dict[str, forms.Field]


def officer(actor: Person, row: object) -> bool:
    return actor.is_officer


def anyone(actor: Person, row: object) -> bool:
    """Anyone who can see the thing may try. The service says why if they cannot."""
    return True


@dataclass(frozen=True)
class Action(Generic[Row]):
    slug: str
    label: str
    service: Callable[..., object]
    """Called with the actor, the row and the form's values."""
    done: str
    who: Callable[[Person, Row], object] = officer
    when: Callable[[Row], object] = bool
    """Whether to show the button. The service decides whether the act is allowed."""
    fields: Callable[[Person, Row], Fields] = lambda actor, row: {}
    intro: str = ""
    """An act without one is done by its button alone, and a refusal comes back on the page that had the button."""
    tone: str = ""


@dataclass(frozen=True)
class Button:
    label: str
    url: str
    tone: str = ""
    posts: bool = False


@dataclass(frozen=True)
class Actions(Generic[Row]):
    """All that can be done to one kind of row."""

    kind: str
    """The services' name for the row, which also starts the routes' names."""
    visible: Callable[[Person], QuerySet[Row]]
    page: Callable[[Row], str]
    context: Callable[[Row], dict[str, Any]]
    """For the form's page: at least `subject`."""
    actions: Sequence[Action[Row]]

    def routes(self) -> list[URLPattern]:
        return [
            path(
                f"committees/{self.kind}s/<uuid:{self.kind}_id>/{each.slug}/",
                self._view(each),
                name=f"{self.kind}_{each.slug}",
            )
            for each in self.actions
        ]

    def buttons(self, actor: Person, row: Row, *slugs: str) -> list[Button]:
        """Those that the actor can use now, among `slugs` if any are given."""
        return [
            Button(each.label, reverse(f"dmc:{self.kind}_{each.slug}", args=[row.pk]), each.tone, not each.intro)
            for each in self.actions
            if (not slugs or each.slug in slugs) and each.who(actor, row) and each.when(row)
        ]

    def _view(self, action: Action[Row]) -> Callable[..., HttpResponse]:
        def view(request: Request, **ids: UUID) -> HttpResponse:
            actor = request.user
            row = selectors.one(self.visible(actor), ids[f"{self.kind}_id"])
            if not action.who(actor, row):
                raise Forbidden("Your role does not allow this.")
            back = redirect(self.page(row))
            if not action.intro and request.method != "POST":
                return back
            form = forms.Form(**posted(request))
            form.fields.update(action.fields(actor, row))

            def submit(values: dict[str, Any]) -> HttpResponse:
                try:
                    action.service(actor=actor, **{self.kind: row}, **values)
                except Conflict as refusal:
                    if action.intro:
                        raise
                    messages.error(request, refusal.message)
                else:
                    if action.done:
                        messages.success(request, action.done)
                return back

            shown = {"title": action.label, "intro": action.intro, "button": action.label, **self.context(row)}
            return form_page(request, form, submit, template="dmc/form.html", danger=action.tone == "danger", **shown)

        return view
