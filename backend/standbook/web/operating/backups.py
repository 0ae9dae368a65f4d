"""An installation as one zip, which any kind of database and storage can be filled from.

Rows are written as their migrations then defined them. A later version builds that same schema, loads the rows into
it, and migrates on from there.
"""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import IO, Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import ProjectState
from django.db.models import BinaryField, Model
from django.utils import timezone

from standbook import __version__
from standbook.web.audit.log import as_of_now
from standbook.web.common import blobs
from standbook.web.common.errors import RefusalError

FORMAT = 1
_MANIFEST = "backup.json"
# What migrating makes by itself, and what is only true of a running server.
_LEFT_OUT = ("contenttypes", "auth", "sessions", "jobs.heartbeat")
_ROWS_AT_ONCE = 2000


def _state(executor: MigrationExecutor, applied: set[tuple[str, str]]) -> ProjectState:
    return executor.loader.project_state([each for each in applied if each in executor.loader.graph.nodes])


def _models(state: ProjectState) -> dict[str, type[Model]]:
    found = {each._meta.label_lower: each for each in state.apps.get_models(include_auto_created=True)}
    return {
        label: each
        for label, each in sorted(found.items())
        if label not in _LEFT_OUT and each._meta.app_label not in _LEFT_OUT
    }


def _plain(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return bytes(value).hex()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold {type(value).__name__}")


def _write_table(archive: zipfile.ZipFile, label: str, model: type[Model]) -> int:
    columns = [each.attname for each in model._meta.concrete_fields]
    count = 0
    with archive.open(f"tables/{label}.jsonl", "w", force_zip64=True) as file:
        for row in model._base_manager.order_by("pk").values(*columns).iterator(_ROWS_AT_ONCE):
            file.write(json.dumps(row, default=_plain).encode() + b"\n")
            count += 1
    return count


def back_up(target: Path) -> dict[str, Any]:
    """Gives its manifest. A file is stored before any row names it and is never deleted, so the files come second."""
    draft = target.with_name(f"{target.name}.part")
    try:
        draft.touch(0o600)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            with as_of_now():
                executor = MigrationExecutor(connection)
                applied = set(executor.loader.applied_migrations)
                if not applied:
                    raise RefusalError("There is no installation here to back up.")
                if applied - set(executor.loader.graph.nodes):
                    raise RefusalError("A later version of Standbook has used this database. Back it up with that one.")
                rows = {
                    label: _write_table(archive, label, model)
                    for label, model in _models(_state(executor, applied)).items()
                }
            files = list(blobs.all_hashes())
            for sha256 in files:
                archive.writestr(f"files/{sha256}", blobs.read(sha256, f"The stored file {sha256}"))
            made = {"format": FORMAT, "software_version": __version__, "made_at": timezone.now().isoformat()}
            manifest = made | {"migrations": sorted(applied), "rows": rows, "files": files}
            archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
    return manifest


@contextmanager
def _reading(source: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, ValidationError) as error:
        raise RefusalError(f"{source} is not a backup, or is damaged: {error}") from None


def _read_table(archive: zipfile.ZipFile, label: str, model: type[Model]) -> int:
    fields, count = model._meta.concrete_fields, 0
    quoted = connection.ops.quote_name
    # Plain SQL, since a model would stamp each row with the time of the restore.
    columns = ", ".join(quoted(each.column) for each in fields)
    places = ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES ({places})"  # noqa: S608

    def prepared(row: dict[str, Any]) -> list[Any]:
        values = ((each, row[each.attname]) for each in fields)
        typed = (
            (field, bytes.fromhex(value) if isinstance(field, BinaryField) and value else field.to_python(value))
            for field, value in values
        )
        return [field.get_db_prep_save(value, connection) for field, value in typed]

    with archive.open(f"tables/{label}.jsonl") as file, connection.cursor() as cursor:
        while rows := [prepared(json.loads(line)) for line in islice(file, _ROWS_AT_ONCE)]:
            cursor.executemany(statement, rows)
            count += len(rows)
    return count


def _require_empty(executor: MigrationExecutor) -> None:
    applied = set(executor.loader.applied_migrations)
    if applied - set(executor.loader.graph.nodes):
        raise RefusalError("A later version of Standbook has used this database.")
    for model in _models(_state(executor, applied)).values():
        if model._base_manager.exists():
            raise RefusalError("This installation is not empty, and nothing in it was changed. Restore into a new one.")


def _migrate_to(wanted: set[tuple[str, str]]) -> ProjectState:
    """Forwards, or for an empty installation of a later version, backwards."""
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    if wanted - set(graph.nodes):
        raise RefusalError("A later version of Standbook made this backup. Restore it with that one.")
    if later := set(executor.loader.applied_migrations) - wanted:
        executor.migrate([(app, None) for app in sorted({app for app, _ in later})])
        executor = MigrationExecutor(connection)
    executor.migrate(
        sorted(each for each in wanted if not wanted & {child.key for child in graph.node_map[each].children})
    )
    return _state(executor, wanted)


def restore(file: IO[bytes], source: str) -> dict[str, Any]:
    """`source` names the file. The rows go in as one transaction, so a restore that fails can be tried again."""
    with _reading(source), zipfile.ZipFile(file) as archive:
        manifest = json.loads(archive.read(_MANIFEST))
        if manifest["format"] != FORMAT:
            raise RefusalError(f"This backup is in format {manifest['format']}, and this Standbook reads {FORMAT}.")
        _require_empty(MigrationExecutor(connection))
        models = _models(_migrate_to({(app, name) for app, name in manifest["migrations"]}))
        for sha256 in manifest["files"]:
            if blobs.store(archive.read(f"files/{sha256}")) != sha256:
                raise RefusalError(f"{source} is damaged: the file {sha256} does not match its hash.")
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                if {label: _read_table(archive, label, model) for label, model in models.items()} != manifest["rows"]:
                    raise RefusalError(f"{source} is damaged: it does not hold the rows that it lists.")
                for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
                    cursor.execute(statement)
        except DatabaseError as error:
            raise RefusalError(f"The database refused the backup's rows: {error}") from None
    call_command("migrate", verbosity=0, interactive=False)
    return dict(manifest)
