"""What a page works out from a project's answers: on the spot for a small project, and by a job for a large one."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from django.http import Http404
from pydantic import TypeAdapter

from standbook import __version__
from standbook.web.common.errors import USER_ERRORS, RefusalError, status_of
from standbook.web.jobs.runner import Progress
from standbook.web.projects import field_work
from standbook.web.projects.models import Project
from standbook.web.projects.services import derived, drafts
from standbook.web.projects.services.drafts import Draft

P = ParamSpec("P")
T = TypeVar("T")
Work = Callable[Concatenate[Project, Draft, P], T]

# Up to these, a page's calculation takes less time than a job would take to start.
_MOST_BYTES, _MOST_PERIODS = 2**20, 8
_NEVER_READ_BY_PAGES = (".png", ".jpg", ".jpeg", ".pdf", ".docx", ".tif", ".tiff")


def is_large(project: Project, draft: Draft) -> bool:
    if is_large not in draft.remembered:
        sizes = dict(project.files.values_list("sha256", "size"))
        # A run can name a file that has since been removed, and whose size is then unknown.
        read = (
            sizes.get(sha256, 0)
            for name, sha256 in draft.stored.files.items()
            if not name.lower().endswith(_NEVER_READ_BY_PAGES)
        )
        periods = draft.stored.pages.get("periods", {}).get("periods", ())
        draft.remembered[is_large] = sum(read) > _MOST_BYTES or len(periods) > _MOST_PERIODS
    return bool(draft.remembered[is_large])


def by_a_job_if_large(kind: Any) -> Callable[[Work[P, T]], Work[P, T]]:
    """For a function of a project, its draft and some text. It then raises StillWorkingError until its job is done.

    `kind` is the type that it returns. A refusal is stored like any other answer.
    """
    adapter = None if kind is bytes else TypeAdapter(kind)

    def decorate(work: Work[P, T]) -> Work[P, T]:
        name = f"{work.__module__}.{work.__name__}"

        def in_a_job(project: Project, arguments: list[Any], inputs: Any, progress: Progress) -> bytes:
            progress(20, "Calculating")
            try:
                found: Any = work(project, drafts.draft_from(project, inputs), *arguments)  # type: ignore[call-arg]
            except Http404:
                return b"!" + json.dumps([404, ""]).encode()
            except USER_ERRORS as error:
                if status_of(error) >= 500:
                    raise
                return b"!" + json.dumps([status_of(error), str(error)]).encode()
            return b"=" + (adapter.dump_json(found) if adapter else found)

        @wraps(work)
        def asked(project: Project, draft: Draft, /, *arguments: P.args, **named: P.kwargs) -> T:
            if not is_large(project, draft):
                return work(project, draft, *arguments, **named)
            version = [__version__, draft.data.sha256, field_work.imports_done(project)]
            content = derived.answer(project, name, list(arguments), version, draft.data.as_json())
            if content.startswith(b"="):
                found: T = adapter.validate_json(content[1:]) if adapter else content[1:]  # type: ignore[assignment]
                return found
            status, message = json.loads(content[1:])
            refusal = RefusalError(message)
            refusal.status = status
            raise Http404 if status == 404 else refusal

        derived.WORK[name] = in_a_job
        return asked

    return decorate
