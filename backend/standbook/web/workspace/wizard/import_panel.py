"""Where an inventory's import stands, for its page."""

from contextlib import suppress
from typing import Any

from django.urls import reverse

from standbook.monitoring.exhibits.inventory import visit_before
from standbook.monitoring.specs import spec_of
from standbook.quantifying.project import Sheet
from standbook.questions.problems import InputError
from standbook.web.inventory.permissions import imports_of
from standbook.web.inventory.services.questions import open_questions
from standbook.web.projects.models import Project
from standbook.web.workspace.wizard.file_questions import question_widget


def imported_keys(project: Project) -> set[str]:
    return set(project.imports.filter(result__errors=0).values_list("key", flat=True))


def is_imported(sheet: Sheet, keys: set[str]) -> bool:
    with suppress(InputError):
        return spec_of(sheet.scope).key in keys
    return False


def import_panel(project: Project, sheet: Sheet) -> dict[str, Any]:
    panel: dict[str, Any] = {"versions": list(imports_of(project).filter(inventory=sheet.scope.members[0].value))}
    try:
        spec = spec_of(sheet.scope)
    except InputError as error:
        needs = error.problems[0]
        return panel | {
            "needs": needs,
            "needs_url": reverse("step", args=[project.pk, needs.location.page]) + "?missing=1",
        }
    current = imports_of(project).filter(key=spec.key).first()
    questions = open_questions(project, sheet.scope.members[0].value, spec)
    with suppress(InputError):
        panel["has_earlier"] = visit_before(sheet.scope) is not None
    return panel | {
        "current": current,
        "questions": [*map(question_widget, questions)],
        "findings": current.result.findings if current and hasattr(current, "result") else [],
    }
