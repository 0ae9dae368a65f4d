"""The preview of a field file, in which the user corrects what each column is taken to be."""

import hashlib
from typing import Any

from django.utils.safestring import SafeString

from standbook.files.errors import FileError
from standbook.files.inventory.vocabulary import meanings_for
from standbook.forest.inventory.answers import IGNORE
from standbook.monitoring.pages.inventories import FieldFile
from standbook.monitoring.specs import role_of, source_of
from standbook.quantifying.project import Scope
from standbook.questions.fields import Option
from standbook.web.inventory.services.previews import previewed
from standbook.web.workspace.wizard import controls
from standbook.web.workspace.wizard.posted import PREFIX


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
