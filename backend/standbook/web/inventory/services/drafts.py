"""Working something out from a draft's field pages, for a download or the API."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.http import Http404

from standbook.figures.figure import CalculationError
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.project import Scope
from standbook.questions.problems import InputError
from standbook.web.common.errors import ConflictError
from standbook.web.projects.models import Project
from standbook.web.projects.services import drafts


@contextmanager
def when_ready() -> Iterator[None]:
    try:
        yield
    except (InputError, CalculationError) as error:
        raise ConflictError(str(error)) from None


def inventory_at(project: Project, key: str) -> Scope:
    return inventory_in(drafts.load(project), key)


def inventory_in(draft: drafts.Draft, key: str) -> Scope:
    sheet = drafts.sheet_of(draft, key)
    if sheet.step.model is not InventoryFiles:
        raise Http404
    return sheet.scope
