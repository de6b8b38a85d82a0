"""The Specific Terms and a winner's confirmation, as PDF."""

from auctions import coverage, holdings, selectors, terms
from auctions.listings import own, units
from auctions.models import Auction, Terms
from auctions.rules.units import scaled
from core import pdf
from core.errors import NotFound
from members.models import Person

WARRANTIES = (
    "With each bid your firm repeats its warranties: it accepts the auction rules, keeps the terms and portfolio "
    "confidential, has discussed its price with no other bidder, is not trading so as to move the portfolio's value, "
    "and is solvent."
)


def specific_terms(actor: Person, auction: Auction, version: Terms) -> tuple[bytes, str]:
    blocks: list[pdf.Block] = [
        "These terms supplement the clearing house's general auction rules, and prevail where the two differ.",
        pdf.Facts([("Version", version.number), ("Published", version.published_at), *terms.facts(version.content)]),
    ]
    if version.change:
        revocable = " It is materially prejudicial: earlier bids may be revoked until the expiry." * version.prejudicial
        blocks += [pdf.Heading("What changed"), version.change + revocable]
    if actor.firm and version.number == auction.terms_number:
        minimum = coverage.of(auction, coverage.standing(auction, actor.firm)[0]).minimum
        blocks += [pdf.Heading("Your firm"), pdf.Facts([("Firm", actor.firm.name), ("Minimum units", minimum)])]
    blocks += [
        pdf.Heading("The trades"),
        "The trades of one unit are in the portfolio file, on the auction's page until the expiry.",
        pdf.Heading("Your undertakings"),
        f"{WARRANTIES} A firm that does not win deletes the portfolio data, and certifies that it has.",
    ]
    book = auction.case.book
    name = book.marked(f"terms-{auction.reference}-{version.number}.pdf")
    return pdf.render(f"Specific Terms: {auction.title}", blocks, book=book), name


def confirmation(actor: Person, auction: Auction) -> tuple[bytes, str]:
    if actor.firm is None or not (won := selectors.wins(actor, auction)):
        raise NotFound
    count, (unit, columns), book = sum(win.units for win in won), holdings.shown(auction), auction.case.book
    verb = own.verb(auction)
    blocks: list[pdf.Block] = [
        pdf.Facts(
            [
                ("Firm", actor.firm.name),
                ("Trade", f"Your firm {verb} {count:,} of {auction.units:,} units, as shown in the Specific Terms"),
                ("Specific Terms", f"Version {auction.terms_number}"),
                ("Settlement", auction.settles_at),
            ]
        ),
        own.wins(auction, won),
        "The trades are established, and the price is due, at the settlement time. Margin may be due then too.",
        pdf.Heading(f"The trades that your firm {verb}"),
        "To sell a trade is to take the opposite of the side shown." if verb == "sells" else "",
        units.of("trades", auction, scaled(unit, count), columns),
    ]
    name = book.marked(f"confirmation-{auction.reference}.pdf")
    return pdf.render(f"Confirmation: {auction.title}", blocks, book=book), name
