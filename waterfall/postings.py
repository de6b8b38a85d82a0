"""The ledger's entries for a version of an allocation: only what differs from the version before."""

from collections.abc import Iterator

from cases.models import Case
from core.ledger import OUTSIDE, Place
from core.rules.split import split
from members import audience, funds
from waterfall import accounts
from waterfall.drafts import Draft
from waterfall.models import Payment
from waterfall.rules.inputs import Defaulter

Move = tuple[Place, Place, int]


def moves(draft: Draft, previous: Draft | None) -> Iterator[Move]:
    case, new, old = draft.case, draft.allocation, previous.allocation if previous else None
    loss = accounts.loss(case)
    yield from _defaulter(case, draft.defaulter_used, previous.defaulter_used if previous else None)
    for kind in funds.RESOURCES:
        yield Place(kind), loss, new.layers[kind].used - (old.layers[kind].used if old else 0)
    short = funds.shortfalls(case.book)
    survivors = set(audience.survivors(case.book).values_list("key", flat=True))
    for key, charge in new.members.items():
        before = old.members[key] if old else None
        for segment, taken in charge.taken_from.items():
            more = taken - (before.taken_from[segment] if before else 0)
            # A repayment refills the contribution, unless the member has done so itself: then it is owed in cash.
            room = short.get((key, segment), {}).get(case.reference, 0) if key in survivors else 0
            yield funds.contribution(key, segment), loss, max(more, -room)
            yield loss, accounts.due(case, key, Payment.Kind.REPAYMENT), max(-more - room, 0)
        for kind, target, figure in (
            (Payment.Kind.ASSESSMENT, loss, "assessment"),
            (Payment.Kind.PENALTY, accounts.penalties(case), "penalty_due"),
            (Payment.Kind.PENALTY, accounts.penalties(case), "fine"),
            (Payment.Kind.RESIDUAL_CLAIM, accounts.claims(case), "residual_claim"),
        ):
            yield accounts.due(case, key, kind), target, getattr(charge, figure) - getattr(before, figure, 0)


def _defaulter(case: Case, used: Defaulter, before: Defaulter | None) -> Iterator[Move]:
    loss, key = accounts.loss(case), case.defaulter.key
    if before:
        # What was left went to the estate with the first version, so any difference is settled with the estate.
        yield OUTSIDE, loss, used.collateral + used.contribution - before.collateral - before.contribution
        return
    own = {segment: amount for (_, segment), amount in funds.contributions(case.book, key=key).items()}
    yield OUTSIDE, loss, used.collateral
    for segment, part in split(used.contribution, own).items():
        yield funds.contribution(key, segment), loss, part
        yield funds.contribution(key, segment), OUTSIDE, own[segment] - part
