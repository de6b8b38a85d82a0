"""The statements for each client and for the trustee. A page and its PDF show the same blocks."""

from dataclasses import dataclass, replace

from django.urls import reverse

from cases import claim
from cases.models import Case
from collateral import settlement
from collateral.listings import amounts, with_total
from collateral.models import Client, Porting, Transfer
from collateral.settlement import ClientOrder
from core import pdf
from core.listing import Cell, Link, Table
from core.pdf import Block, Facts, Heading
from core.rules.money import Amount

PDF_ROWS = 2000


@dataclass(frozen=True)
class Statement:
    case: Case
    title: str
    blocks: list[Block]

    @property
    def parts(self) -> list[tuple[str, Block]]:
        """For a template, which cannot ask a block's type."""
        return [(type(block).__name__, block) for block in self.blocks]

    def pdf(self) -> bytes:
        blocks: list[Block] = []
        for block in self.blocks:
            if isinstance(block, Table) and len(block.rows) > PDF_ROWS:
                blocks.append(f"The first {PDF_ROWS:,} of {len(block.rows):,} rows. The total and the page have all.")
                block = replace(block, rows=block.rows[:PDF_ROWS])
            blocks.append(block)
        return pdf.render(self.title, blocks, book=self.case.book)


def order_of(porting: Porting) -> ClientOrder:
    order = settlement.for_waterfall(porting.case)
    assert order is not None  # a porting period implies a pool
    return order


def _opening(porting: Porting, order: ClientOrder, *more: tuple[str, Cell]) -> Facts:
    case = porting.case
    status = "Final" if order.final else "Provisional: it can change until the loss allocation is final"
    return Facts(
        [
            ("Case", case.reference),
            ("Member in default", case.defaulter.name),
            ("Model", porting.pool.get_model_display()),
            ("Insolvency", f"Yes. Trustee: {porting.trustee or 'not yet named'}" if porting.insolvency else "No"),
            (
                "Porting period ended" if porting.ended_at else "Porting period ends",
                porting.ended_at or porting.ends_at,
            ),
            *more,
            ("Status", status),
        ]
    )


def _lines(name: str, currency: str, *lines: tuple[str, int]) -> Table:
    rows = [[label, *amounts(currency, amount)] for label, amount in lines]
    return replace(with_total(name, ["Item", "Amount"], rows), downloadable=False)


def for_client(porting: Porting, client: Client) -> Statement:
    """It names no other client."""
    order, currency = order_of(porting), porting.case.currency
    account, cover = order.outcome.default.clients[client.key], order.outcome.clients[client.key]
    own = account.value + account.assumed
    blocks: list[Block] = [_opening(porting, order, ("Client", client.key), ("Its collateral", Amount(own, currency)))]
    if client.state == Client.State.PORTED:
        transfer = client.transfers.select_related("receiver").get(state=Transfer.State.PORTED)
        facts: list[tuple[str, Cell]] = [
            ("Ported to", transfer.receiver.name),
            ("At", transfer.ported_at),
            ("Trades", client.positions.count()),
            ("Collateral that moved", Amount(cover.ported, currency)),
            ("Held back, and returned for the client", Amount(cover.returned, currency)),
            ("Variation margin owed, which moved too", Amount(client.variation, currency)),
        ]
        blocks += [Heading("Porting"), Facts(facts), "Its trades were not closed out, so it bears none of the loss."]
    elif client.state == Client.State.CLOSED_OUT:
        blocks += [
            Heading("The close-out"),
            "The clients' trades in a segment are sold together. What they fetch above or below their last value, "
            "with hedges and costs, is shared by margin. A gain is a negative loss.",
            _close_out(order, client),
            Heading("The difference claim"),
            _lines("claim", currency, ("Loss", account.loss), ("Less its own collateral", -own)),
            f"{Amount(account.loss - own, currency)} is owed to the clearing house on this account."
            if account.loss > own
            else f"{Amount(cover.returned, currency)} is returned for this client, to the member or its trustee.",
        ]
        if account.loss > 0:
            met = _lines(
                "cover",
                currency,
                ("1. Its own collateral", cover.own_collateral),
                ("2. The FCM's buffer", cover.buffer),
                ("3. The member's house collateral and gains", cover.house_collateral),
                ("4. The member's contribution to the default fund", cover.contribution),
                ("5. Passed to the waterfall", cover.uncovered),
            )
            blocks += [Heading("What met the loss"), met]
        blocks.append("Its collateral covered no other account's loss, and no other client's covered its own.")
    else:
        blocks.append("The porting period is open. Unless the client is ported by its end, its trades are closed out.")
    return Statement(porting.case, f"Statement for {client.name}", blocks)


