"""Makes the database itself refuse to change or delete an append-only row.

SQLite drops a table's triggers when a migration rebuilds it, so they are put in place after migrating, not by it.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from django.apps import apps
from django.db import connection, transaction

from standbook.web.common.models import Unchanging

_MESSAGE = "This record is append-only"
_NAME = "append_only"


def _tables() -> list[str]:
    present = connection.introspection.table_names()
    return [
        each._meta.db_table
        for each in apps.get_models()
        if issubclass(each, Unchanging) and each._meta.db_table in present
    ]


def unguarded_tables() -> list[str]:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute(
                "SELECT tbl_name FROM sqlite_master WHERE type = 'trigger' AND name LIKE %s GROUP BY 1 HAVING "
                "COUNT(*) = 2",
                [f"{_NAME}%"],
            )
        else:
            cursor.execute(
                "SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = %s AND tgenabled = 'O'", [_NAME]
            )
        guarded = {name for (name,) in cursor.fetchall()}
    return [each for each in _tables() if each not in guarded]


def _guarding(table: str) -> Iterator[str]:
    if connection.vendor == "sqlite":
        for verb in ("UPDATE", "DELETE"):
            name = f"{_NAME}_{verb}_{table}"
            refusal = f"SELECT RAISE(ABORT, '{_MESSAGE}')"
            yield f"CREATE TRIGGER IF NOT EXISTS {name} BEFORE {verb} ON {table} BEGIN {refusal}; END"
        return
    refusal = f"BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{_MESSAGE}'; END"
    yield f"CREATE OR REPLACE FUNCTION {_NAME}() RETURNS trigger LANGUAGE plpgsql AS $$ {refusal} $$"
    yield f"DROP TRIGGER IF EXISTS {_NAME} ON {table}"
    yield f"CREATE TRIGGER {_NAME} BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} EXECUTE FUNCTION {_NAME}()"


def lift() -> None:
    with connection.cursor() as cursor:
        for table in _tables():
            for verb in ("UPDATE", "DELETE") if connection.vendor == "sqlite" else ():
                cursor.execute(f"DROP TRIGGER IF EXISTS {_NAME}_{verb}_{table}")
            if connection.vendor == "postgresql":
                cursor.execute(f"DROP TRIGGER IF EXISTS {_NAME} ON {table}")


def before_migrating(plan: Sequence[object] = (), **details: Any) -> None:
    """A migration may have to fill in a new column."""
    if plan:
        lift()


def after_migrating(**details: Any) -> None:
    with transaction.atomic(), connection.cursor() as cursor:
        for table in unguarded_tables():
            for statement in _guarding(table):
                cursor.execute(statement)
