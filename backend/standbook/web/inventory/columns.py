"""The preview of a field file, in which the user corrects what each column is taken to be."""

import hashlib
from functools import lru_cache
from typing import Any

from django.utils.safestring import SafeString

from standbook.files.errors import FileError
from standbook.files.inventory.preview import ColumnPreview, preview_columns
from standbook.files.inventory.vocabulary import IGNORE, meanings_for
from standbook.forest.inventory.spec import Source
from standbook.monitoring.pages.inventories import FieldFile
from standbook.monitoring.specs import role_of, source_of
from standbook.quantifying.project import Scope
from standbook.questions.fields import Option
from standbook.web.common import blobs
from standbook.web.projects.wizard import controls
from standbook.web.projects.wizard.posted import PREFIX


@lru_cache(maxsize=32)
def _cached(
    role: str, name: str, sha256: str, columns: tuple[tuple[str, str], ...], *settings: str
) -> list[ColumnPreview]:
    return preview_columns(Source(name, sha256, dict(columns), *settings), role, blobs.read(sha256, name))


def previewed(source: Source, role: str) -> list[ColumnPreview]:
    if not source.sha256:
        raise FileError(f"{source.name} is not among the project's files.")
    return _cached(
        role, source.name, source.sha256, tuple(source.columns.items()), source.sheet, source.decimal, source.encoding
    )


def columns_widget(scope: Scope, section: FieldFile) -> dict[str, Any]:
    role, table = role_of(section), section.columns
    stated = {row.heading: row.meaning or "" for row in table.rows if row.heading}

    def path_of(heading: str) -> str:
        # Named after its heading, so that a choice stays with its column when another file is chosen.
        return f"{table.location.path}.rows.{hashlib.sha256(heading.encode()).hexdigest()[:12]}"

    try:
        columns = previewed(source_of(scope, section, own_columns=False), role)
        error = ""
    except FileError as cause:
        columns, error = [], str(cause)
    options = [Option(IGNORE, "Leave out"), *(Option(*each) for each in meanings_for(role).items())]
    rows = []
    for each in {each.heading: each for each in columns}.values():
        path = path_of(each.heading)
        chosen = stated.pop(each.heading, "")
        attributes: controls.Attributes = {
            "name": f"{PREFIX}{path}.meaning",
            "aria-label": f"{section.file.text}: {each.heading}",
        }
        control = controls.select(options, chosen, attributes, each.taken_as) + controls.hidden(
            each.heading, f"{path}.heading"
        )
        rows.append(
            each._asdict()
            | {"id": controls.element_id(path), "control": control, "unsettled": each.needs_unit and not chosen}
        )
    kept = (
        controls.hidden({"heading": heading, "meaning": meaning}, path_of(heading))
        for heading, meaning in stated.items()
    )
    return {"template": "inventory/columns.html", "rows": rows, "error": error, "kept": SafeString("".join(kept))}
