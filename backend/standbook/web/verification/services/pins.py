"""What a finding can be pinned to."""

from typing import NamedTuple

from standbook.figures.numerals import display, shortened
from standbook.forest.inventory.codes import key_of
from standbook.questions.review import entries_in
from standbook.web.common.errors import RefusalError
from standbook.web.projects.services import runs
from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen
from standbook.web.workspace.wizard.controls import element_id

FORMS = "step:KEY, field:KEY:PATH, number:DOCUMENT:FIGURE:INDEX, plot:KEY:NAME or file:NAME"


class Pinned(NamedTuple):
    place: str
    address: str


def resolve(submission: Submission, pin: str) -> Pinned:
    sheets = {each.key: each for each in frozen.sheets_of(submission)}
    kind, _, rest = pin.partition(":")
    key, _, inner = rest.partition(":")
    if kind == "step" and rest in sheets:
        return Pinned(sheets[key].title, f"steps/{key}/")
    if kind == "file" and rest in submission.run.inputs["files"]:
        return Pinned(f"File {rest}", f"files/{submission.run.inputs['files'][rest]}/")
    if kind == "field" and key in sheets:
        for entry in (each for each in entries_in(sheets[key].page) if each.location.path == inner):
            return Pinned(str(entry.location), f"steps/{key}/#{element_id(inner)}")
    if kind == "plot":
        if (result := frozen.imports_behind(submission, sheets.values()).get(key)) is None:
            raise RefusalError("A plot belongs to an inventory, so pin the finding to that inventory's step.")
        for name in result.version.plots.values_list("name", flat=True):
            if key_of(name) == key_of(inner):
                return Pinned(f"{sheets[key].title} › plot {name}", f"steps/{key}/")
        raise RefusalError(f"{sheets[key].title} has no plot “{shortened(inner)}”.")
    if kind == "number" and key in runs.documents_of(submission.run) and (found := _number(submission, key, inner)):
        return found
    raise RefusalError(f"“{shortened(pin)}” is nothing in this revision. A pin is {FORMS}.")


def _number(submission: Submission, document: str, where: str) -> Pinned | None:
    figures = runs.report_of(submission.run, document).graph.figures
    parts = where.split(":")
    if len(parts) != 2 or not all(each.isdecimal() and len(each) < 9 for each in parts):
        return None
    number, index = map(int, parts)
    if number >= len(figures) or not (figure := figures[number]).name or index >= len(figure.values):
        return None
    label = figure.title.full_label + (f", {figure.axis.describe(index)}" if figure.axis else "")
    value = f"{display(float(figure.values[index]))} {figure.unit}".strip()
    return Pinned(f"{label}: {value}", f"documents/{document}/figures/{number}/?index={index}")


def offered(submission: Submission) -> list[tuple[str, str]]:
    """Steps and files. The other pins are offered where their fields, numbers and plots are shown."""
    steps = [(f"step:{each.key}", each.title) for each in frozen.sheets_of(submission)]
    return steps + [(f"file:{name}", f"File {name}") for name in sorted(submission.run.inputs["files"])]
