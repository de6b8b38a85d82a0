"""The table of the people who act for firms. Staff are not in it: each of their roles needs a second person."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from core.import_report import CHANGED, NEW, SAME
from core.listing import Cell, Table
from core.tables import Fault, Row
from members.directory import Directory
from members.models import FIRM_ROLES, Firm, Person
from members.rules.segments import EVERY_GROUP
from members.services import people

HEADER = ["Member", "Username", "Name", "Email", "Phone", "Roles", "Groups"]


def stored() -> Table:
    found = Person.objects.filter(firm__invented=False, is_active=True).select_related("firm")
    return Table("people", HEADER, [_cells(person) for person in found.order_by("firm__key", "username")])


def plan(rows: Sequence[Row]) -> tuple[list[Fault], Table, Callable[[Person | None, str], None]]:
    directory = Directory(None, clients=True)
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
        person = person or Person(username=row["username"], email=row["email"], firm=firm)
        _fill(person, row, directory)
        state = NEW if before is None else SAME if before == _cells(person) else CHANGED
        if state != SAME:
            (new if state == NEW else changed).append(person)
        shown.append([state, *_cells(person)])

    def apply(actor: Person | None, source: str) -> None:
        for person in new:
            details = people.Details(person.username, person.name, person.email, person.phone)
            people.create(actor=actor, firm=person.firm, details=details, **_rights(person))
        for person in changed:
            people.set_firm_roles(actor=actor, person=person, **_rights(person))
            person.save(update_fields=["name", "phone"])

    return directory.faults, Table("changes", ["Change", *HEADER], shown), apply


def _rights(person: Person) -> dict[str, Any]:
    return {"roles": person.roles, "groups": person.bidding_groups}


def _cells(person: Person) -> list[Cell]:
    roles = "; ".join(role for role in FIRM_ROLES if role in person.roles)
    groups = "; ".join(sorted(person.bidding_groups)) or "All"
    member = person.firm.key if person.firm else ""
    return [member, person.username, person.name, person.email, person.phone, roles, groups]


def _obstacle(person: Person, firm: Firm, email: str) -> tuple[str, str] | None:
    if person.firm != firm:
        return "username", f"The username {person.username} is taken by someone who is not at {firm.name}."
    if not person.is_active:
        return "username", f"{person.name} was removed. Leave the row out, or restore them on their own page."
    # Invitations go to this address, so whoever could change it could take over the login.
    if email and email.casefold() != person.email.casefold():
        return "email", f"A file does not change the address of {person.name}. Leave the cell empty."
    return None


def _fill(person: Person, row: Row, directory: Directory) -> None:
    """An empty cell leaves what is stored."""
    person.name, person.phone = row["name"], row["phone"] or person.phone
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
