"""Writes a project as the files of a folder."""

from collections.abc import Callable, Sequence

import tomli_w

from standbook.files.folder import EVIDENCE, FORMAT, MANIFEST, TABLES
from standbook.files.tables.grids import grid_as_csv
from standbook.quantifying.project import Project
from standbook.questions.fields import Field, Kind, Raw


def folder_files(project: Project, content_of: Callable[[str], bytes]) -> dict[str, bytes]:
    """By path within the folder. `content_of` gives an evidence file's bytes from its name."""
    files: dict[str, bytes] = {}
    manifest: Raw = {"format": FORMAT, "methodology": project.methodology.key}
    for sheet in project.sheets.values():
        if sheet.raw:
            *parents, last = sheet.key.split(".")
            level = manifest
            for parent in parents:
                level = level.setdefault(parent, {})
            level[last] = _with_tables_as_files(sheet.step.fields, sheet.raw, sheet.key, files)
    evidence = {f"{EVIDENCE}/{name}": content_of(name) for name in sorted(project.data.files)}
    return {MANIFEST: tomli_w.dumps(manifest, multiline_strings=True).encode()} | files | evidence


def _with_tables_as_files(fields: Sequence[Field], raw: Raw, prefix: str, files: dict[str, bytes]) -> Raw:
    written: Raw = {}
    for field in fields:
        if field.name not in raw:
            continue
        value, name = raw[field.name], f"{prefix}.{field.name}"
        if field.kind is Kind.SECTION:
            value = _with_tables_as_files(field.children, value, name, files)
        elif field.kind is Kind.ITEMS:
            value = [
                {"id": item["id"]} | _with_tables_as_files(field.children, item, f"{name}.{item['id']}", files)
                for item in value
            ]
        elif field.kind is Kind.TABLE and "rows" in value:
            rows, path = value["rows"], f"{TABLES}/{name}.csv"
            columns = [
                each for each in field.children if each.ask.when is None or any(each.name in row for row in rows)
            ]
            files[path] = grid_as_csv(field, rows, columns)
            value = {"file": path} | {key: each for key, each in value.items() if key != "rows"}
        written[field.name] = value
    return written
