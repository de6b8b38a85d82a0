from django.urls import reverse

from cases.models import Case
from core.listing import Cell, Link, Table
from core.panel import Panel
from core.rules.money import parse
from members.models import Person
from waterfall import listings, selectors


def case_panel(actor: Person, case: Case) -> Panel:
    """The running loss, against those who bear it."""
    output = selectors.allocation(actor, case).output

    def borne_by(*sources: str) -> int:
        return sum(parse(each["used"], case.currency) for each in output["layer_detail"] if each["source"] in sources)

    shares = [
        ("Loss before netting", parse(output["loss"], case.currency)),
        ("Borne by the defaulter", borne_by("defaulter")),
        ("By the clearing house", borne_by("ccp")),
        ("By the other members", borne_by("contribution", "assessment")),
    ]
    return Panel("waterfall/panel.html", {"shares": shares})


def home_panel(actor: Person) -> Panel | None:
    rows: list[list[Cell]] = [
        [
            Link(own.book.marked(own.case_reference), reverse("waterfall:charge", args=[own.allocation_id])),
            own.final_at,
            listings.amount(own.charge["total"], own.book.currency),
        ]
        for own in selectors.own_charges(actor)
    ]
    table = Table("charges", ["Case", "Final since", "Your firm's charge"], rows)
    return Panel("waterfall/home.html", {"charges": table}) if rows else None
