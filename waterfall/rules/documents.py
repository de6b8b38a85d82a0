"""The waterfall and its allocation as the JSON documents of `closeout calc`."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from auctions.rules.documents import read_weights, write_weights
from core.rules.document import Node
from core.rules.money import plain
from members.rules.rulebook import rulebook_at, write_rulebook
from waterfall.rules.allocation import Allocation, Charge
from waterfall.rules.holdings import HOUSE
from waterfall.rules.inputs import Ccp, Defaulter, Member, Segment, Waterfall
from waterfall.rules.layers import CCP_RESOURCES, UNCOVERED
from waterfall.rules.trace import Step

MAX_RECOVERIES = 100
_MEMBER_AMOUNTS = ("assessed", "penalty", "fine", "residual_claim")


def read_waterfall(document: object) -> Waterfall:
    root = Node(document).only("currency", "rulebook", "segments", "defaulter", "ccp", "members", "recoveries")
    currency = root.get("currency", "EUR").currency()
    defaulter = root.get("defaulter").only("collateral", "contribution")
    ccp = root.get("ccp", {}).only(*CCP_RESOURCES)
    return Waterfall(
        rulebook=rulebook_at(root.get("rulebook", {}), currency),
        segments=tuple(_segment(name, node, currency) for name, node in root.get("segments").named("segment")),
        defaulter=Defaulter(
            defaulter.get("collateral").amount(currency), defaulter.get("contribution").amount(currency)
        ),
        ccp=Ccp(**{resource: ccp.get(resource, "0").amount(currency) for resource in CCP_RESOURCES}),
        members=tuple(_member(name, node, currency) for name, node in root.get("members").named("member")),
        recoveries=_recoveries(root.get("recoveries", []), currency),
    )


def write_waterfall(waterfall: Waterfall) -> dict[str, Any]:
    """The document that `read_waterfall` reads back unchanged, with exact weights and no default left unsaid."""
    currency = waterfall.currency
    return {
        "currency": currency,
        "rulebook": write_rulebook(waterfall.rulebook),
        "segments": [
            {
                "segment": each.segment,
                **_fields(each, currency, "loss", "defaulter_margin", "survivor_margin"),
                "barred": each.barred,
            }
            for each in waterfall.segments
        ],
        "defaulter": _amounts(asdict(waterfall.defaulter), currency),
        "ccp": _amounts(asdict(waterfall.ccp), currency),
        "members": [
            {
                "member": member.member,
                "contributions": _amounts(member.contributions, currency),
                "weights": {segment: write_weights(weights) for segment, weights in member.weights.items()},
                **_fields(member, currency, *_MEMBER_AMOUNTS),
                **({} if member.required is None else {"required": _amounts(member.required, currency)}),
            }
            for member in waterfall.members
        ],
        "recoveries": [plain(amount, currency) for amount in waterfall.recoveries],
    }


def write_allocation(allocation: Allocation) -> dict[str, Any]:
    currency, written = allocation.waterfall.currency, write_totals(allocation)
    for member, charge in allocation.members.items():
        written["members"][member] |= {
            "available": _amounts(charge.available, currency),
            "segments": {segment: _amounts(layers, currency) for segment, layers in charge.segments.items()},
            "taken_from": _amounts(charge.taken_from, currency),
        }
    return written | {"trace": [_write_step(step, currency) for step in allocation.trace]}


def write_totals(allocation: Allocation) -> dict[str, Any]:
    """The allocation without its trace, and without each member's detail by segment."""
    currency = allocation.waterfall.currency
    used = {key: use.used for key, use in allocation.layers.items()}
    losses = {each.segment: each.loss for each in allocation.waterfall.segments}
    return {
        "currency": currency,
        "loss": plain(allocation.loss, currency),
        "losses": _amounts(dict(sorted(losses.items())), currency),
        "layers": _amounts(used | {UNCOVERED: allocation.uncovered}, currency),
        # A list, because a database may not keep the order of an object's keys.
        "layer_detail": [
            {
                "rank": use.layer.rank,
                "layer": key,
                "label": use.layer.label,
                "source": use.layer.source,
                **_fields(use, currency, "starts_at", "available", "used", "repaid", "left"),
            }
            for key, use in allocation.layers.items()
        ],
        "segments": {segment: _amounts(layers, currency) for segment, layers in allocation.segments.items()},
        "members": {member: _write_charge(charge, currency) for member, charge in allocation.members.items()},
        "defaulter_used": _amounts(asdict(allocation.defaulter_used), currency),
        "ccp_used": _amounts(asdict(allocation.ccp_used), currency),
        "returned_to_estate": plain(allocation.returned_to_estate, currency),
        "recovered": plain(sum(allocation.waterfall.recoveries), currency),
    }


def minor(written: str) -> int:
    """An amount of a document that we wrote. Unlike `parse` it takes a total of any size."""
    return int(written.replace(".", ""))


def _segment(name: str, node: Node, currency: str) -> Segment:
    node.only("segment", "loss", "defaulter_margin", "survivor_margin", "barred")
    return Segment(
        name,
        loss=node.get("loss").amount(currency, signed=True),
        defaulter_margin=node.get("defaulter_margin").amount(currency),
        survivor_margin=node.get("survivor_margin").amount(currency),
        barred=node.get("barred", False).boolean(),
    )


def _member(name: str, node: Node, currency: str) -> Member:
    def by_segment(amounts: Node) -> dict[str, int]:
        return {segment: each.amount(currency) for segment, each in amounts.entries()}

    node.only("member", "contributions", "required", "weights", *_MEMBER_AMOUNTS)
    return Member(
        name,
        contributions=by_segment(node.get("contributions")),
        weights={segment: read_weights(each) for segment, each in node.get("weights", {}).entries()},
        required=by_segment(node.get("required")) if node.get("required").given else None,
        **{key: node.get(key, "0").amount(currency) for key in _MEMBER_AMOUNTS},
    )


def _recoveries(node: Node, currency: str) -> tuple[int, ...]:
    found = tuple(each.amount(currency) for each in node.items())
    if len(found) > MAX_RECOVERIES:
        node.refuse(f"There may be at most {MAX_RECOVERIES} recoveries.")
    return found


def _write_step(step: Step, currency: str) -> dict[str, Any]:
    owners = {
        owner: {"held": plain(held, currency), "amount": plain(step.parts.get(owner, 0), currency)}
        for owner, held in sorted(step.shares.items())
    }
    house = owners.pop(HOUSE, None)
    return {
        "rank": step.rank,
        "step": step.kind,
        "segment": step.segment or None,
        "held": plain(sum(step.shares.values()), currency),
        **_fields(step, currency, "wanted", "used"),
        "house": house,
        "members": owners,
    }


def _write_charge(charge: Charge, currency: str) -> dict[str, Any]:
    return {
        **_fields(charge, currency, "contribution", "contribution_used", "assessment_cap", "assessment"),
        **_fields(charge, currency, "penalty", "penalty_offset", "penalty_due", "fine", "residual_claim"),
        **_fields(charge, currency, "repaid", "total"),
        "layers": _amounts(charge.layers, currency),
    }


def _fields(record: object, currency: str, *names: str) -> dict[str, str]:
    return {name: plain(getattr(record, name), currency) for name in names}


def _amounts(amounts: Mapping[str, int], currency: str) -> dict[str, str]:
    return {key: plain(amount, currency) for key, amount in amounts.items()}
