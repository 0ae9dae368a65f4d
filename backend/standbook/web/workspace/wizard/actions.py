"""What the form's buttons, pastes and uploads do to the page as it was typed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from standbook.files.errors import AmbiguousFileError
from standbook.files.tables.grids import fill_grid, new_id
from standbook.files.tables.sheets import Settings, sheets_in_file, sheets_in_text
from standbook.files.tables.sheets import Sheet as Cells
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.offers import take
from standbook.quantifying.project import Sheet
from standbook.questions.asking import PICTURES
from standbook.questions.edits import get, put
from standbook.questions.entries import Entry, Items, Sourced, Table
from standbook.questions.fields import Kind, Option, Raw
from standbook.web.common.blobs import read_upload
from standbook.web.common.errors import RefusalError
from standbook.web.workspace.wizard import file_questions

PASTED = "The pasted text"


@dataclass
class Feedback:
    """Shown beside the field that was acted on."""

    path: str = ""
    error: str = ""
    notices: list[str] = field(default_factory=list)
    setting: str = ""
    options: list[Option] = field(default_factory=list)
    """The answers to `error`, where it is a question."""

    def fail(self, error: Exception) -> None:
        self.error = str(error)
        if isinstance(error, AmbiguousFileError):
            self.setting, self.options = error.setting, error.options


def entry_at(sheet: Sheet, path: str) -> Entry[Any]:
    for entry in sheet.entries:
        if entry.location.path == path:
            return entry
    raise RefusalError("That field is not on this step.")


def take_default(sheet: Sheet, answers: Raw, path: str, label: str) -> None:
    try:
        take(sheet, answers, path, label)
    except LookupError as error:
        raise RefusalError(str(error)) from None


def cells_from(form: Mapping[str, Any], upload: object) -> tuple[list[Cells], str, Settings]:
    settings = Settings(*(str(form.get(name, "")) for name in ("decimal", "sheet", "encoding")))
    if upload is None:
        return sheets_in_text(str(form.get("text", "")), PASTED), PASTED, settings
    name, content = read_upload(upload)
    return sheets_in_file(content, name, settings.encoding), name, settings


def apply(
    sheet: Sheet,
    typed: Raw,
    form: Mapping[str, Any],
    upload: object,
    attach: Callable[[str, bytes], str],
    feedback: Feedback,
) -> None:
    """Change `typed` in place. An action is written `verb:path:position:column`."""
    verb, feedback.path, position, column, *_ = [*str(form["action"]).split(":"), "", "", ""]
    if verb == file_questions.VERB and sheet.step.model is InventoryFiles:
        feedback.path = "trees.file"
        file_questions.give_answer(typed, str(form["action"]))
        return
    entry = entry_at(sheet, feedback.path)
    path = feedback.path
    index = int(position) if position.isdecimal() and len(position) < 9 else 0
    match verb, entry:
        case "add", Items():
            offered = entry.field.ask.suggestions(sheet.scope) if entry.field.ask.suggestions else ()
            item = next((each.item for each in offered if each.label == column), {})
            put(typed, path, [*(get(typed, path) or []), {"id": new_id()} | item])
        case "remove", Items():
            put(typed, path, [each for number, each in enumerate(get(typed, path) or []) if number != index])
        case "insert", Table():
            _rows(typed, path).insert(index, {})
        case "remove", Table():
            del _rows(typed, path)[index : index + 1]
        case "clear", Table():
            _rows(typed, path).clear()
        case "paste" | "upload", Table():
            anchor = (index, column) if verb == "paste" else None
            rows, feedback.notices = fill_grid(entry, _rows(typed, path), *cells_from(form, upload), anchor)
            _rows(typed, path)[:] = rows
        case "take", _:
            take_default(sheet, typed, path, str(form["action"]).split(":", 3)[-1])
        case "attach", Sourced():
            _parts(typed, path)["evidence"] = attach(*read_upload(upload))
        case "attach", _ if entry.field.kind is Kind.FILE:
            put(typed, path, attach(*read_upload(upload)))
        case "attach", _ if entry.field.ask.long:
            name, content = read_upload(upload)
            if not name.lower().endswith(PICTURES):
                raise RefusalError(f"{name} is no PNG or JPEG.")
            put(typed, path, f"{get(typed, path) or ''}\n\n[Picture: {attach(name, content)}]")
        case _:
            raise RefusalError("That cannot be done to this field.")


def _parts(typed: Raw, path: str) -> Raw:
    if not isinstance(given := get(typed, path), dict):
        put(typed, path, {} if given is None else {"value": given})
    parts: Raw = get(typed, path)
    return parts


def _rows(typed: Raw, path: str) -> list[Raw]:
    rows: list[Raw] = _parts(typed, path).setdefault("rows", [])
    return rows
