"""What an installation still lacks before it can run a default."""

from django.urls import reverse

from core.models import Book
from core.todo import Todo
from members import audience, selectors
from members.models import Person, Role


def todos(actor: Person) -> list[Todo]:
    found = set_up(actor)
    if not actor.email:
        found.append(Todo("Add your mail address", "Add it", reverse("members:account"), "Notices are mailed to it."))
    return found


def set_up(actor: Person) -> list[Todo]:
    if not actor.has(Role.OFFICER, Role.ADMINISTRATOR):
        return []
    book = Book.real()
    members = audience.survivors(book)
    unstaffed = members.exclude(people__is_active=True).count()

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
            Todo("Enter the clearing house's own resources", "Enter resources", reverse("members:resources")),
        ),
        (
            not unstaffed,
            Todo(
                "Add people to firms",
                "Add people",
                reverse("members:firms"),
                f"Members with nobody who can sign in and bid: {unstaffed}.",
            ),
        ),
    ]
    return [todo for done, todo in steps if not done]
