from django.urls import reverse

from cases.models import Case
from core.listing import Badge, Cell, Link, Table
from core.panel import Panel
from members.models import Person
from sales import eligibility, listings, selectors


def links(actor: Person) -> list[tuple[str, str]]:
    return [("Sales", reverse("sales:list"))]


def case_panel(actor: Person, case: Case) -> Panel | None:
    rows: list[list[Cell]] = []
    for portfolio in case.portfolios.prefetch_related("disposals"):
        if portfolio.held:
            names = ", ".join(ground.name.lower() for ground in eligibility.grounds(portfolio) if ground.holds)
            sell = Link(
                "Sell it" if names and actor.is_officer else "See why", reverse("sales:choose", args=[portfolio.pk])
            )
            hedge = Link("Record a hedge", reverse("sales:record_hedge", args=[portfolio.pk]))
            verdict = Badge(f"Yes: {names}", "good") if names else Badge("No: neither small nor special")
            rows.append([portfolio.title, verdict, sell, hedge if actor.is_officer else None])
    tables = {
        "held": Table(
            "saleable", ["Portfolio", "May go without an auction", "Sale", "Hedge"], rows, downloadable=False
        ),
        "sales": listings.sales(selectors.sales(actor).filter(case=case), empty=""),
        "hedges": listings.hedges(selectors.hedges(actor).filter(portfolio__case=case)),
    }
    return Panel("sales/panel.html", tables) if any(table.rows for table in tables.values()) else None
