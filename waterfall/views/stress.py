"""What if the two largest members default?"""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from core import previews, uploads
from core.forms import form_page, posted
from core.listing import Badge, Cell, Table
from core.rules.money import Amount
from members.access import Request
from members.forms import UploadForm
from waterfall import chart, selectors, stress_file
from waterfall.layouts import STRESS
from waterfall.listings.cells import Links, totalled
from waterfall.rules.documents import write_totals


def upload(request: Request) -> HttpResponse:
    book = selectors.book(request.user, None)
    if "template" in request.GET:
        return previews.template(STRESS)

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect("waterfall:stress_result", uploads.keep(actor=request.user, file=data["file"]).pk)

    form, columns = UploadForm(**posted(request)), previews.columns(STRESS)
    return form_page(request, form, submit, template="waterfall/stress_upload.html", book=book, columns=columns)


def result(request: Request, upload_id: UUID) -> HttpResponse:
    book = selectors.book(request.user, None)
    file = uploads.get(request.user, upload_id)
    stress = stress_file.run(request.user, book, bytes(file.data), previews.options_of(request))
    links, allocations = Links(selectors.members_by_key(request.user)), list(stress.defaults.values())

    def amounts(*values: int) -> list[Cell]:
        return [Amount(value, book.currency) for value in values]

    ranking = [
        [
            links.member(each.member),
            Badge("Defaults", "bad") if each.member in stress.defaults else "",
            *amounts(sum(each.losses.values()), sum(each.collateral.values()), each.beyond_collateral),
        ]
        for each in stress.exposures
    ]
    charges = []
    for key in allocations[0].members if allocations else ():
        used = sum(each.members[key].contribution_used for each in allocations)
        called = sum(each.members[key].assessment for each in allocations)
        charges.append([links.member(key), *amounts(used, called, used + called)])
    context = {
        "book": book,
        "upload": file,
        "defaults": [(links.member(key), chart.waterfall(write_totals(each))) for key, each in stress.defaults.items()],
        "assessed": sum(charge.assessment for each in allocations for charge in each.members.values()),
        "uncovered": sum(each.uncovered for each in allocations),
        "last_resort": sum(each.ccp_used.remaining_funds + each.ccp_used.further_dedicated for each in allocations),
        "ranking": Table("ranking", ["Member", "Fate", "Stress loss", "Collateral", "Beyond collateral"], ranking),
        "charges": totalled("charges", ["Member", "Contribution used", "Assessment", "Total"], charges, book.currency),
        **previews.context(request, stress.reading, stress.faults),
    }
    return render(request, "waterfall/stress.html", context)
