"""Queries that are turned into SQL once. The ORM spends far longer on that than the database spends on the answer.

Only the SQL and its plan are kept, never a row. It is for the few queries that every bid runs:

    @prepared
    def _bids_of(auction_id: UUID, firm_id: UUID) -> QuerySet[Bid]:
        return Bid.objects.filter(auction=auction_id, firm=firm_id)
"""

import secrets
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from functools import cache, wraps
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Field, Model, QuerySet
from django.db.transaction import TransactionManagementError

Row = TypeVar("Row")
Statement = tuple[str, list[Any]]

_STAND_INS: dict[type, Callable[[], object]] = {
    uuid.UUID: uuid.uuid4,
    str: secrets.token_hex,
    int: lambda: 2**30 + secrets.randbits(30),
}


def prepared(build: Callable[..., QuerySet[Any, Row]]) -> Callable[..., list[Row]]:
    """Make a function that builds a queryset into one that returns its rows.

    The queryset must follow from the arguments alone, so not from the clock. A UUID, text or whole number may only
    be compared with, as it is. A bool, None, class or frozenset may shape the query: each gets SQL of its own.
    """
    plans: dict[tuple[object, ...], _Plan] = {}

    @wraps(build)
    def rows(*arguments: object) -> list[Row]:
        shape = tuple(map(_shape, arguments))
        if shape not in plans:
            plans[shape] = _Plan(build, arguments)
        return plans[shape].run(arguments)

    return rows


@contextmanager
def planned_once() -> Iterator[None]:
    """PostgreSQL keeps the plan of each statement that is run in here, for as long as the connection lasts."""
    connection = connections[DEFAULT_DB_ALIAS]
    if connection.vendor != "postgresql":
        yield
        return
    from django.db.backends.postgresql.base import ServerBindingCursor

    connection.ensure_connection()
    driver = connection.connection
    usual = driver.cursor_factory, driver.prepare_threshold
    driver.cursor_factory, driver.prepare_threshold = ServerBindingCursor, 0
    try:
        yield
    finally:
        driver.cursor_factory, driver.prepare_threshold = usual


def insertion(row: Model) -> Statement:
    """What `save` would send for a new row. The row does not learn a number that the database gives it."""
    connection, (sql, fields) = connections[DEFAULT_DB_ALIAS], _insert(type(row))
    row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS
    return sql, [field.get_db_prep_save(field.pre_save(row, True), connection) for field in fields]


def write(*statements: Statement) -> int:
    """Run writes, none of which reads what another writes, in a transaction. PostgreSQL gets them in one trip.

    It returns the number of rows that the last one wrote.
    """
    connection = connections[DEFAULT_DB_ALIAS]
    if connection.vendor == "postgresql" and len(statements) > 1:
        *earlier, last = (sql for sql, _ in statements)
        parts = ", ".join(f"part{number} AS ({sql})" for number, sql in enumerate(earlier))
        statements = ((f"WITH {parts} {last}", [value for _, values in statements for value in values]),)
    with planned_once(), connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(*statement)
        return cursor.rowcount


def insert_unless_there(row: Model, *along_with: Statement) -> bool:
    """Whether the row was stored. One that would break a uniqueness is not. The other writes are run either way."""
    sql, values = insertion(row)
    return write(*along_with, (f"{sql} ON CONFLICT DO NOTHING", values)) == 1


@cache
def _insert(model: type[Model]) -> tuple[str, list[Field[Any, Any]]]:
    meta, quote = model._meta, connections[DEFAULT_DB_ALIAS].ops.quote_name
    fields = [field for field in meta.concrete_fields if field is not meta.auto_field]
    columns, places = ", ".join(quote(str(field.column)) for field in fields), ", ".join(["%s"] * len(fields))
    return f"INSERT INTO {quote(meta.db_table)} ({columns}) VALUES ({places})", fields


def _shape(argument: object) -> object:
    if type(argument) in _STAND_INS:
        return type(argument)
    if argument is None or isinstance(argument, bool | type | frozenset):
        return (argument,)
    raise TypeError(f"A prepared query cannot take a {type(argument).__name__}. Give its id.")


def _sent(argument: object, connection: Any) -> object:
    as_text = isinstance(argument, uuid.UUID) and not connection.features.has_native_uuid_field
    return argument.hex if as_text else argument  # type: ignore[attr-defined]


class _Plan:
    def __init__(self, build: Callable[..., Any], arguments: Sequence[object]) -> None:
        stand_ins = {index: _STAND_INS[type(one)]() for index, one in enumerate(arguments) if type(one) in _STAND_INS}
        self.queryset = build(*(stand_ins.get(index, one) for index, one in enumerate(arguments)))
        self.compiler = self.queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        self.sql, self.parameters = self.compiler.as_sql()
        # What turns each column into a value, which Django would also work out for every run.
        converters = self.compiler.get_converters([each[0] for each in self.compiler.select[: self.compiler.col_count]])
        self.compiler.get_converters = lambda expressions: converters
        sent = {index: _sent(one, self.compiler.connection) for index, one in stand_ins.items()}
        self.places = {
            place: index for place, value in enumerate(self.parameters) for index in sent if value == sent[index]
        }
        if set(self.places.values()) != set(sent):
            raise TypeError(f"{build.__name__} must compare with each of its arguments as it is.")

    def run(self, arguments: Sequence[object]) -> list[Any]:
        connection, parameters = connections[DEFAULT_DB_ALIAS], list(self.parameters)
        if self.queryset.query.select_for_update and connection.vendor != "sqlite" and connection.get_autocommit():
            raise TransactionManagementError("A row can be locked only in a transaction.")
        for place, index in self.places.items():
            parameters[place] = _sent(arguments[index], connection)
        with planned_once(), connection.cursor() as cursor, connection.wrap_database_errors:
            cursor.execute(self.sql, parameters)
            found = [row[: self.compiler.col_count] for row in cursor.fetchall()]
        if not found:
            return []
        # Shallow copies, on this thread's connection. From here on it is Django that makes the rows.
        compiler, query = copy(self.compiler), copy(self.queryset.query)
        compiler.connection, compiler.execute_sql = connection, lambda *args, **kwargs: [found]
        query.get_compiler = lambda *args, **kwargs: compiler
        queryset: Any = QuerySet(self.queryset.model, query)
        queryset._iterable_class, queryset._fields = self.queryset._iterable_class, self.queryset._fields
        return list(queryset)
