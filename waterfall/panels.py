from django.urls import reverse

from cases.models import Case
from core.listing import Cell, Link, Table
from core.panel import Panel
from members.models import Person
from waterfall import selectors
from waterfall.listings.cells import amount
from waterfall.rules.documents import minor


def links(actor: Person) -> list[tuple[str, str]]:
    return [("Fund", reverse("waterfall:fund"))] if actor.is_staff else []


def case_summary(actor: Person, case: Case) -> Panel:
    """The running loss, against those who bear it."""
    output = selectors.allocation(actor, case).output

    def borne_by(*sources: str) -> int:
        return sum(minor(each["used"]) for each in output["layer_detail"] if each["source"] in sources)

    shares = [
        ("Loss before netting", minor(output["loss"])),
        ("Borne by the defaulter", borne_by("defaulter")),
        ("By the clearing house", borne_by("ccp")),
        ("By the other members", borne_by("contribution", "assessment")),
    ]
    seldom = [
        ("Left of the defaulter's resources", minor(output["returned_to_estate"])),
        ("Recovered later", minor(output["recovered"])),
        ("Uncovered", minor(output["layers"]["uncovered"])),
    ]
    return Panel("waterfall/panel.html", {"shares": shares + [each for each in seldom if each[1]]})


def home_panel(actor: Person) -> Panel | None:
    rows: list[list[Cell]] = []
    for own in selectors.latest_statements(actor):
        case, address = own.allocation.case, reverse("waterfall:charge", args=[own.allocation_id])
        total = amount(own.content["total"], case.currency)
        rows.append([Link(case.book.marked(case.reference), address), own.allocation.final_at, total])
    table = Table("charges", ["Case", "Final since", "Your firm's charge"], rows)
    return Panel("waterfall/home.html", {"charges": table}) if rows else None
