"""A final allocation never changes. A correction, or money recovered later, makes a new version."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from django.urls import reverse

from cases.models import Case, LossLine, Rate
from cases.services import losses
from collateral import settlement
from collateral.rules.default import HOUSE, settle
from collateral.settlement import ClientOrder
from core.approvals import Act, Arguments, Summary
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book, Proposal
from core.rules import money
from core.rules.chain import digest
from core.rules.money import Amount
from members.access import require_officer
from members.models import Firm, Person
from members.services import proposals
from waterfall import dues, safeguards, standing
from waterfall.drafts import Draft
from waterfall.models import Allocation, Waiver
from waterfall.rules import allocation as rules
from waterfall.rules.documents import read_waterfall
from waterfall.rules.inputs import Defaulter
from waterfall.rules.series import reallocate
from waterfall.services import versions

MEMBERS_NAMED = 20


@dataclass(frozen=True)
class Change:
    before: Draft
    after: Draft


def propose_correction(
    *, actor: Person, case: Case, segment: str, amount: Amount, reason: str, rate: Decimal | None = None
) -> Proposal:
    """`amount` adds to the segment's loss. `rate` is for a currency that the case has no rate for yet."""
    details = {"segment": segment, "currency": amount.currency, "rate": rate and f"{rate:f}"}
    return _propose(actor, case, {"kind": Allocation.Kind.CORRECTION, "amount": amount.minor, **details}, reason)


def propose_recovery(*, actor: Person, case: Case, amount: int, reason: str, from_claims: bool = False) -> Proposal:
    kind = Allocation.Kind.CLAIMS if from_claims else Allocation.Kind.RECOVERY
    return _propose(actor, case, {"kind": kind, "amount": amount}, reason)


def _propose(actor: Person, case: Case, arguments: Arguments, reason: str) -> Proposal:
    require_officer(actor)
    if not reason.strip():
        raise Refused("Say why: it goes into the audit log.", field="reason")
    arguments = {"case": str(case.pk), "reason": reason, **arguments}
    return proposals.propose(actor=actor, book=case.book, act=ADJUST, subject=case.pk, arguments=arguments)


def change(case: Case, arguments: Arguments) -> Change:
    """What the adjustment would make of the latest version. It saves nothing."""
    latest = case.allocations.order_by("number").last()
    if latest is None:
        raise Conflict("The allocation is still a draft. Add a line to the loss instead.")
    clients = settlement.for_waterfall(case) if latest.basis.get("clients") else None
    before = Draft(case, rules.allocate(read_waterfall(latest.input)), clients)
    if arguments["kind"] == Allocation.Kind.CORRECTION:
        return Change(before, _corrected(before, arguments))
    return Change(before, replace(before, allocation=_repaid(case, before.allocation, arguments)))


def _repaid(case: Case, before: rules.Allocation, arguments: Arguments) -> rules.Allocation:
    amount = arguments["amount"]
    if amount <= 0:
        raise Refused("A recovery is above zero. To raise the loss, make a correction.", field="amount")
    if arguments["kind"] == Allocation.Kind.CLAIMS and amount > (paid := dues.claims_to_repay(case)):
        raise Refused(f"Only {Amount(paid, case.currency)} of paid residual claims is left to repay.", field="amount")
    return rules.allocate(replace(before.waterfall, recoveries=(*before.waterfall.recoveries, amount)))


def _corrected(before: Draft, arguments: Arguments) -> Draft:
    case, segment, given = before.case, arguments["segment"], before.allocation.waterfall
    if not case.loss_lines.filter(segment=segment).exists():
        raise Refused(f"The case has no loss or gain in {segment}.", field="segment")
    more = money.convert(
        arguments["amount"], source=arguments["currency"], target=case.currency, rate=_rate(case, arguments)
    )
    losses_now = {each.segment: each.loss + (more if each.segment == segment else 0) for each in given.segments}
    if clients := before.clients and _with_house_loss(before.clients, segment, more):
        losses_now = dict.fromkeys(losses_now, 0) | clients.losses
        given = replace(given, defaulter=Defaulter(clients.collateral_left, clients.contribution_left))
    lifted = safeguards.waived(case, Waiver.Kind.BAR)
    segments = tuple(
        replace(
            each,
            loss=losses_now[each.segment],
            barred=each.barred and each.segment not in lifted,
        )
        for each in given.segments
    )
    if not more and segments == given.segments:
        raise Refused("This would change nothing. Give the amount by which the loss differs.", field="amount")
    fund = standing.of(case.book, case=case)
    after = reallocate(replace(given, segments=segments), before.allocation, ccp=fund.ccp, members=fund.members)
    return Draft(case, after, clients)


