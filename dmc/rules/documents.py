"""A rotation as JSON, for `closeout calc dmc`."""

from typing import Any

from core.rules.document import Node
from dmc.rules.rotation import LARGEST, SMALLEST, Candidate, Outcome, Rotation, first_leavers
from members.rules.rulebook import rulebook_at

_FLAGS = ("defaulted", "served_recently", "volunteer", "exempt", "second_call")


def read_rotation(document: object) -> Rotation:
    root = Node(document).only("size", "term", "firms", "leavers", "currency", "rulebook")
    currency = root.get("currency", "EUR").currency()
    rulebook_at(root.get("rulebook", {}), currency)  # no value of it bears on a rotation, but it must be sound
    size, term = root.get("size").integer(least=SMALLEST, most=LARGEST), root.get("term").integer(least=1)
    firms = [_candidate(member, node, currency) for member, node in root.get("firms").named("member")]
    sitting = [firm.member for firm in firms if firm.terms]
    if len(sitting) > size:
        root.get("firms").refuse(f"{len(sitting)} firms sit, but the committee has {size} seats.")
    leavers = [node.choice(sitting) for node in root.get("leavers", []).items()]
    if leavers and (term != 2 or len(leavers) > first_leavers(size)):
        root.get("leavers").refuse(f"Staff choose leavers only for term 2, and at most {first_leavers(size)}.")
    return Rotation(size, term, firms, leavers)


def _candidate(member: str, node: Node, currency: str) -> Candidate:
    node.only("member", "volume", "trades", "licensed", "terms", "other_committee", *_FLAGS)
    flags: dict[str, Any] = {flag: node.get(flag, False).boolean() for flag in _FLAGS}
    return Candidate(
        member,
        volume=node.get("volume").amount(currency),
        trades=node.get("trades").integer(),
        licensed=node.get("licensed", True).boolean(),
        terms=node.get("terms", 0).integer(),
        other_committee="another committee" if node.get("other_committee", False).boolean() else "",
        **flags,
    )


def write_outcome(outcome: Outcome) -> dict[str, Any]:
    seats = sorted(outcome.seats.items()) if outcome.established else []
    return {
        "established": outcome.established,
        "seats": [{"member": member, "how": str(how)} for member, how in seats],
        "reasons": dict(sorted(outcome.reasons.items())),
        "obstacle": outcome.obstacle or None,
    }
