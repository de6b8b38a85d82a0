"""The firms and people that exist only for drills. They have no login, and appear in no real list."""

from collections.abc import Sequence

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX

from core.models import Book
from drills.staff import Staff
from members.models import Firm, Person, Role
from members.rules.segments import EVERY_GROUP


def key(name: str, mark: str = "invented") -> str:
    """The mark is part of the name, so it shows wherever the name does."""
    return f"{name[:180]} ({mark})"


def firms(names: Sequence[str], mark: str = "invented") -> list[Firm]:
    """All drills share them."""
    keys = [key(name, mark) for name in names]
    Firm.objects.bulk_create(
        [Firm(key=each, name=each, invented=True, licences=[EVERY_GROUP]) for each in keys], ignore_conflicts=True
    )
    known = {firm.key.lower(): firm for firm in Firm.objects.filter(invented=True)}
    return [known[each.lower()] for each in keys]


def bidders(employers: Sequence[Firm]) -> list[Person]:
    return _people([(f"simulated:{firm.pk.hex}", "Simulated bidder", firm, Role.BIDDER) for firm in employers])


def staff(book: Book) -> Staff:
    roles = (Role.OFFICER, Role.APPROVER)
    return Staff(book, *_people([(f"simulated:{role}", f"Simulated {role}", None, role) for role in roles]))


def _people(wanted: Sequence[tuple[str, str, Firm | None, Role]]) -> list[Person]:
    """A real username has no colon, so none can clash with these."""
    usernames = [username for username, *_ in wanted]
    known = Person.objects.filter(simulated=True).in_bulk(usernames, field_name="username")
    new = [
        Person(username=username, name=name, firm=firm, roles=[role], simulated=True, password=UNUSABLE_PASSWORD_PREFIX)
        for username, name, firm, role in wanted
        if username not in known
    ]
    known |= {person.username: person for person in Person.objects.bulk_create(new)}
    return [known[username] for username in usernames]
