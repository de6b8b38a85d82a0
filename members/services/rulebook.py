"""Changing the rulebook. Each change is a new version; a case keeps the one that it opened under."""

from collections.abc import Mapping

from django.urls import reverse

from core import audit, notices
from core.approvals import Act, Arguments, Summary
from core.errors import Refused
from core.models import Book, Proposal
from core.rules.money import grouped
from members import audience
from members.access import require
from members.models import Person, Role, RulebookVersion
from members.rules.rulebook import KEYS, read_rulebook, write_rulebook
from members.services import proposals


def propose(*, actor: Person, changes: Mapping[str, object], reason: str) -> Proposal:
    """`changes` are spelt as in a document. Keys that are left out keep their values."""
    require(actor, Role.ADMINISTRATOR)
    book = Book.real()
    values = write_rulebook(read_rulebook({**RulebookVersion.current().values, **changes}, book.currency))
    arguments = {"values": values, "reason": reason}
    return proposals.propose(actor=actor, book=book, act=CHANGE_RULEBOOK, subject="rulebook", arguments=arguments)


def in_words(values: Mapping[str, object], currency: str) -> dict[str, str]:
    """Each key's label, with its value as a person reads it."""
    rulebook = read_rulebook(values, currency)
    written = write_rulebook(rulebook)
    return {
        key.label: f"{currency} {grouped(getattr(rulebook, key.name), currency)}"
        if key.kind == "amount"
        else str(written[key.name])
        for key in KEYS
    }


def differences(before: Mapping[str, object], after: Mapping[str, object], currency: str) -> list[tuple[str, str]]:
    old, new = in_words(before, currency), in_words(after, currency)
    return [(label, f"from {old[label]} to {new[label]}") for label in new if old[label] != new[label]]


def _describe(book: Book, arguments: Arguments) -> Summary:
    current = RulebookVersion.current()
    if not (changed := differences(current.values, arguments["values"], book.currency)):
        raise Refused("No figure differs from the current rulebook.")
    return Summary(
        title=f"Adopt version {current.number + 1} of the rulebook",
        facts=[*changed, ("Reason", arguments["reason"])],
        consequence="It applies to defaults declared from now on. Cases that exist keep their own version.",
        chain=audit.HOUSE,
        link=reverse("members:rulebook"),
    )


def _adopt(proposal: Proposal) -> str:
    number, page = RulebookVersion.current().number + 1, reverse("members:rulebook")
    RulebookVersion.objects.create(number=number, values=proposal.arguments["values"])
    audit.record(audit.HOUSE, proposal.proposed_by, "rulebook.adopted", number=number, **proposal.arguments)
    firms = audience.survivors(proposal.book).values_list("pk", flat=True)
    notices.send(
        [person for person in audience.people_of(proposal.book, firms) if person.has(Role.MANAGER)],
        book=proposal.book,
        subject=f"The rulebook has changed: version {number}",
        body="It applies to defaults declared from now on. Its page lists what has changed.",
        link=page,
    )
    return page


CHANGE_RULEBOOK = Act("members.change_rulebook", _describe, _adopt)
