"""The one way to write the audit log. It never holds a price before expiry."""

from django.db import connection, transaction

from core import clock, prepared
from core.actor import Actor
from core.models import AuditEntry, Chain
from core.rules.chain import link_hash

HOUSE = "house"
"""The chain for what all books share: firms, people and groups."""


@transaction.atomic(savepoint=False)
def record(chain: str, actor: Actor | None, action: str, /, **detail: object) -> AuditEntry:
    """Append to a chain. `detail` must be plain JSON; `actor` is None for the system."""
    entry, statements = begin(chain, actor, action, **detail)
    prepared.write(*statements)
    return entry


def begin(
    chain: str, actor: Actor | None, action: str, /, **detail: object
) -> tuple[AuditEntry, list[prepared.Statement]]:
    """`record`, for a caller that writes the statements along with its own, next and in this transaction."""
    # Every bid comes through here under its auction's lock, and the ORM takes longer to write this statement than
    # the database takes to run it. It makes the chain if it is new, and locks it.
    with prepared.planned_once(), connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO core_chain (name, length, head) VALUES (%s, 1, '') "
            "ON CONFLICT (name) DO UPDATE SET length = core_chain.length + 1 RETURNING length, head",
            [chain],
        )
        number, previous = cursor.fetchone()
    entry = AuditEntry(
        chain_id=chain,
        number=number,
        at=clock.now(),
        actor=actor.get_username() if actor else "",
        action=action,
        detail=detail,
    )
    entry.hash = _hash(entry, previous=previous)
    return entry, [prepared.insertion(entry), ("UPDATE core_chain SET head = %s WHERE name = %s", [entry.hash, chain])]


def first_break(chain: Chain) -> int | None:
    """The number of the first entry that is changed or missing, if any."""
    previous, number = "", 0
    for number, entry in enumerate(chain.entries.filter(number__lte=chain.length).order_by("number").iterator(), 1):
        if entry.number != number or entry.hash != _hash(entry, previous=previous):
            return number
        previous = entry.hash
    return None if previous == chain.head else number + 1


def _hash(entry: AuditEntry, *, previous: str) -> str:
    return link_hash(
        chain=entry.chain_id,
        number=entry.number,
        at=entry.at,
        actor=entry.actor,
        action=entry.action,
        detail=entry.detail,
        previous=previous,
    )
