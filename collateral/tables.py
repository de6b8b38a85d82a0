"""Matches the rows of a pool's files to its clients, and finds a fault for each row that cannot be taken."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from cases.models import CLIENTS as JOINT_ACCOUNT
from collateral.models import Client, Pool, Position
from collateral.rules.report import BUFFER
from core.tables import Fault, Row
from members.directory import Directory


@dataclass(frozen=True)
class Matched:
    """What the rows would save. Nothing is saved yet."""

    faults: list[Fault]
    clients: Sequence[Client] = ()
    positions: Sequence[Position] = ()


Matcher = Callable[[Pool, Sequence[Row]], Matched]


def _by_key(pool: Pool) -> dict[str, Client]:
    return {client.key.casefold(): client for client in pool.clients.all()}


def _known(pool: Pool, rows: Sequence[Row], faults: list[Fault]) -> Iterator[tuple[Client, Row]]:
    known = _by_key(pool)
    for row in rows:
        if client := known.get(row["client"].casefold()):
            yield client, row
        else:
            faults.append(Fault(row.number, "client", f"{row['client']} is not a client in this pool. Add it first."))


def match_clients(pool: Pool, rows: Sequence[Row]) -> Matched:
    known, directory, clients = _by_key(pool), Directory(pool.book), []
    for row in rows:
        key = row["client"]
        client = known.get(key.casefold()) or Client(pool=pool, key=key, name=key)
        client.name = row["name"] or client.name
        if key.casefold() in (BUFFER, JOINT_ACCOUNT):
            directory.fault(row, "client", f"{key} is kept for the pool's own use. Give the client another code.")
        if row["backup"].casefold() == "none":
            client.backup = None
        elif row["backup"]:
            client.backup = directory.firm(row, "backup")
        if client.backup_id == pool.firm_id:
            directory.fault(row, "backup", "The back-up must be another member.")
        if row["collateral"] is not None and pool.is_lsoc:
            directory.fault(row, "collateral", "Leave it out: under LSOC, values come from calls and reports.")
        clients.append(client)
    return Matched(directory.faults, clients)


def match_margins(pool: Pool, rows: Sequence[Row]) -> Matched:
    faults: list[Fault] = []
    clients: dict[str, Client] = {}
    for client, row in _known(pool, rows, faults):
        if client.key in clients:
            faults.append(Fault(row.number, "client", f"{client.key} is repeated."))
        if row["margin"] < 0:
            faults.append(Fault(row.number, "margin", "A margin cannot be negative."))
        client.margin = row["margin"]
        if row["variation_margin"] is not None:
            client.variation = row["variation_margin"]
        clients[client.key] = client
    return Matched(faults, list(clients.values()))


def match_positions(pool: Pool, rows: Sequence[Row]) -> Matched:
    directory, positions = Directory(pool.book), []
    currencies: dict[str, str] = {}
    for client, row in _known(pool, rows, directory.faults):
        if not (segment := directory.segment(row)):
            continue
        currency = row["currency"] or pool.currency
        if currencies.setdefault(segment, currency) != currency:
            message = f"A segment is valued in one currency, and above {segment} is in {currencies[segment]}."
            directory.fault(row, "currency", message)
        positions.append(
            Position(
                client=client,
                segment=segment,
                reference=row["trade"],
                quantity=f"{row['quantity']:f}",
                currency=currency,
                extra=list(row.extra.items()),
                **{name: row[name] for name in ("product", "side", "value", "margin")},
            )
        )
    return Matched(directory.faults, positions=positions)


def match_holdings(pool: Pool, rows: Sequence[Row]) -> Matched:
    """Only the assets' total is kept, so there is nothing to match."""
    return Matched([])
