"""Accepting a sale binds its winners and carries the proceeds into the loss."""

from collections.abc import Collection
from decimal import Decimal

from cases.services import losses
from core import clock
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book, Proposal
from core.rules.chain import digest
from core.rules.money import Amount
from members.access import require_officer
from members.models import Person
from members.services import proposals
from operations import outages
from sales import holdings, outcome, roster
from sales.models import Deal, Sale, Stage
from sales.outcome import Outcome
from sales.rules.lines import unit
from sales.services import lifecycle, passing


def propose(
    *,
    actor: Person,
    sale: Sale,
    lots: Collection[int] | None = None,
    cash_settle: Collection[int] = (),
    rest_margin: int | None = None,
) -> Proposal:
    """Accept the best quotes for these lots, by default all. `rest_margin` is that of any positions that stay."""
    require_officer(actor)
    arguments = {
        "sale": str(sale.pk),
        "lots": None if lots is None else sorted(set(lots)),
        "cash_settle": sorted(set(cash_settle)),
        "rest_margin": rest_margin,
    }
    return proposals.propose(actor=actor, book=sale.case.book, act=ACCEPT, subject=sale.pk, arguments=arguments)


def warnings(sale: Sale) -> list[str]:
    """Reasons to think that a quote is missing through no fault of its firm."""
    missed = roster.invitations(sale).exclude(missed_at=None)
    found = [f"A timely quote from {each.firm} missed the unsealing, and is not in the result." for each in missed]
    down = [] if sale.counterparty else outages.during(sale.opened_at, sale.expires_at)
    return found + sorted({f"While the sale was open: {outage.description}" for outage in down})


def check(sale: Sale) -> None:
    """Refuse if no quote of this sale can be accepted now."""
    if sale.state != Stage.CLOSED:
        raise Conflict(f"The sale is {sale.state}. Only a closed one has quotes to accept.")
    if sale.accepts_at and clock.now() > sale.accepts_at:
        raise Conflict("The quotes no longer bind. Ask for new ones.")
    if holdings.fingerprint(holdings.free(sale.portfolio, but_for=sale)) != sale.fingerprint:
        raise Conflict("The portfolio has changed since these prices were given. Cancel this sale.")


def _outcome(arguments: Arguments) -> tuple[Outcome, passing.Rest | None]:
    sale = Sale.objects.get(pk=arguments["sale"])
    losses.lock_open(sale.case)  # so that no auction begins, and no other loss enters, in between
    sale = lock(sale)
    check(sale)
    found = outcome.of(sale, accept=arguments["lots"], cash_settle=arguments["cash_settle"])
    if not found.fills:
        raise Conflict("Nothing would be traded: no chosen lot has a quote, or a repo has one for only one step.")
    if not found.leaves_some:
        return found, None
    if arguments["rest_margin"] is None or arguments["rest_margin"] < 0:
        raise Refused("Some positions stay. Give their margin, which cannot be negative.", field="rest_margin")
    return found, passing.Rest(holdings.value(sale.portfolio) - found.value, arguments["rest_margin"])


def _describe(book: Book, arguments: Arguments) -> Summary:
    found, rest = _outcome(arguments)
    sale, deals = found.sale, found.deals()

    def here(amount: int) -> str:
        return str(Amount(amount, sale.currency))

    def cleared(amount: int) -> str:
        return str(Amount(amount, book.currency))

    unexplained, limit = found.unexplained, found.limit()
    resources = "collateral" if limit.contribution is None else "collateral and contribution"
    if limit.excess:
        raise Conflict(
            f"The case's loss would be {cleared(limit.loss)}: {cleared(limit.excess)} more than the defaulter's "
            f"{resources}. Accept fewer lots, or cancel the sale. {instead(sale)}",
            code="over_resources",
        )
    facts = [
        (deal.lot.name, f"{deal.counterparty}: {_terms(deal)}{here(deal.amount)} to the clearing house")
        for deal in deals
    ]
    facts += [
        ("Why no auction", sale.grounds),
        (f"The clearing house {'pays' if found.proceeds < 0 else 'receives'}", here(abs(found.proceeds))),
        ("Loss against the last settlement", here(found.value + unexplained - found.proceeds)),
        ("The case's loss with these trades", cleared(limit.loss)),
        (f"The defaulter's {resources}", cleared(limit.resources)),
    ]
    if rest:
        facts.append(("Held afterwards", f"Worth {here(rest.value)}, with margin {here(rest.margin)}"))
    if unexplained:
        facts.append(("Warning", f"The portfolio's value less the lots' is {here(unexplained)}, which is in the loss."))
    if found.settled:
        facts.append(("Warning", "Cash settlement is only for when every attempt to buy has failed."))
    return Summary(
        title=f"Accept {sale.title}",
        facts=facts + [("Warning", warning) for warning in warnings(sale)],
        consequence="These become contracts, the positions leave the book, and the proceeds enter the loss.",
        chain=sale.case.chain,
        link=sale.address,
        case=str(sale.case_id),
    )


def instead(sale: Sale) -> str:
    """Where positions go that cannot be sold within the limit."""
    return {
        "share": "Cash equities have no auction, so the recovery tools come next.",
        "percent": "Long bonds then go to auction, and short ones to the recovery tools.",
    }.get(sale.by_number[1].basis, "The positions then go to auction.")


def _terms(deal: Deal) -> str:
    if deal.lot.basis == "total":
        return ""
    return f"{Decimal(deal.quantity):,f} at {deal.price} {unit(deal.lot.basis, deal.lot.currency)}, "


def _accept(proposal: Proposal) -> str:
    found, rest = _outcome(proposal.arguments)
    sale, deals = found.sale, Deal.objects.bulk_create(found.deals())
    written = [[deal.lot.number, deal.counterparty, deal.quantity, deal.price, deal.amount] for deal in deals]
    lifecycle.move(sale, Stage.ACCEPTED, proposal.proposed_by, deals=len(deals), sha256=digest(written))
    passing.pass_on(
        actor=proposal.proposed_by,
        portfolio=sale.portfolio,
        leaving=found.leaving(),
        proceeds=Amount(found.proceeds, sale.currency),
        rest=rest,
        how=f"Independent sale {sale.reference}" + (", with cash settlement" if found.settled else ""),
        link=sale.address,
    )
    roster.tell(sale, "The result is in", "Sign in to see whether your firm traded. If not, delete the position data.")
    return sale.address


ACCEPT = Act("sales.accept", _describe, _accept)
