"""Runs: freezing the inputs, the two jobs that follow, and reading what they stored."""

import uuid
from functools import lru_cache

from django.db.models import Max
from django.http import Http404

from standbook.chapters.binding import build_documents
from standbook.documents.report import DOCUMENTS, REPORT, Report
from standbook.figures.figure import CalculationError
from standbook.monitoring.period_pages import dated_periods, periods_until
from standbook.quantifying.calculating import quantify
from standbook.quantifying.methodology import methodology_of
from standbook.quantifying.preview import attempted
from standbook.questions.problems import InputError, Problem, Severity
from standbook.web.accounts.models import User
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError, RefusalError, require
from standbook.web.jobs.models import ACTIVE, Job
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Project, Run, RunPdf, RunResult
from standbook.web.projects.permissions import why_cannot_edit
from standbook.web.projects.services import drafts
from standbook.web.projects.services.printing import render
from standbook.web.projects.services.results import is_large


def _evident_blockers(draft: drafts.Draft, period: str) -> list[Problem]:
    """Without calculating. Whatever else stands in the way is found by the run's job, which then says so."""
    try:
        if period:
            dated_periods(draft, period)
    except InputError as error:
        return error.problems
    return draft.problems(Severity.ERROR, period)


def start_run(user: User, project: Project, period: str = "") -> Run:
    """A second click while the same inputs are still running gives the run under way."""
    require(why_cannot_edit(user, project))
    draft = drafts.load(project)
    if blockers := _evident_blockers(draft, period) if is_large(project, draft) else attempted(draft, period)[1]:
        raise RefusalError(f"The project cannot run yet. {blockers[0]}")
    with drafts.changing(user, project):
        under_way = project.runs.filter(inputs_sha256=draft.data.sha256, period=period, job__state__in=ACTIVE)
        if run := under_way.first():
            return run
        identity = uuid.uuid4()
        return Run.objects.create(
            id=identity,
            project=project,
            number=1 + (project.runs.aggregate(last=Max("number"))["last"] or 0),
            period=period,
            period_name=methodology_of(draft).monitoring.name_of(draft, period),
            inputs=draft.data.as_json(),
            inputs_sha256=draft.data.sha256,
            job=enqueue(user, project.organisation, "quantify", identity),
        )


def _quantify(job: Job, progress: Progress) -> Commit:
    run = Run.objects.get(pk=job.subject)
    try:
        progress(10, "Calculating")
        result = quantify(drafts.draft_from(run.project, run.inputs), run.period)
        progress(50, "Building the report")
        documents = {name: blobs.store(each.to_bytes()) for name, each in build_documents(result).items()}
    except (InputError, CalculationError) as error:
        raise RefusalError(str(error)) from None
    summary = result.summary()
    return lambda: RunResult.objects.create(
        run=run,
        summary=summary,
        documents=documents,
        pdf_job=enqueue(job.started_by, job.organisation, "pdf", run.pk, is_follow_up=True),
    )


def _make_pdf(job: Job, progress: Progress) -> Commit:
    run = Run.objects.get(pk=job.subject)
    names = documents_of(run)

    def made(place: int, name: str) -> bytes:
        return render(
            report_of(run, name).contents, lambda done, stage: progress((100 * place + done) // len(names), stage)
        )

    documents = {name: blobs.store(made(place, name)) for place, name in enumerate(names)}
    return lambda: RunPdf.objects.create(run=run, documents=documents)


HANDLERS: dict[str, Handler] = {"quantify": _quantify, "pdf": _make_pdf}


def result_of(run: Run) -> RunResult | None:
    return getattr(run, "result", None)


def documents_of(run: Run) -> list[str]:
    result = result_of(run)
    return [name for name in DOCUMENTS if result and name in result.documents]


def report_of(run: Run, document: str = REPORT) -> Report:
    result = result_of(run)
    if result is None:
        raise ConflictError(f"{run} has no result: its job is {run.job.get_state_display().lower()}.")
    if document not in result.documents:
        raise Http404
    return stored_report(result.documents[document])


@lru_cache(maxsize=8)
def stored_report(sha256: str) -> Report:
    return Report.from_bytes(blobs.read(sha256, "The run's result"))


def pdf_of(run: Run, document: str = REPORT) -> bytes:
    if not hasattr(run, "pdf"):
        raise ConflictError(f"The PDF of {str(run).lower()} has not been made yet.")
    if document not in run.pdf.documents:
        raise Http404
    return blobs.read(run.pdf.documents[document], "The run's PDF")


def still_holds(run: Run, draft: drafts.Draft | None = None) -> bool:
    """Whether the project has changed only in later periods and new inventories, which its result does not rest on."""
    if run.inputs_sha256 == run.project.inputs_sha256:
        return True
    draft = draft or drafts.load(run.project)
    then, now = run.inputs["pages"], draft.data.pages
    used = {each.key for each in draft.sheets_for(run.period)}

    def is_apart(key: str) -> bool:
        if key in ("periods", "inventories"):
            before, after = (each.get(key, {}).get(key, []) for each in (then, now))
            count = len(periods_until(draft, run.period)) if key == "periods" else len(before)
            return bool(before[:count] == after[:count]) and (not run.period or count > 0)
        return key not in used and (key.startswith("period.") or (key.startswith("inventory.") and key not in then))

    changed = (key for key in then.keys() | now.keys() if then.get(key) != now.get(key))
    return all(map(is_apart, changed)) and run.inputs["files"].items() <= draft.data.files.items()
