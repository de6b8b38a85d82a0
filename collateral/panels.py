from django.db.models import Count
from django.urls import reverse

from cases.models import Case
from collateral import listings, selectors, settlement
from collateral.models import Client, Pool, Transfer
from core.panel import Panel
from members.models import Person


def links(actor: Person) -> list[tuple[str, str]]:
    own = Pool.objects.filter(firm=actor.firm_id).values("id")
    offered = Transfer.objects.filter(receiver=actor.firm_id).values("id")
    shown = actor.is_staff or (actor.firm_id and own.union(offered, all=True).exists())
    return [("Clients", reverse("collateral:pools"))] if shown else []


def home_panel(actor: Person) -> Panel | None:
    if actor.is_staff or not (pools := listings.pools(selectors.current_pools(actor))).rows:
        return None
    return Panel("collateral/home.html", {"pools": pools})


def case_panel(actor: Person, case: Case) -> Panel | None:
    pool = settlement.pool_of(case)
    if pool is None and (case.closed_at or not actor.is_officer):
        return None
    counts = pool.clients.values_list("state").annotate(Count("id")).order_by("state") if pool else []
    return Panel(
        "collateral/panel.html",
        {
            "pool": pool,
            "porting": selectors.portings(actor).filter(case=case).first(),
            "counts": [
                (Client.State(state).label.replace("Active", "Not yet ported"), count) for state, count in counts
            ],
        },
    )
