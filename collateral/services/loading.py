"""Loading a pool's clients, margins, positions and collateral values. A file is taken whole or not at all."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from django.db import transaction

from collateral import accounts, layouts, tables
from collateral.models import Pool, Position
from collateral.rules.pool import BEYOND, VALUE, Move, Slot
from collateral.services import calls, days, guards
from collateral.services.saving import save_all
from collateral.tables import Matched, Matcher
from core.errors import Refused
from core.rules.chain import digest
from core.tables import Layout, Options, Reading, Row, read_table
from members.access import require_officer
from members.directory import all_faults
from members.models import Person

FAULTS_NAMED = 20


@dataclass(frozen=True)
class Kind:
    title: str
    effect: str
    layout: Layout
    match: Matcher
    save: Callable[[Person, Pool, Sequence[Row], Matched], None]


def load(*, actor: Person, pool: Pool, kind: str, data: bytes, options: Options = Options()) -> int:  # noqa: B008
    """Returns the number of rows."""
    require_officer(actor)
    reading = read_table(data, KINDS[kind].layout, currency=pool.currency, options=options)
    return take(actor=actor, pool=pool, kind=kind, reading=reading)


@transaction.atomic
def take(*, actor: Person, pool: Pool, kind: str, reading: Reading) -> int:
    require_officer(actor)
    pool = guards.lock_unfrozen(pool)
    matched = KINDS[kind].match(pool, reading.rows)
    if faults := all_faults(reading, matched.faults):
        more = f"\n{len(faults) - FAULTS_NAMED:,} more faults follow." if len(faults) > FAULTS_NAMED else ""
        raise Refused("\n".join(map(str, faults[:FAULTS_NAMED])) + more)
    KINDS[kind].save(actor, pool, reading.rows, matched)
    content = digest([[str(value) for value in row.values.values()] for row in reading.rows])
    guards.log(pool, actor, f"{kind}.loaded", rows=len(reading.rows), sha256=content)
    return len(reading.rows)


def _save_clients(actor: Person, pool: Pool, rows: Sequence[Row], matched: Matched) -> None:
    save_all(matched.clients, "name", "backup")
    held, moves = accounts.holdings(pool), []
    for client, row in zip(matched.clients, rows, strict=True):
        if row["collateral"] is not None:
            moves.append(Move(BEYOND, Slot(VALUE, client.key), row["collateral"] - held.value(client.key)))
    accounts.post(pool, held, moves, memo=f"Entered by {actor.username}")


def _save_margins(actor: Person, pool: Pool, rows: Sequence[Row], matched: Matched) -> None:
    save_all(matched.clients, "margin", "variation")
    stored = pool.clients.values_list("margin", "variation")
    accounts.check_size(sum(margin + abs(variation) for margin, variation in stored), pool.currency)
    calls.watch(pool, accounts.holdings(pool))


def _save_positions(actor: Person, pool: Pool, rows: Sequence[Row], matched: Matched) -> None:
    Position.objects.filter(client__pool=pool).delete()
    Position.objects.bulk_create(matched.positions, batch_size=2000)


def _save_holdings(actor: Person, pool: Pool, rows: Sequence[Row], matched: Matched) -> None:
    days.revalue(actor=actor, pool=pool, worth=sum(row["value"] for row in rows))


KINDS = {
    "clients": Kind(
        "Clients",
        "New clients are added. An empty cell, or a client left out, stays as it is. Write none to remove a back-up.",
        layouts.CLIENTS,
        tables.match_clients,
        _save_clients,
    ),
    "margins": Kind(
        "Margins",
        "A client left out keeps its margin. Under LSOC, shortfalls encumber the buffer at once.",
        layouts.MARGINS,
        tables.match_margins,
        _save_margins,
    ),
    "positions": Kind(
        "Positions",
        "It replaces all the clients' trades. Further columns pass to receiving members and bidders as they are, so "
        "leave out what they must not see. Bidders never see the client.",
        layouts.POSITIONS,
        tables.match_positions,
        _save_positions,
    ),
    "holdings": Kind(
        "Collateral values",
        "The total becomes the value of the collateral held. A rise is unallocated excess. A fall is called at the "
        "end of the day, and lowers no client's value.",
        layouts.HOLDINGS,
        tables.match_holdings,
        _save_holdings,
    ),
}
