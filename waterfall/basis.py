"""Where an allocation's input came from. It is stored with each version, since later ones add to the loss."""

from typing import Any

from cases import claim
from cases.models import Case
from collateral.settlement import ClientOrder
from core.rules.money import plain


def of(case: Case, clients: ClientOrder | None) -> dict[str, Any]:
    return {
        "claim": [
            {
                "segment": item.segment,
                "account": item.account,
                "label": item.label,
                "description": item.description,
                "link": item.link,
                "currency": item.original.currency,
                "original": plain(*item.original),
                "amount": plain(item.amount, case.currency),
            }
            for item in claim.items(case)
        ],
        "rates": dict(case.rates.values_list("currency", "rate")),
        "steps": [[step.label, plain(step.used, case.currency)] for step in clients.steps] if clients else [],
        "clients": clients and clients.input,
        "waivers": [
            {"segment": each.segment, "of": each.get_kind_display(), "reason": each.reason, "by": each.by.name}
            for each in case.waivers.select_related("by").order_by("id")
        ],
    }
