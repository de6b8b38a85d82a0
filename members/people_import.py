"""The table of the people who act for firms. Staff are not in it: each of their roles needs a second person."""

import logging
import re
from collections.abc import Callable, Sequence

from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from core import audit, live
from core.errors import Refused
from core.import_report import CHANGED, NEW, SAME
from core.listing import Cell, Table
from core.tables import Fault, Row
from members.directory import Directory
from members.models import FIRM_ROLES, Firm, Person
from members.rules.segments import EVERY_GROUP
from members.services import logins, people

logger = logging.getLogger(__name__)

HEADER = ["Member", "Username", "Name", "Email", "Phone", "Roles", "Groups"]
_SET_BY_FILE = ("name", "email", "phone", "roles", "bidding_groups")


def stored() -> Table:
    found = Person.objects.filter(firm__invented=False, is_active=True).select_related("firm")
    return Table("people", HEADER, [_cells(person) for person in found.order_by("firm__key", "username")])


def plan(rows: Sequence[Row]) -> tuple[list[Fault], Table, Callable[[Person | None, str], None]]:
    directory = Directory(clients=True)
    known = {person.username.casefold(): person for person in Person.objects.select_related("firm")}
    new: list[Person] = []
    changed: list[Person] = []
    shown: list[list[Cell]] = []
    for row in rows:
        if not (firm := directory.firm(row)):
            continue
        person = known.get(row["username"].casefold())
        if person and (obstacle := _obstacle(person, firm, row["email"])):
            directory.fault(row, *obstacle)
            continue
        before = person and _cells(person)
        person = person or Person(username=row["username"], firm=firm)
        _fill(person, row, directory)
        state = NEW if before is None else SAME if before == _cells(person) else CHANGED
        if state != SAME:
            (new if state == NEW else changed).append(person)
        shown.append([state, *_cells(person)])

    def apply(actor: Person | None, source: str) -> None:
        added = [_add(actor, person) for person in new]
        for person in changed:
            person.save(update_fields=_SET_BY_FILE)
            detail = {field: getattr(person, field) for field in _SET_BY_FILE}
            audit.record(audit.HOUSE, actor, "person.imported", person=person.username, **detail)
        live.recheck(*(live.person_topic(person.pk) for person in changed))
        if actor:
            transaction.on_commit(lambda: _invite(actor, added))

    return directory.faults, Table("changes", ["Change", *HEADER], shown), apply


def _cells(person: Person) -> list[Cell]:
    roles = "; ".join(role for role in FIRM_ROLES if role in person.roles)
    groups = "; ".join(sorted(person.bidding_groups)) or "All"
    return [person.firm and person.firm.key, person.username, person.name, person.email, person.phone, roles, groups]


def _obstacle(person: Person, firm: Firm, email: str) -> tuple[str, str] | None:
    if person.firm != firm:
        return "username", f"The username {person.username} is taken by someone who is not at {firm.name}."
    if not person.is_active:
        return "username", f"{person.name} was removed. Leave the row out, or restore them on their own page."
    # Invitations go to this address, so whoever could change it could take over the login.
    if email and email.casefold() != person.email.casefold() and (person.has_usable_password() or person.last_login):
        return "email", f"{person.name} has a login, so only they can change their address. Leave the cell empty."
    return None


def _fill(person: Person, row: Row, directory: Directory) -> None:
    """An empty cell leaves what is stored."""
    person.name, person.phone = row["name"], row["phone"] or person.phone
    if row["email"].casefold() not in ("", person.email.casefold()):
        person.email = row["email"]
    person.roles = sorted({role.casefold() for role in re.split(r"[\s;,|/]+", row["roles"]) if role})
    if not person.roles or not set(person.roles) <= set(FIRM_ROLES):
        directory.fault(row, "roles", f"Use one or more of {', '.join(FIRM_ROLES)}. Staff are added under Staff.")
    if row["groups"]:
        groups = directory.scopes(row, "groups")
        if row["groups"].casefold() == "none" or any("/" in group for group in groups):
            directory.fault(row, "groups", "List whole groups, or write all. For none, leave out the role of bidder.")
        person.bidding_groups = [] if EVERY_GROUP in groups else groups
    for column, check, message in (
        ("username", UnicodeUsernameValidator(r"^[\w.@+-]{1,150}\Z"), "Use up to 150 letters, digits and @ . + - _."),
        ("email", validate_email, f"{person.email} is not a mail address."),
    ):
        try:
            if value := getattr(person, column):
                check(value)
        except ValidationError:
            directory.fault(row, column, message)


def _add(actor: Person | None, person: Person) -> Person:
    details = people.Details(person.username, person.name, person.email, person.phone)
    return people.create(
        actor=actor, firm=person.firm, details=details, roles=person.roles, groups=person.bidding_groups
    )


def _invite(actor: Person, added: list[Person]) -> None:
    for person in added:
        try:
            if person.email and person.has_access:
                logins.invite(actor=actor, person=person)
        except Refused as refusal:
            # Each firm's page shows who has no password yet, and sends the invitation again.
            logger.warning("Imported people were not invited: %s", refusal)
            return
