"""Making the first allocation final takes the money and closes the case."""

from django.urls import reverse

from cases.models import Case
from cases.services import losses
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict
from core.models import Book, Proposal
from core.rules.chain import digest
from core.rules.money import Amount
from members.access import require_officer
from members.models import Person
from members.services import proposals
from waterfall import drafts
from waterfall.models import Allocation
from waterfall.services import versions


def propose_final(*, actor: Person, case: Case) -> Proposal:
    require_officer(actor)
    return proposals.propose(
        actor=actor, book=case.book, act=FINALISE, subject=case.pk, arguments={"case": str(case.pk)}
    )


def _describe(book: Book, arguments: Arguments) -> Summary:
    case = losses.lock_open(Case.objects.get(pk=arguments["case"]))
    if obstacles := drafts.obstacles(case):
        raise Conflict(f"The allocation cannot be final yet. {' '.join(obstacles)}")
    draft = drafts.draft(case)
    versions.check(draft)
    allocation, charges = draft.allocation, draft.allocation.members.values()
    amounts = [
        *((step.label, step.used) for step in (draft.clients.steps if draft.clients else ()) if step.used),
        ("Loss before netting", allocation.loss),
        *((use.layer.label, use.used) for use in allocation.layers.values() if use.used),
        ("Uncovered", allocation.uncovered),
        ("Penalties and fines due", sum(charge.penalty_due + charge.fine for charge in charges)),
        ("Residual claims", sum(charge.residual_claim for charge in charges)),
        ("Returned to the defaulter's estate", allocation.returned_to_estate),
    ]
    facts = [(label, str(Amount(amount, book.currency))) for label, amount in amounts]
    if barred := [each.segment for each in allocation.waterfall.segments if each.barred and each.loss > 0]:
        facts.append(("Barred to the members' money", ", ".join(barred)))
    facts += [(f"Overruled in {each['segment']}", f"{each['of']}. {each['reason']}") for each in draft.basis["waivers"]]
    return Summary(
        title=f"Make the loss allocation for {case.defaulter} final",
        facts=facts,
        consequence="The amounts are taken from the ledger, each member gets its own statement, and the case closes.",
        chain=case.chain,
        link=reverse("waterfall:allocation", args=[case.pk]),
        case=str(case.pk),
        basis=digest([draft.input, draft.basis["clients"]]),
    )


def _finalise(proposal: Proposal) -> str:
    case = Case.objects.get(pk=proposal.arguments["case"])
    address = versions.store(drafts.draft(case), proposal, kind=Allocation.Kind.FIRST)
    losses.close(case)
    return address


FINALISE = Act("waterfall.finalise", _describe, _finalise)
