"""The tables of sales, sheets and hedges."""

from collections.abc import Collection, Iterable
from decimal import Decimal
from fractions import Fraction

from django.urls import reverse

from auctions.rules.units import read_positions
from core.listing import Badge, Cell, Exact, Link, Table
from core.rules.money import Amount, weight_text
from members.models import Firm
from sales import roster
from sales.models import Deal, Hedge, Lot, Offer, Sale, Sheet, Stage
from sales.outcome import Outcome
from sales.rules import lines, lots
from sales.rules.eligibility import Ground
from sales.rules.lots import Basis
from sales.rules.positions import as_decimal

TONES: dict[str, str] = {Stage.OPEN: "live", Stage.CLOSED: "warn", Stage.ACCEPTED: "good"}


def state(sale: Sale) -> Badge:
    return Badge(sale.get_state_display(), TONES.get(sale.state, "plain"))


def sales(found: Iterable[Sale], *, empty: str) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(sale.case.book.marked(sale.reference), sale.address),
            sale.portfolio.segment,
            state(sale),
            sale.expires_at,
        ]
        for sale in found
    ]
    return Table("sales", ["Sale", "Segment", "State", "Deadline"], rows, empty=empty)


def grounds(found: Iterable[Ground]) -> Table:
    rows: list[list[Cell]] = [
        [each.name, Badge("Yes", "good") if each.holds else Badge("No"), each.why] for each in found
    ]
    return Table("grounds", ["Ground", "Holds", "Why"], rows, downloadable=False)


def _price(lot: Lot, price: Fraction) -> Cell:
    return Amount(lot.rule.amount(price, Fraction(1)), lot.currency) if lot.basis == Basis.TOTAL else as_decimal(price)


def _quantity(lot: Lot, quantity: Fraction) -> Cell:
    return "All" if lot.basis == Basis.TOTAL else as_decimal(quantity)


def on_offer(sale: Sale, numbers: Collection[int]) -> Table:
    shown = [lot for number, lot in sale.by_number.items() if number in numbers]
    header = ["Lot", "What", "The clearing house", "Quantity", "Priced in", "Last settlement"]
    rows: list[list[Cell]] = [
        [
            lot.number,
            lot.name + (f" (goes only with lot {lot.linked})" if lot.linked else ""),
            lines.direction(lot.rule),
            _quantity(lot, abs(lot.rule.size)),
            lines.unit(lot.basis, lot.currency),
            _price(lot, lot.rule.settlement),
        ]
        for lot in shown
    ]
    if any(lot.ceiling for lot in shown):
        header += ["Maximum price", "Which is"]
        rows = [
            [*row, Decimal(lot.ceiling) if lot.ceiling else None, lot.ceiling_why]
            for row, lot in zip(rows, shown, strict=True)
        ]
    return Table("lots", header, rows)


def trades(sale: Sale, numbers: Collection[int]) -> Table | None:
    """The trades behind the lots that are priced as a total: those of the other lots stay private."""
    shown = read_positions(row for number in sorted(numbers) for row in sale.by_number[number].trades)
    if not shown:
        return None
    rows: list[list[Cell]] = [
        [trade.reference, trade.product, trade.side, as_decimal(trade.quantity), trade.currency, *trade.extra]
        for trade in shown
    ]
    return Table("trades", ["Trade", "Product", "Side", "Quantity", "Currency", *sale.portfolio.extra_columns], rows)


def progress(sale: Sale, offers: Iterable[Offer]) -> Table:
    latest = {offer.firm_id: offer.received_at for offer in offers}
    contacts = dict(Sheet.objects.values_list("firm", "contact")) if sale.by_number[1].basis == Basis.PERCENT else {}
    rows: list[list[Cell]] = [
        [
            firm.name,
            Badge("Quoted", "good") if firm.pk in latest else Badge("No quote", "warn"),
            Exact(latest[firm.pk]) if firm.pk in latest else None,
            contacts.get(firm.pk) or ", ".join(filter(None, (firm.contact, firm.phone, firm.email))),
        ]
        for firm in (invitation.firm for invitation in roster.invitations(sale))
    ]
    return Table("asked", ["Member", "Status", "Received", "Contact"], rows)


def ranking(found: Outcome) -> Table:
    won, rows = {fill.line: fill.quantity for fill in found.traded}, list[list[Cell]]()
    filled = {line.lot for line in won}
    for number, lot in found.sale.by_number.items():
        for line in lots.ranked(lot.rule, (line for line in found.quoted if line.lot == number)):
            taken = won.get(line, Fraction(0))
            best = Badge("Best" if taken == line.quantity else "Best, in part", "good")
            rows.append(
                [
                    f"{number}. {lot.name}",
                    found.firms[line.member].name if line.member else found.sale.counterparty,
                    _quantity(lot, line.quantity),
                    _price(lot, line.price),
                    best if taken else Badge("Not needed" if number in filled else "Other step unquoted"),
                    Amount(lot.rule.amount(line.price, taken), lot.currency) if taken else None,
                ]
            )
    header = ["Lot", "From", "Quantity", "Price", "Standing", "The clearing house receives"]
    return Table("quotes", header, rows, empty="Nobody quoted.")


def deals(found: Iterable[Deal], *, for_staff: bool) -> Table:
    rows: list[list[Cell]] = [
        [
            deal.lot.name,
            deal.counterparty,
            lines.direction(deal.lot.rule),
            _quantity(deal.lot, Fraction(deal.quantity)),
            _price(deal.lot, Fraction(deal.price)),
            Amount(deal.amount, deal.lot.currency) if for_staff or deal.lot.basis != Basis.RATE else None,
        ]
        for deal in found
    ]
    paid = "The clearing house receives" if for_staff else "Your firm pays"
    return Table("deals", ["Lot", "With", "The clearing house", "Quantity", "Price", paid], rows)


def sheets(firms: Iterable[Firm], found: Iterable[Sheet]) -> Table:
    kept, rows = {sheet.firm_id: sheet for sheet in found}, list[list[Cell]]()
    for firm in firms:
        name = Link(firm.name, reverse("sales:sheet", args=[firm.pk]))
        if sheet := kept.get(firm.pk):
            listed = [*sheet.clusters, *sheet.isins]
            bonds = ", ".join(listed[:8]) + (f" and {len(listed) - 8:,} more" if len(listed) > 8 else "")
            rows.append(
                [name, "All" if sheet.all_bonds else bonds or "None", sheet.repos, sheet.contact, sheet.updated_at]
            )
        else:
            rows.append([name, Badge("No sheet yet"), None, None, None])
    return Table("sheets", ["Member", "Bonds", "Repos", "Bond desk", "Updated"], rows)


def quality(hedge: Hedge) -> str:
    if (fall := hedge.quality) is None:
        return "No margin before"
    return f"Margin {'rose' if fall < 0 else 'fell'} by {weight_text(abs(fall) * 100, 1)}%"


def hedges(found: Iterable[Hedge]) -> Table:
    rows: list[list[Cell]] = [
        [
            Link(hedge.reference, hedge.address),
            hedge.portfolio.title,
            f"{hedge.side} {Decimal(hedge.quantity):,f} {hedge.product}",
            *(Amount(margin, hedge.portfolio.currency) for margin in (hedge.margin_before, hedge.margin_after)),
            quality(hedge),
            Amount(hedge.loss, hedge.portfolio.currency),
        ]
        for hedge in found
    ]
    return Table("hedges", ["Hedge", "Portfolio", "Trade", "Margin before", "Margin after", "Quality", "Cost"], rows)
