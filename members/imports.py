"""The kinds of table that staff import: what each would change, and how."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from core import ledger
from core.import_report import CHANGED, DROPPED, NEW, SAME
from core.listing import Badge, Cell, Table
from core.models import Book
from core.rules.money import Amount
from core.tables import Fault, Layout, Row
from members import funds, layouts, people_import
from members.directory import Directory
from members.models import Activity, Default, Firm, Person
from members.rules.segments import EVERY_GROUP


@dataclass(frozen=True)
class Plan:
    faults: list[Fault]
    changes: Table
    """One row for each thing touched, starting with whether it is new, changed, the same or dropped."""
    apply: Callable[[Person | None, str], object]
    """Saves it, for an actor. The text says where the figures came from."""
    warnings: Sequence[str] = ()
    """What is allowed, but may well be a mistake."""


@dataclass(frozen=True)
class Kind:
    layout: Layout
    title: str
    effect: str
    plan: Callable[[Book, Sequence[Row]], Plan]
    page: str = "members:figures"
    """Where to go on to."""
    shared: bool = False
    """Whether it changes what all books share."""
    stored: Callable[[], Table] | None = None
    """What there is now, if no other page lists it all."""


def change(before: object, after: object) -> Badge:
    return NEW if before is None else SAME if before == after else CHANGED


def scope_text(scopes: Sequence[str]) -> str:
    return "All" if EVERY_GROUP in scopes else "; ".join(scopes) or "None"


def _members(book: Book, rows: Sequence[Row]) -> Plan:
    directory, known = Directory(None), {firm.key.casefold(): firm for firm in Firm.objects.all()}
    touched: list[tuple[Firm, list[str] | None]] = []
    shown: list[list[Cell]] = []
    for row in rows:
        firm = known.get(row["member"].casefold())
        if firm and firm.clears_through_id:
            directory.fault(row, "member", f"{firm.key} is a client, not a clearing member.")
        elif firm and firm.invented:
            directory.fault(row, "member", f"A drill's invented firm has the code {firm.key}. Choose another.")
        try:
            if row["email"]:
                validate_email(row["email"])
        except ValidationError:
            directory.fault(row, "email", f"{row['email']} is not a mail address.")
        # An empty cell leaves what is stored, so that a short list of names wipes nothing.
        given = {field: row[field] for field in ("name", "contact", "email", "phone") if row[field]}
        given |= {field: directory.scopes(row, field) for field in ("licences", "cannot_process") if row[field]}
        state = change(firm and {field: getattr(firm, field) for field in given}, given)
        firm = firm or Firm(key=row["member"], name=row["member"], licences=[EVERY_GROUP])
        for field, value in given.items():
            setattr(firm, field, value)
        if state != SAME:
            touched.append((firm, None if state == NEW else list(given)))
        shown.append([state, firm.key, firm.name, scope_text(firm.licences), firm.contact, firm.email, firm.phone])

    def apply(actor: Person | None, source: str) -> None:
        for firm, fields in touched:
            firm.save(update_fields=fields)

    header = ["Change", "Member", "Name", "Licences", "Contact", "Email", "Phone"]
    return Plan(directory.faults, Table("changes", header, shown), apply)


def _activity(book: Book, rows: Sequence[Row]) -> Plan:
    def figures(row: Activity) -> list[Cell]:
        return [row.trades, Amount(row.margin, book.currency), Amount(row.notional, book.currency)]

    directory, stored = Directory(book), Activity.objects.filter(book=book)
    old = {(row.firm, row.segment): figures(row) for row in stored.select_related("firm")}
    new = [
        Activity(book=book, firm=firm, segment=segment, **{f: row[f] for f in ("trades", "margin", "notional")})
        for firm, segment, row in directory.by_firm_and_segment(rows)
    ]
    shown: list[list[Cell]] = [
        [change(old.pop((row.firm, row.segment), None), figures(row)), row.firm.name, row.segment, *figures(row)]
        for row in new
    ]
    dropped: list[list[Cell]] = [[DROPPED, firm.name, segment, *cells] for (firm, segment), cells in old.items()]

    def apply(actor: Person | None, source: str) -> None:
        stored.delete()
        Activity.objects.bulk_create(new)

    header = ["Change", "Member", "Segment", "Trades", "Margin", "Notional"]
    return Plan(directory.faults, Table("changes", header, dropped + shown), apply)


def _contributions(book: Book, rows: Sequence[Row]) -> Plan:
    directory, held = Directory(book), funds.contributions(book)
    targets, rises = {}, {}
    shown: list[list[Cell]] = []
    for firm, segment, row in directory.by_firm_and_segment(rows):
        before, after = held.get((firm.key, segment)), row["amount"]
        targets[funds.contribution(firm.key, segment)] = after
        if after > (before or 0):
            rises[firm.key, segment] = after - (before or 0)
        amounts = [Amount(amount, book.currency) for amount in (before or 0, after)]
        shown.append([change(before, after), firm.name, segment, *amounts])
    table = Table("changes", ["Change", "Member", "Segment", "Held now", "After"], shown)
    warnings = list(_doubtful_rises(book, rises))
    return Plan(directory.faults, table, lambda _, source: ledger.bring_to(book, targets, memo=source), warnings)


def _doubtful_rises(book: Book, rises: Mapping[tuple[str, str], int]) -> Iterator[str]:
    """A file from before a default would undo what the default took, and a misspelt bucket makes a new segment."""
    defaulters = set(Default.objects.filter(book=book).values_list("firm__key", flat=True))
    gaps = {at: sum(by_case.values()) for at, by_case in funds.shortfalls(book).items() if at[0] not in defaulters}
    if settled := sum(min(rise, gaps.get(at, 0)) for at, rise in rises.items()):
        yield (
            f"This counts {Amount(settled, book.currency)} of replenishment as paid, so members would no longer owe "
            "it. Go on only if that money has arrived, and the file is not from before the default."
        )
    if raised := sorted({key for key, _ in rises} & defaulters):
        yield f"This raises the contribution of a member in default: {', '.join(raised)}."
    active = set(Activity.objects.filter(book=book).values_list("segment", flat=True).distinct())
    if active and (unknown := sorted({segment for _, segment in rises} - active)):
        yield f"No member has activity in {', '.join(unknown[:10])}. Check the group and the bucket."


KINDS = {
    kind.layout.name: kind
    for kind in (
        Kind(layouts.MEMBERS, "Members", "Adds and updates members. None is removed.", _members, shared=True),
        Kind(
            layouts.PEOPLE,
            "Firms' people",
            "Adds and updates people. Nobody is removed. Afterwards, invite the new ones from the Members page.",
            lambda book, rows: Plan(*people_import.plan(rows)),
            page="members:firms",
            shared=True,
            stored=people_import.stored,
        ),
        Kind(layouts.ACTIVITY, "Three-month activity", "Replaces all activity. Open cases keep their own.", _activity),
        Kind(
            layouts.CONTRIBUTIONS,
            "Default fund contributions",
            "Sets each contribution in the file. The others stay as they are; to end one, give it as 0. After a "
            "default a rise counts as replenishment first, so import today's balances and not an earlier file.",
            _contributions,
        ),
    )
}
