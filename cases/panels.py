from datetime import datetime

from django.db.models import Q
from django.urls import reverse

from cases import claim, holding, listings, selectors
from cases.models import Case, Portfolio
from core.listing import Badge, Cell, Link, Table
from core.models import House
from core.panel import Panel
from core.rules.money import Amount
from members.models import Person
from members.rules.segments import group_of


def _status(portfolio: Portfolio) -> Badge:
    if hasattr(portfolio, "succession"):  # a part sale or a hedge put what was held into a new row
        return Badge("Carried forward")
    if portfolio.held == 1:
        return Badge("Held", "warn")
    return Badge(f"{portfolio.held} still held", "warn") if portfolio.held else Badge("Closed out", "good")


def case_panel(actor: Person, case: Case) -> Panel:
    rows: list[list[Cell]] = [
        [
            Link(each.title, reverse("cases:portfolio", args=[each.pk])),
            Amount(each.settlement_value, each.currency),
            Amount(each.margin, each.currency),
            _status(each),
        ]
        for each in sorted(case.portfolios.prefetch_related("disposals"), key=lambda each: not each.held)
    ]
    header = ["Segment", "Value at last settlement", "Margin", "Status"]
    portfolios = Table("portfolios", header, rows, empty="The member had no trades of its own.")
    return Panel(
        "cases/panel.html", {"portfolios": portfolios, "loss": listings.claim(claim.items(case), case.currency)}
    )


def _close_out_by(case: Case) -> datetime | None:
    if case.closed_at:
        return None
    deadlines = holding.deadlines(case)
    held = [each for each in case.portfolios.prefetch_related("disposals") if each.held]
    return min((deadlines[group_of(each.segment)] for each in held), default=None)


def home_panel(actor: Person) -> Panel | None:
    if not actor.is_staff:
        return None
    listed = Q(book__autopilot=False)  # drills that the product plays are under Drills
    if House.get().is_demo:
        listed |= Q(closed_at__isnull=False)  # but one is the demo's finished case
    rows: list[list[Cell]] = [
        [
            Link(case.book.marked(case.defaulter.name), reverse("desk:case", args=[case.pk])),
            case.reference,
            case.declared_at,
            _close_out_by(case),
            Badge("Closed", "good") if case.closed_at else Badge("Open", "live"),
        ]
        for case in selectors.cases(actor).filter(listed)
    ]
    table = Table(
        "cases", ["Defaulter", "Case", "Declared", "Close out by", "State"], rows, empty="No member is in default."
    )
    return Panel("cases/home.html", {"cases": table})
