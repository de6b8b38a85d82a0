from auctions import selectors
from auctions.listings import overview
from cases.models import Case
from core.panel import Panel
from members.models import Person


def case_panel(actor: Person, case: Case) -> Panel:
    table = overview.auctions(selectors.auctions(actor).filter(case=case), empty="No auction has been set up.")
    return Panel("auctions/panel.html", {"auctions": table, "case": case})


def home_panel(actor: Person) -> Panel | None:
    if actor.is_staff:
        return None
    empty = "None. When your firm is invited to one, it appears here and you get a mail."
    return Panel("auctions/panel.html", {"auctions": overview.auctions(selectors.auctions(actor)[:10], empty=empty)})
