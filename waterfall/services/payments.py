"""Recording what members pay on their statements, and what is paid back to them."""

from typing import Any

from django.db import transaction
from django.urls import reverse

from cases.models import Case, LossLine
from cases.services import losses
from core import audit, ledger, live, notices
from core.errors import Conflict, Refused
from core.ledger import OUTSIDE, Place
from core.locks import lock
from core.rules.money import Amount, plain
from core.rules.split import split
from members import audience, funds
from members.access import require_officer
from members.models import Firm, Person
from waterfall import accounts, dues
from waterfall.models import Payment
from waterfall.postings import Move

Kind = Payment.Kind


@transaction.atomic
def record(*, actor: Person, case: Case, firm: Firm, kind: str, amount: int, reference: str) -> Payment:
    """`amount` is positive if the member paid, and negative if it was paid. No more than is outstanding."""
    require_officer(actor)
    lock(case.book)
    if not reference.strip():
        raise Refused("Give the payment's reference.", field="reference")
    same = case.payments.filter(firm=firm, kind=kind, reference=reference, reverses=None, reversal=None)
    if same.exists():
        raise Conflict(f"A payment with the reference {reference} is already recorded.", field="reference")
    due = _outstanding(case, firm, kind)
    if amount * due.outstanding <= 0 or abs(amount) > abs(due.outstanding):
        who = f"{firm} owes" if due.outstanding > 0 else f"{firm} is owed"
        most = Amount(abs(due.outstanding), case.currency)
        raise Refused(f"{who} {most}. Give all or part of that, in the same direction.", field="amount")
    segments = {}
    if kind == Kind.REPLENISHMENT:
        if due.in_default:
            raise Conflict(f"{firm} is in default, so it has no contribution to replenish.")
        short = funds.shortfalls(case.book, key=firm.key)
        segments = split(amount, {segment: gaps.get(case.reference, 0) for (_, segment), gaps in short.items()})
    return _book(actor, case=case, firm=firm, kind=kind, amount=amount, reference=reference, segments=segments)


@transaction.atomic
def reverse_payment(*, actor: Person, payment: Payment, reason: str) -> Payment:
    """For one that was recorded by mistake."""
    require_officer(actor)
    case, firm = payment.case, payment.firm
    lock(case.book)
    if payment.reverses_id or Payment.objects.filter(reverses=payment).exists():
        raise Conflict("This payment is already reversed, or is itself a reversal.")
    if payment.carried_to:
        raise Conflict("This is part of another case's loss. Correct that case instead.")
    held = funds.contributions(case.book, key=firm.key)
    if any(held[firm.key, segment] < amount for segment, amount in payment.segments.items()):
        raise Conflict("This replenishment is no longer all in the fund, so it cannot be reversed.")
    if payment.kind == Kind.RESIDUAL_CLAIM and dues.claims_to_repay(case) < payment.amount:
        raise Conflict("This payment has already gone back up the waterfall, so it cannot be reversed.")
    segments = {segment: -amount for segment, amount in payment.segments.items()}
    details = {"amount": -payment.amount, "segments": segments, "reference": reason[:200], "reverses": payment}
    return _book(actor, case=case, firm=firm, kind=payment.kind, **details)


@transaction.atomic
def carry_over(*, actor: Person, case: Case, firm: Firm) -> Payment:
    """A member has itself defaulted: its unpaid assessment becomes a loss in its own case, which then meets it."""
    require_officer(actor)
    lock(case.book)
    own = Case.objects.filter(book=case.book, defaulter=firm).first()
    if own is None:
        raise Conflict(f"{firm} is not in default. Declare that first.")
    own, amount = losses.lock_open(own), _outstanding(case, firm, Kind.ASSESSMENT).outstanding
    portfolios = [each for each in own.portfolios.all() if not each.account]
    if amount < 0 or not portfolios:
        raise Conflict(f"{firm} owes no assessment, or its case has no house portfolio to carry one.")
    losses.record(
        actor=actor,
        case=own,
        segment=max(portfolios, key=lambda each: own.convert(each.margin, each.currency)).segment,
        kind=LossLine.Kind.UNPAID,
        description=f"Assessment in case {case.reference}",
        amount=Amount(amount, case.currency),
        link=reverse("waterfall:payments", args=[case.pk]),
    )
    reference = f"Carried into case {own.reference}"
    return _book(actor, case=case, firm=firm, kind=Kind.ASSESSMENT, amount=amount, reference=reference, carried_to=own)


def _outstanding(case: Case, firm: Firm, kind: str) -> dues.Due:
    for due in dues.of(case, firm=firm):
        if due.kind == kind and due.outstanding:
            return due
    raise Conflict(f"Nothing is outstanding for {firm} under: {Kind(kind).label.lower()}.")


def _book(actor: Person, **details: Any) -> Payment:
    payment = Payment.objects.create(recorded_by=actor, **details)
    case, firm, label = payment.case, payment.firm, payment.get_kind_display()
    ledger.post(case.book, _moves(payment), memo=f"{label} in {case.reference}: {payment.reference}")
    action = "payment.reversed" if payment.reverses else "payment.recorded"
    written = plain(payment.amount, case.currency)
    audit.record(
        case.chain, actor, action, member=firm.key, kind=str(payment.kind), amount=written, of=payment.reference
    )
    notices.send(
        audience.people_of(case.book, [firm.pk]),
        book=case.book,
        subject=f"A payment in case {case.reference} was {'reversed' if payment.reverses else 'recorded'}",
        body="Sign in to see it, and what is still outstanding.",
        link=reverse("waterfall:charge", args=[case.allocations.only("number").latest().pk]),
    )
    live.changed(live.STAFF)
    return payment


def _moves(payment: Payment) -> list[Move]:
    case, key, amount = payment.case, payment.firm.key, payment.amount
    if payment.kind == Kind.REPLENISHMENT:
        through = accounts.replenishment(case, key)
        refills = [(through, funds.contribution(key, segment), part) for segment, part in payment.segments.items()]
        return [(OUTSIDE, through, amount), *refills]
    moves = [(OUTSIDE, accounts.due(case, key, payment.kind), amount)]
    if payment.kind == Kind.PENALTY:
        # A paid penalty joins the skin in the game. A refund leaves it, as far as no later case has used it.
        to_skin = max(amount, -funds.resources(case.book)["skin"])
        pot = accounts.penalties(case)
        moves += [(pot, Place("skin"), to_skin), (pot, OUTSIDE, amount - to_skin)]
    return moves