def _close_out(order: ClientOrder, client: Client) -> Table:
    case, stakes = order.case, claim.stakes(order.case)
    unpaid = claim.by_segment(item for item in claim.items(case) if item.account == client.key)
    rows = []
    for segment, loss in sorted(order.by_account.get(client.key, {}).items()):
        value, margin = stakes.get(segment, {}).get(client.key, (0, 0))
        whole, owed = sum(each for _, each in stakes.get(segment, {}).values()), unpaid.get(segment, 0)
        rows.append([segment, *amounts(case.currency, margin, whole, value, value - (loss - owed), owed, loss)])
    header = ["Segment", "Its margin", "All clients' margin", "Last value", "Less proceeds", "Plus unpaid", "Loss"]
    return with_total("close-out", header, rows, empty="It had no trades and owed nothing.")


def steps(order: ClientOrder) -> Table:
    currency, short = order.case.currency, order.loss
    rows: list[list[Cell]] = [["Loss of the accounts that lost", None, None, Amount(short, currency)]]
    for step in order.steps:
        short -= step.used
        rows.append([step.label, *amounts(currency, step.available, step.used, short)])
    return Table("steps", ["Step", "Available", "Used", "Still to cover"], rows)


def for_trustee(porting: Porting) -> Statement:
    order, currency = order_of(porting), porting.case.currency
    outcome, default = order.outcome, order.outcome.default
    clients = {client.key: client for client in porting.pool.clients.all()}
    results, covers = [], []
    for key, cover in outcome.clients.items():
        account, client = default.clients[key], clients[key]
        name = Link(key, reverse("collateral:client", args=[client.pk]))
        figures = (account.value + account.assumed, cover.ported, account.loss, cover.returned)
        results.append([name, client.get_state_display(), *amounts(currency, *figures)])
        if account.loss > 0:
            parts = (cover.own_collateral, cover.buffer, cover.house_collateral, cover.contribution, cover.uncovered)
            covers.append([name, *amounts(currency, *parts)])
    if default.house_loss > 0:
        house = outcome.house
        covers.append(
            ["The house", None, None, *amounts(currency, house.own_collateral, house.contribution, house.uncovered)]
        )
    blocks: list[Block] = [
        _opening(porting, order),
        Heading("Client property that is handed back"),
        _lines(
            "property",
            currency,
            ("For named clients, as listed below", outcome.of_clients("returned")),
            ("Unallocated excess, which covers nobody", default.unallocated),
        ),
        Heading("The member's own property that goes back to its estate"),
        _lines(
            "estate",
            currency,
            ("What is left of the buffer", order.buffer_left),
            ("What is left of the house collateral and gains", order.collateral_left),
            ("What is left of the contribution", order.contribution_left),
        ),
        Heading("The order of cover"),
        steps(order),
        f"{Amount(outcome.to_waterfall, currency)} passes to the waterfall, and is the clearing house's claim on the "
        "estate."
        if outcome.to_waterfall
        else "Nothing passes to the waterfall.",
        Heading("Each client"),
        with_total("clients", ["Client", "Outcome", "Collateral", "Ported", "Loss", "Returned"], results),
        Heading("What met each loss"),
        with_total(
            "cover",
            ["Account", "Own collateral", "Buffer", "House collateral", "Contribution", "To the waterfall"],
            covers,
            empty="No account has a loss.",
        ),
    ]
    reader = "the trustee of " if porting.insolvency else ""
    return Statement(porting.case, f"Statement for {reader}{porting.case.defaulter}", blocks)
