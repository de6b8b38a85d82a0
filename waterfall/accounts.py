"""A case's accounts in the ledger. An account of something due is negative while the member owes."""

from cases.models import Case
from core.ledger import Place
from members import funds
from waterfall.models import Payment

DUE = {f"{kind}_due": kind for kind in Payment.Kind if kind != Payment.Kind.REPLENISHMENT}
LABELS = {
    "outside": "Paid in or out",
    funds.CONTRIBUTION: "Contribution",
    funds.LOSS: "Loss met",
    funds.REPLENISHMENT: "Replenishment",
    "penalties": "Penalties charged, not yet paid",
    "claims": "Residual claims charged",
    **{account: f"{kind.label} due" for account, kind in DUE.items()},
    **{kind: label for kind, (label, _) in funds.RESOURCES.items()},
}


def label(kind: str) -> str:
    return LABELS.get(kind) or kind.replace("_", " ").capitalize()


def loss(case: Case) -> Place:
    return Place(funds.LOSS, part=case.reference)


def due(case: Case, key: str, kind: str) -> Place:
    return Place(f"{kind}_due", key, case.reference)


def replenishment(case: Case, key: str) -> Place:
    return Place(funds.REPLENISHMENT, key, case.reference)


def penalties(case: Case) -> Place:
    return Place("penalties", part=case.reference)


def claims(case: Case) -> Place:
    return Place("claims", part=case.reference)
