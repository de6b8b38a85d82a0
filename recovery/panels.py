from cases.models import Case
from core.panel import Panel
from members.models import Person
from recovery import listings, selectors


def case_panel(actor: Person, case: Case) -> Panel | None:
    held = [each for each in case.portfolios.prefetch_related("disposals") if each.held]
    table = listings.measures(selectors.measures(actor).filter(case=case))
    return Panel("recovery/panel.html", {"measures": table, "held": held}) if held or table.rows else None


def home_panel(actor: Person) -> Panel | None:
    if actor.is_staff:
        return None
    table = listings.measures(selectors.measures(actor))
    return Panel("recovery/panel.html", {"measures": table}) if table.rows else None
