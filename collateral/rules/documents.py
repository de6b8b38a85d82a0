"""The JSON of `calc lsoc-day` and `calc lsoc-default`."""

from dataclasses import fields
from typing import Any

from collateral.rules import day
from collateral.rules.default import Account, Cover, Default, Outcome, settle
from collateral.rules.pool import ASSUMED, FREE, UNALLOCATED, VALUE, WITH_EXCESS, WITHOUT_EXCESS, Holdings, Slot
from core.rules.document import Node
from core.rules.money import plain
from members.rules.rulebook import rulebook_at


def _open(document: object, *keys: str) -> tuple[Node, str]:
    root = Node(document).only("currency", "rulebook", "buffer", "unallocated", "clients", *keys)
    currency = root.get("currency", "EUR").currency()
    rulebook_at(root.get("rulebook", {}), currency)  # none of its figures bears on these rules, but it must be sound
    return root, currency


def calculate_day(document: object) -> dict[str, Any]:
    """The state once the call is met, before unallocated excess is paid back."""
    root, currency = _open(document, "model", "collateral")
    model = root.get("model").choice((WITHOUT_EXCESS, WITH_EXCESS))
    balances = {slot: root.get(slot.kind, "0").amount(currency) for slot in (FREE, UNALLOCATED)}
    margins, variation = {}, 0
    for client, node in root.get("clients").named("client"):
        node.only("client", "value", "assumed", "margin", "variation_margin")
        balances[Slot(VALUE, client)] = node.get("value").amount(currency)
        balances[Slot(ASSUMED, client)] = node.get("assumed", "0").amount(currency)
        if balances[Slot(ASSUMED, client)] and model == WITHOUT_EXCESS:
            node.get("assumed").refuse("Only a pool with excess has assumed allocations.")
        margins[client] = node.get("margin").amount(currency)
        variation += node.get("variation_margin", "0").amount(currency, signed=True)
    holdings = Holdings(balances)
    if root.get("collateral").given:
        holdings = holdings.after(day.revalue(holdings, root.get("collateral").amount(currency)))
    plan = day.end_of_day(model, holdings, margins)
    holdings = holdings.after(day.pay(model, holdings, plan.called, plan.call)[0])
    holdings = holdings.after(day.complete(plan, holdings, margins))
    return {
        "call": plain(plan.call, currency),
        "fall_in_value": plain(plan.called.get(day.FALL, 0), currency),
        "variation_margin": plain(variation, currency),
        "buffer": plain(holdings.buffer, currency),
        "unallocated": plain(holdings.unallocated, currency),
        "clients": {
            client: {
                "value": plain(holdings.value(client), currency),
                "assumed": plain(holdings.assumed(client), currency),
                "called": plain(plan.called.get(client, 0), currency),
            }
            for client in sorted(margins)
        },
    }


def calculate_default(document: object) -> dict[str, Any]:
    return write_outcome(settle(read_default(document)))


def read_default(document: object) -> Default:
    root, currency = _open(document, "contribution", "house")
    house = root.get("house", {}).only("collateral", "loss")
    return Default(
        currency=currency,
        buffer=root.get("buffer", "0").amount(currency),
        unallocated=root.get("unallocated", "0").amount(currency),
        contribution=root.get("contribution", "0").amount(currency),
        house_collateral=house.get("collateral", "0").amount(currency),
        house_loss=house.get("loss", "0").amount(currency, signed=True),
        clients={client: _read_account(node, currency) for client, node in root.get("clients").named("client")},
    )


def _read_account(node: Node, currency: str) -> Account:
    node.only("client", "value", "assumed", "loss", "ported", "ported_collateral")
    value, assumed = node.get("value").amount(currency), node.get("assumed", "0").amount(currency)
    moved = node.get("ported_collateral")
    if not node.get("ported", False).boolean():
        if moved.given:
            moved.refuse("Collateral moves only with a client that is ported.")
        return Account(value, assumed, node.get("loss").amount(currency, signed=True))
    if node.get("loss", "0").amount(currency, signed=True):
        node.get("loss").refuse("A ported client's trades are not closed out, so it has no loss or gain.")
    ported = moved.amount(currency) if moved.given else value + assumed
    if ported > value + assumed:
        moved.refuse("This is more than the client's value and assumed allocation.")
    return Account(value, assumed, ported=ported)


def write_default(default: Default) -> dict[str, Any]:
    def text(amount: int) -> str:
        return plain(amount, default.currency)

    return {
        "currency": default.currency,
        "buffer": text(default.buffer),
        "unallocated": text(default.unallocated),
        "contribution": text(default.contribution),
        "house": {"collateral": text(default.house_collateral), "loss": text(default.house_loss)},
        "clients": [
            {"client": key, "value": text(each.value), "assumed": text(each.assumed), "loss": text(each.loss)}
            | ({} if each.ported is None else {"ported": True, "ported_collateral": text(each.ported)})
            for key, each in sorted(default.clients.items())
        ],
    }


def write_outcome(outcome: Outcome) -> dict[str, Any]:
    currency, parts = outcome.default.currency, [part.name for part in fields(Cover)]
    return {
        "clients": {
            key: {part: plain(getattr(cover, part), currency) for part in parts}
            for key, cover in outcome.clients.items()
        },
        "house": {
            part: plain(getattr(outcome.house, part), currency)
            for part in ("own_collateral", "contribution", "uncovered")
        },
        "to_waterfall": plain(outcome.to_waterfall, currency),
        "to_trustee": plain(outcome.default.unallocated, currency),
        "returned_to_estate": plain(outcome.returned_to_estate, currency),
    }
