"""Proposals, with the notices that go to the people who must act on them."""

from django.db import transaction
from django.urls import reverse

from core import approvals, notices
from core.approvals import Act, Arguments
from core.models import Book, Proposal
from members import audience
from members.models import Person, Role


def address(proposal: Proposal) -> str:
    return reverse("desk:proposal", args=[proposal.pk])


@transaction.atomic
def propose(*, actor: Person, book: Book, act: Act, subject: object, arguments: Arguments) -> Proposal:
    proposal = approvals.propose(actor=actor, book=book, act=act, subject=subject, arguments=arguments)
    if book.four_eyes:
        # The title may name a member that is about to be declared in default, so it stays out of the mail.
        notices.send(
            [person for person in audience.staff(Role.APPROVER) if person != actor],
            book=book,
            subject="A proposal needs your approval",
            body=f"{actor.name} has made a proposal. Nothing happens until an approver decides on it.",
            link=address(proposal),
        )
    return proposal


@transaction.atomic
def decline(*, actor: Person, proposal: Proposal, reason: str) -> None:
    approvals.decline(actor=actor, proposal=proposal, reason=reason)
    if actor != proposal.proposed_by:
        notices.send(
            [proposal.proposed_by],
            book=proposal.book,
            subject="Your proposal was rejected",
            body=f"{actor.name} rejected your proposal. The reason is on its page.",
            link=address(proposal),
        )
