"""Making an allocation final takes the money, closes the case and tells each member."""

from collections.abc import Iterator

from django.urls import reverse

from cases.models import Case
from cases.services import losses
from core import audit, ledger, live, notices
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict
from core.ledger import OUTSIDE, Place
from core.models import Book, Proposal
from core.rules.chain import digest
from core.rules.money import Amount
from core.rules.split import split
from members import audience, funds
from members.access import require_officer
from members.models import Person
from members.services import proposals
from waterfall import drafts
from waterfall.models import Allocation
from waterfall.rules import allocation as rules
from waterfall.rules.documents import write_allocation, write_waterfall


def propose_final(*, actor: Person, case: Case) -> Proposal:
    require_officer(actor)
    return proposals.propose(
        actor=actor, book=case.book, act=FINALISE, subject=case.pk, arguments={"case": str(case.pk)}
    )


def _describe(book: Book, arguments: Arguments) -> Summary:
    case = losses.lock_open(Case.objects.get(pk=arguments["case"]))
    if obstacles := drafts.obstacles(case):
        raise Conflict(f"The allocation cannot be final yet. {' '.join(obstacles)}")
    allocation = rules.allocate(drafts.gather(case))
    amounts = [
        ("Loss before netting", allocation.loss),
        *((use.layer.label, use.used) for use in allocation.layers.values() if use.used),
        ("Uncovered", allocation.uncovered),
        ("Penalties due", sum(charge.penalty_due for charge in allocation.members.values())),
        ("Returned to the defaulter's estate", allocation.returned_to_estate),
    ]
    return Summary(
        title=f"Make the loss allocation for {case.defaulter} final",
        facts=[(label, str(Amount(amount, book.currency))) for label, amount in amounts],
        consequence="The amounts are taken from the ledger, each member sees its own charge, and the case closes.",
        chain=case.chain,
        link=reverse("waterfall:allocation", args=[case.pk]),
        case=str(case.pk),
        basis=digest(write_waterfall(allocation.waterfall)),
    )


def _finalise(proposal: Proposal) -> str:
    # Approval holds the book's lock, so no other case spends these balances in between.
    case = Case.objects.get(pk=proposal.arguments["case"])
    allocation = rules.allocate(drafts.gather(case))
    stored = Allocation.objects.create(
        case=case,
        number=1,
        input=write_waterfall(allocation.waterfall),
        output=write_allocation(allocation),
        proposal=proposal,
    )
    ledger.post(case.book, _moves(case, allocation), memo=f"Loss allocation of {case.reference}")
    losses.close(case)
    audit.record(case.chain, proposal.proposed_by, "allocation.final", sha256=digest([stored.input, stored.output]))
    notices.send(
        audience.people_of(case.book, audience.survivors(case.book).values_list("pk", flat=True)),
        book=case.book,
        subject=f"The loss allocation of case {case.reference} is final",
        body="Sign in to see your firm's own charge.",
        link=reverse("waterfall:charge", args=[stored.pk]),
    )
    live.changed(live.STAFF)
    return reverse("waterfall:allocation", args=[case.pk])


def _moves(case: Case, allocation: rules.Allocation) -> Iterator[tuple[Place, Place, int]]:
    loss = Place("loss", part=case.reference)
    yield OUTSIDE, loss, allocation.defaulter_used.collateral
    own = {at[1]: amount for at, amount in funds.contributions(case.book, key=case.defaulter.key).items()}
    for segment, used in split(allocation.defaulter_used.contribution, own).items():
        yield funds.contribution(case.defaulter.key, segment), loss, used
        yield funds.contribution(case.defaulter.key, segment), OUTSIDE, own[segment] - used  # to its estate
    for kind in funds.RESOURCES:
        yield Place(kind), loss, getattr(allocation.ccp_used, kind)
    for key, charge in allocation.members.items():
        for segment, taken in charge.taken_from.items():
            yield funds.contribution(key, segment), loss, taken
        yield Place("assessment_due", key, case.reference), loss, charge.assessment
        yield Place("penalty_due", key, case.reference), Place("penalties", part=case.reference), charge.penalty_due


FINALISE = Act("waterfall.finalise", _describe, _finalise)
