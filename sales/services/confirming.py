"""A firm can require two of its bidders for each quote. It is received when the second sends the same lines.

Call these under the sale's lock.
"""

from collections.abc import Sequence

from core import live, notices
from core.models import House
from dmc import walls
from members import audience
from members.models import Firm, Person
from sales import sealing
from sales.models import PendingQuote, Sale
from sales.rules.lots import Line


def is_seconded(actor: Person, firm: Firm, sale: Sale, quoted: Sequence[Line]) -> bool:
    colleagues = sale.pending_quotes.filter(firm=firm).exclude(entered_by=actor)
    return any(sealing.unseal_pending(each) == quoted for each in colleagues)


def hold(actor: Person, firm: Firm, sale: Sale, quoted: Sequence[Line]) -> PendingQuote:
    """It replaces whatever waited for the same lots."""
    for each in sale.pending_quotes.filter(firm=firm, entered_by=actor):
        if sealing.unseal_pending(each) == quoted:
            return each
    drop(firm, sale, quoted)
    pending = PendingQuote(sale=sale, firm=firm, entered_by=actor)
    sealing.seal_pending(pending, quoted)
    pending.save()
    case = sale.case
    traders = [each for each in audience.people_of(case.book, [firm.pk]) if each.bids_in(sale.portfolio.segment)]
    notices.send(
        [each for each in traders if each != actor and not walls.sees_papers(each, case)],
        book=case.book,
        subject=f"A quote needs your confirmation: {sale.title}",
        body=f"{actor.name} has entered a quote. It counts only if another bidder of your firm confirms it by "
        f"{House.get().local(sale.expires_at)}.",
        link=sale.address,
    )
    return pending


def drop(firm: Firm, sale: Sale, quoted: Sequence[Line]) -> None:
    """Forget the firm's waiting quotes for any of these lots."""
    lots = {line.lot for line in quoted}
    for each in sale.pending_quotes.filter(firm=firm):
        if any(line.lot in lots for line in sealing.unseal_pending(each)):
            each.delete()
    live.changed(live.firm_topic(firm.pk))
