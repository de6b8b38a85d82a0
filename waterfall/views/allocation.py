"""The allocation for staff, and the pages that each of its figures opens into."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from cases import selectors as case_selectors
from cases.models import Case
from core import approvals
from core.errors import NotFound
from members.access import Request
from waterfall import chart, drafts, safeguards, selectors
from waterfall.listings import bids, derivation, overview
from waterfall.listings import statement as statement_listings
from waterfall.listings.cells import Links, amount
from waterfall.models import Allocation
from waterfall.rules.documents import minor
from waterfall.rules.layers import BY_KEY
from waterfall.rules.statement import statement
from waterfall.services import FINALISE, adjusting

PROPOSED = "proposed"


@dataclass(frozen=True)
class Opened:
    case: Case
    shown: selectors.Shown
    links: Links

    @property
    def final(self) -> Allocation | None:
        return self.shown if isinstance(self.shown, Allocation) else None

    def page(self, request: Request, template: str, **context: Any) -> HttpResponse:
        frame = {"case": self.case, "book": self.case.book, "final": self.final, "up": self.links.address("allocation")}
        return render(request, f"waterfall/{template}.html", frame | context)


def _open(request: Request, case_id: UUID) -> Opened:
    """The version in the address: a number, the one that waits for approval, or else the latest."""
    case, version = case_selectors.case(request.user, case_id), request.GET.get("version", "")
    shown: selectors.Shown
    if version == PROPOSED and (waiting := approvals.waiting(adjusting.ADJUST, case.pk)):
        shown = adjusting.change(case, waiting.arguments).after
    elif version in ("", PROPOSED):
        shown, version = selectors.allocation(request.user, case), ""
    elif version.isascii() and version.isdigit() and len(version) < 9:
        shown = selectors.allocation(request.user, case, int(version))
    else:
        raise NotFound
    return Opened(case, shown, Links(selectors.members_by_key(request.user), case, version))


def allocation(request: Request, case_id: UUID) -> HttpResponse:
    opened = _open(request, case_id)
    case, shown, links, output = opened.case, opened.shown, opened.links, opened.shown.output
    versions = list(selectors.versions(request.user, case))
    before = (shown.number or len(versions) + 1) - 1
    barred = [
        (each["segment"], safeguards.is_absolute(each["segment"]))
        for each in shown.input["segments"]
        if each["barred"] and _passed_the_skin(output, each["segment"])
    ]
    earlier = selectors.allocation(request.user, case, before).output if before else None
    return opened.page(
        request,
        "allocation",
        latest=len(versions),
        before=before,
        differences=earlier and overview.differences(earlier, output, links, words=("Repaid", "Bears more")),
        obstacles=[] if versions else drafts.obstacles(case),
        barred=barred,
        lifted=safeguards.waived(case, "bar"),
        unfunded=safeguards.unfunded(case, shown.allocation) if isinstance(shown, drafts.Draft) else [],
        waivers=shown.basis["waivers"],
        waiting=approvals.waiting(adjusting.ADJUST if versions else FINALISE, case.pk),
        figures={name: amount(output[name], case.currency) for name in ("loss", "returned_to_estate", "recovered")},
        uncovered=amount(output["layers"]["uncovered"], case.currency),
        chart=chart.waterfall(output, earlier=shown.basis["steps"]),
        member_chart=chart.members(output, links),
        clients=derivation.before_the_waterfall(shown.basis, case.currency),
        layers=overview.by_layer(output, links),
        segments=overview.by_segment(output, links),
        members=overview.by_member(output, links),
        tranches=overview.member_tranches(output, links),
        versions=overview.versions(versions, links),
    )


def _passed_the_skin(output: dict[str, Any], segment: str) -> bool:
    """Whether the segment lacked anything when the members' turn came."""
    met = output["segments"][segment]
    return any(
        minor(value) for key, value in met.items() if key not in BY_KEY or BY_KEY[key].rank > BY_KEY["skin"].rank
    )


def layer(request: Request, case_id: UUID, key: str) -> HttpResponse:
    opened = _open(request, case_id)
    if key not in BY_KEY:
        raise NotFound
    shown, currency = opened.shown, opened.case.currency
    detail = next(each for each in shown.output["layer_detail"] if each["layer"] == key)
    return opened.page(
        request,
        "layer",
        layer=BY_KEY[key],
        rule=derivation.RULES[key],
        figures={name: amount(detail[name], currency) for name in ("starts_at", "available", "used", "repaid", "left")},
        steps=list(derivation.steps(shown.output, BY_KEY[key], opened.links)),
        keys=derivation.keys(shown.input, shown.output, BY_KEY[key], opened.links),
    )


def segment(request: Request, case_id: UUID) -> HttpResponse:
    opened, name = _open(request, case_id), request.GET.get("segment", "")
    shown, currency = opened.shown, opened.case.currency
    if name not in shown.output["segments"]:
        raise NotFound
    return opened.page(
        request,
        "segment",
        segment=next(each for each in shown.input["segments"] if each["segment"] == name),
        loss=amount(shown.output["losses"][name], currency),
        claim=derivation.claim(shown.basis, name, currency),
        clients=derivation.before_the_waterfall(shown.basis, currency),
        cover=derivation.cover(shown.output, name, opened.links),
    )


def member(request: Request, case_id: UUID, firm_id: UUID) -> HttpResponse:
    opened = _open(request, case_id)
    shown, links = opened.shown, opened.links
    given = next((each for each in shown.input["members"] if links.firms[each["member"]].pk == firm_id), None)
    if given is None:
        raise NotFound
    content, firm = statement(given, shown.input, shown.output), links.firms[given["member"]]
    return opened.page(
        request,
        "member",
        firm=firm,
        bids=bids.behind_the_weights(request.user, opened.case, firm),
        **statement_listings.page(content, links),
    )