def _with_house_loss(clients: ClientOrder, segment: str, more: int) -> ClientOrder:
    """A correction is the house's, and goes through the clients' order like any other loss of the house."""
    house, given = dict(clients.by_account.get(HOUSE, {})), clients.outcome.default
    house[segment] = house.get(segment, 0) + more
    outcome = settle(replace(given, house_loss=given.house_loss + more))
    return replace(clients, outcome=outcome, by_account=clients.by_account | {HOUSE: house})


def _rate(case: Case, arguments: Arguments) -> Fraction:
    currency, given = arguments["currency"], arguments["rate"]
    if currency != case.currency and not case.rates.filter(currency=currency).exists():
        if not given:
            raise Refused(
                f"The case has no rate for {currency}. Give the number of {case.currency} for one.", field="rate"
            )
        return Fraction(given)
    if given and Fraction(given) != case.rate(currency):
        raise Refused(f"The case's rate for {currency} is already fixed. Leave this empty.", field="rate")
    return case.rate(currency)


def _describe(book: Book, arguments: Arguments) -> Summary:
    case = lock(Case.objects.get(pk=arguments["case"]))
    found = change(case, arguments)
    versions.check(found.after)
    before, after = found.before.allocation, found.after.allocation
    amount = Amount(arguments["amount"], arguments.get("currency", book.currency))

    def moved(by: int) -> str:
        return f"{Amount(abs(by), book.currency)} {'more' if by > 0 else 'less'}"

    if arguments["kind"] == Allocation.Kind.CORRECTION:
        title = f"Correct the loss allocation for {case.defaulter}"
        facts = [(f"Added to the loss in {arguments['segment']}", str(amount))]
        facts += [("Rate", f"{amount.currency} 1 = {book.currency} {arguments['rate']}")] if arguments["rate"] else []
        facts += [(f"Overruled in {each['segment']}", each["reason"]) for each in found.after.basis["waivers"]]
    else:
        title = f"Repay money recovered from the default of {case.defaulter}"
        facts = [("Recovered", str(amount))]
        if after.returned_to_estate > before.returned_to_estate:
            facts += [
                ("Check", "That is more than the members and the clearing house have borne. Is the amount right?")
            ]
    names = dict(Firm.objects.values_list("key", "name"))
    totals = [
        *((use.layer.label, use.used - before.layers[key].used) for key, use in after.layers.items()),
        ("Uncovered", after.uncovered - before.uncovered),
        ("Returned to the defaulter's estate", after.returned_to_estate - before.returned_to_estate),
    ]
    members = [(f"{names[key]} bears", each.total - before.members[key].total) for key, each in after.members.items()]
    members.sort(key=lambda member: -abs(member[1]))
    facts += [("Reason", arguments["reason"])]
    facts += [(label, moved(by)) for label, by in [*totals, *members[:MEMBERS_NAMED]] if by]
    return Summary(
        title=title,
        facts=facts,
        consequence="It becomes a new version. The ledger moves by the differences, and each member gets a new "
        "statement. Earlier versions stay as they are, and this one cannot be taken back.",
        chain=case.chain,
        link=reverse("waterfall:allocation", args=[case.pk]) + "?version=proposed",
        case=str(case.pk),
        basis=digest(found.after.input),
    )


def _adjust(proposal: Proposal) -> str:
    arguments = proposal.arguments
    case = Case.objects.get(pk=arguments["case"])
    found = change(case, arguments)
    if arguments["kind"] == Allocation.Kind.CORRECTION and arguments["amount"]:
        if arguments["rate"] and arguments["currency"] != case.currency:
            Rate.objects.get_or_create(case=case, currency=arguments["currency"], defaults={"rate": arguments["rate"]})
        losses.record(
            actor=proposal.proposed_by,
            case=case,
            segment=arguments["segment"],
            kind=LossLine.Kind.CORRECTION,
            description=arguments["reason"],
            amount=Amount(arguments["amount"], arguments["currency"]),
            link=proposals.address(proposal),
        )
    return versions.store(
        found.after, proposal, before=found.before, kind=arguments["kind"], reason=arguments["reason"]
    )


ADJUST = Act("waterfall.adjust", _describe, _adjust)
