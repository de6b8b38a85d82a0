"""One member's part of an allocation: its own figures and the totals beside them, and nothing of another firm."""

from collections.abc import Mapping
from typing import Any

from auctions.rules.documents import TRANCHES
from core.rules.money import plain
from waterfall.rules.documents import minor
from waterfall.rules.layers import RANKS

FIGURES = (
    *("contribution", "contribution_used", "assessment_cap", "assessment", "repaid"),
    *("penalty", "penalty_offset", "penalty_due", "fine", "residual_claim", "total"),
)


def statement(member: Mapping[str, Any], given: Mapping[str, Any], output: Mapping[str, Any]) -> dict[str, Any]:
    """`member` is one of the members of `given`; that and `output` are the documents of `calc waterfall`."""
    key, currency = member["member"], output["currency"]
    charge, zero = output["members"][key], plain(0, currency)
    required = member.get("required", member["contributions"])
    return {
        "member": key,
        "currency": currency,
        **{name: charge[name] for name in FIGURES},
        "to_replenish": charge["contribution_used"],
        "assessment_multiple": given["rulebook"]["assessment_multiple"],
        "assessed_before": member["assessed"],
        "segments": [
            {
                "segment": segment,
                "required": required.get(segment, zero),
                "contribution": member["contributions"].get(segment, zero),
                **{tranche: member["weights"].get(segment, {}).get(tranche, "0") for tranche in TRANCHES},
                "used": charge["taken_from"].get(segment, zero),
            }
            for segment in sorted({*member["contributions"], *required})
        ],
        "lines": [_line(step, step["members"][key], currency) for step in output["trace"] if key in step["members"]],
    }


def _line(step: Mapping[str, Any], own: Mapping[str, str], currency: str) -> dict[str, Any]:
    """The firm's part of one step: own × shared ÷ total, rounded down, and the odd cent if it fell to the firm."""
    held, total, used, amount = map(minor, (own["held"], step["held"], step["used"], own["amount"]))
    share, sign = held * used // total, -1 if step["step"] == "repaid" else 1
    return {
        "layer": RANKS[step["rank"]][0].key,
        "step": step["step"],
        "segment": step["segment"],
        "own": own["held"],
        "total": step["held"],
        "shared": plain(sign * used, currency),
        "share": plain(sign * share, currency),
        "rounding": plain(sign * (amount - share), currency),
    }
