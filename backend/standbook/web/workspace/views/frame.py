"""What every page of a project has around it."""

from typing import Any

from django.http import HttpRequest

from standbook.methodologies.catalogue import methodology_named
from standbook.quantifying.progress import outstanding
from standbook.web.accounts.permissions import signed_in
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import why_cannot_edit
from standbook.web.projects.services.drafts import Draft
from standbook.web.workspace.wizard.outcome import Outcome
from standbook.web.workspace.wizard.rail import field_url


def frame(request: HttpRequest, project: Project, tab: str) -> dict[str, Any]:
    return {
        "project": project,
        "methodology": methodology_named(project.methodology),
        "tab": tab,
        "read_only": why_cannot_edit(signed_in(request), project),
    }


def running_result(project: Project, draft: Draft, shown: Outcome) -> dict[str, Any]:
    running = {"left": outstanding(draft, shown.blockers), **shown.running}
    if shown.blockers:
        running |= {"blocker": shown.blockers[0], "blocker_url": field_url(project, shown.blockers[0].location)}
    return running
