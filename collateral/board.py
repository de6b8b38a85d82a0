"""Where each client of a defaulter stands in the porting period."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.urls import reverse

from collateral import selectors, settlement
from collateral.listings import with_total
from collateral.models import PENDING, Client, Porting, Transfer
from core.listing import Badge, Cell, Link, Table
from core.rules.money import Amount
from members.models import Person

State = Transfer.State
OFFERS = {
    State.OFFERED: ("Waits for the receiver", "live"),
    State.ACCEPTED: ("Waits for the trustee", "live"),
    State.PORTED: ("Ported", "good"),
    State.DECLINED: ("Declined", "bad"),
    State.WITHDRAWN: ("Withdrawn", "plain"),
    State.LAPSED: ("Lapsed", "plain"),
}


@dataclass(frozen=True, slots=True)
class Standing:
    client: Client
    collateral: int
    """Its value and assumed allocation when the period was announced."""
    transfer: Transfer | None
    """Its latest offer."""

    @property
    def badge(self) -> Badge:
        if self.client.state == Client.State.CLOSED_OUT:
            return Badge("Closed out", "warn")
        if self.transfer and self.transfer.state in (*PENDING, State.PORTED):
            return offer_badge(self.transfer)
        return Badge("Needs a receiver", "bad")


def offer_badge(transfer: Transfer) -> Badge:
    return Badge(*OFFERS[State(transfer.state)])


def receivers_badge(transfer: Transfer) -> Badge:
    return Badge("Needs your answer", "live") if transfer.state == State.OFFERED else offer_badge(transfer)


def standings(porting: Porting) -> list[Standing]:
    latest = {each.client_id: each for each in porting.transfers.select_related("receiver").order_by("number")}
    own = {
        key: each.value + each.assumed for key, each in settlement.resources(porting.case, porting.pool).clients.items()
    }
    clients = porting.pool.clients.select_related("backup").order_by("key")
    return [Standing(client, own[client.key], latest.get(client.pk)) for client in clients]


def _answer(transfer: Transfer) -> str:
    answers = {State.OFFERED: "Not yet", State.ACCEPTED: "Accepted", State.PORTED: "Accepted"}
    return answers.get(State(transfer.state), transfer.get_state_display())


def table(porting: Porting, found: Iterable[Standing]) -> Table:
    currency, rows = porting.case.currency, []
    for each in found:
        client, offer = each.client, each.transfer
        live = offer if offer and offer.state in (*PENDING, State.PORTED) else None
        row: list[Cell] = [
            Link(client.name, reverse("collateral:client", args=[client.pk])),
            each.badge,
            Amount(each.collateral, currency),
            f"{each.collateral * 100 // client.margin:,}% of margin" if client.margin else "No margin",
            client.backup.name if client.backup else None,
            offer.receiver.name if offer else None,
            _answer(offer) if offer else None,
        ]
        if porting.insolvency:
            row.append((live.approval or ("Not yet" if live.state in PENDING else None)) if live else None)
        rows.append([*row, Amount(live.collateral, currency) if live else None])
    trustee = ["Trustee's approval"] if porting.insolvency else []
    header = ["Client", "Status", "Collateral", "Cover", "Back-up", "Requested", "Answer", *trustee, "Moves with it"]
    return with_total("board", header, rows, empty="The pool has no clients.")


def history(porting: Porting, client: Client) -> Table:
    rows: list[list[Cell]] = [
        [
            *(each.offered_at, each.receiver.name, each.request, Amount(each.collateral, porting.case.currency)),
            *([each.approval or None] if porting.insolvency else []),
            offer_badge(each),
        ]
        for each in client.transfers.select_related("receiver").order_by("-number")
    ]
    trustee = ["Trustee's approval"] if porting.insolvency else []
    header = ["Offered", "To", "Request", "Collateral", *trustee, "State"]
    return Table("offers", header, rows, empty="It has been offered to nobody.")


def offers(actor: Person, found: Iterable[Transfer]) -> Table:
    """For a receiver."""
    rows: list[list[Cell]] = []
    for each in found:
        case, shown = each.porting.case, selectors.shows_figures(actor, each)
        figures = (each.client.margin, each.collateral, each.client.variation)
        rows.append(
            [
                Link(each.client.name, reverse("collateral:offer", args=[each.pk])),
                case.book.marked(case.reference),
                receivers_badge(each),
                *(Amount(amount, case.currency) if shown else None for amount in figures),
            ]
        )
    header = ["Client", "Case", "State", "Margin", "Collateral that moves", "Variation margin owed"]
    return Table("offers", header, rows, empty="No client has been offered to your firm.")


def to_approve(found: Iterable[Transfer]) -> Table:
    rows: list[list[Cell]] = [
        [each.client.name, each.receiver.name, _answer(each), Amount(each.collateral, each.porting.case.currency)]
        for each in found
    ]
    return with_total("offers", ["Client", "Receiver", "Answer", "Collateral"], rows, empty="No offer needs approval.")
