"""What an installation, or a firm, still lacks before a default."""

from django.urls import reverse

from core.models import Book
from core.todo import Todo
from members import audience, selectors
from members.models import Person, Role
from members.services import invitations


def todos(actor: Person) -> list[Todo]:
    found = set_up(actor) + _firm_set_up(actor)
    if not actor.email:
        found.append(Todo("Add your mail address", "Add it", reverse("members:account"), "Notices are mailed to it."))
    return found


def set_up(actor: Person) -> list[Todo]:
    if not actor.has(Role.OFFICER, Role.ADMINISTRATOR):
        return []
    book = Book.real()
    members = audience.survivors(book)
    unstaffed = len(set(members.values_list("pk", flat=True)) - audience.with_bidders())
    uninvited = len(invitations.uninvited())

    def upload(kind: str, title: str, detail: str) -> Todo:
        return Todo(title, f"Import {kind}", reverse("members:upload", args=[kind]), detail)

    steps = [
        (members.exists(), upload("members", "Import the clearing members", "With their licences and contacts.")),
        (
            selectors.activity(actor, book).exists(),
            upload("activity", "Import three months of activity", "It decides who must bid."),
        ),
        (
            bool(selectors.contributions(actor, book)),
            upload("contributions", "Import the default fund", "Each member's contribution, by segment."),
        ),
        (
            any(selectors.resources(actor, book).values()),
            Todo(
                "Enter the clearing house's own resources",
                "Enter resources",
                reverse("members:resources"),
                "Its skin in the game: the money that it loses before any surviving member does.",
            ),
        ),
        (
            not unstaffed,
            Todo(
                "Add people to firms",
                "Add people",
                reverse("members:firms"),
                f"Members with no bidder: {unstaffed}. A firm's manager can add its own.",
            ),
        ),
        (
            not uninvited,
            Todo(
                "Invite or remind the firms' people",
                "See who",
                reverse("members:firms"),
                f"People with no password yet: {uninvited}.",
            ),
        ),
    ]
    return [todo for done, todo in steps if not done]


def _firm_set_up(actor: Person) -> list[Todo]:
    firm = actor.firm
    if not (firm and actor.has(Role.MANAGER)) or firm.clears_through_id:
        return []
    found = []
    if not any(each.has(Role.BIDDER) for each in firm.people.filter(is_active=True)):
        why = "Nobody can bid for your firm. A missed bid costs a penalty, and puts its contribution first in line."
        found.append(Todo("Add a bidder", "Add a person", reverse("members:add_person", args=[firm.pk]), why))
    if not firm.phone:
        why = "The clearing house calls it when your firm's bid is missing."
        found.append(
            Todo("Give your firm's telephone number", "Edit details", reverse("members:edit_firm", args=[firm.pk]), why)
        )
    return found
