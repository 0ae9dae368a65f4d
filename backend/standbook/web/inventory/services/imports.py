"""Importing an inventory: freezing what is asked for, and the job that does it."""

import uuid
from contextlib import suppress
from dataclasses import asdict

from django.db.models import Max, Q
from pydantic import TypeAdapter

from standbook.files.inventory.importing import import_inventory
from standbook.files.tables.writing import write_frame
from standbook.forest.inventory.findings import FieldDataError, Findings
from standbook.forest.inventory.spec import InventorySpec
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.monitoring.specs import spec_of
from standbook.quantifying.project import Sheet
from standbook.questions.problems import InputError
from standbook.questions.values import clean_text
from standbook.web.accounts.models import User
from standbook.web.common import blobs
from standbook.web.common.errors import ConflictError, RefusalError, require
from standbook.web.inventory.models import ImportResult, InventoryVersion, Plot
from standbook.web.inventory.services.questions import questions_in
from standbook.web.inventory.services.store import stored_fields
from standbook.web.jobs.models import Job, State
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.jobs.services import cancel as cancel_job
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Project
from standbook.web.projects.permissions import why_cannot_edit
from standbook.web.projects.services import drafts

_SPEC = TypeAdapter(InventorySpec)
_SHOWN = {"error": 10, "warning": 2}


def start(user: User, project: Project, key: str) -> InventoryVersion:
    """`key` is the inventory's page. The same files and choices are imported once."""
    require(why_cannot_edit(user, project))
    return _start(user, project, drafts.sheet_of(drafts.load(project), key))


def _start(user: User, project: Project, sheet: Sheet) -> InventoryVersion:
    if sheet.step.model is not InventoryFiles:
        raise RefusalError("Only an inventory can be imported.")
    try:
        spec = spec_of(sheet.scope)
    except InputError as error:
        raise RefusalError(f"It cannot be imported yet. {error.problems[0]}") from None
    with drafts.changing(user, project):
        if same := project.imports.filter(key=spec.key).exclude(job__state__in=[State.FAILED, State.CANCELLED]).first():
            return same
        identity = uuid.uuid4()
        return InventoryVersion.objects.create(
            id=identity,
            project=project,
            number=1 + (project.imports.aggregate(last=Max("number"))["last"] or 0),
            inventory=sheet.scope.members[0].value,
            key=spec.key,
            spec=asdict(spec),
            job=enqueue(user, project.organisation, "import", identity),
        )


def cancel(user: User, project: Project, key: str) -> None:
    """`key` is the inventory's page."""
    for version in project.imports.filter(inventory=key.partition(".")[2], job__finished_at=None):
        with suppress(ConflictError):  # It has just ended.
            cancel_job(user, version.job)


def under_way(project: Project) -> Job | None:
    """An import that has not ended, or the reading of the land that comes before one."""
    is_its_own = Q(kind="opening", subject=project.pk) | Q(pk__in=project.imports.values("job"))
    return Job.objects.filter(is_its_own, organisation=project.organisation_id, finished_at=None).first()


def start_all(user: User, project: Project) -> None:
    """For a project that arrives as a folder. An inventory that is not ready says so on its page."""
    draft = drafts.load(project)
    if draft.field_data.is_waiting:
        enqueue(user, project.organisation, "opening", project.pk, is_follow_up=True)
    else:
        _start_each(user, project, draft)


def _start_each(user: User, project: Project, draft: drafts.Draft) -> None:
    for sheet in draft.sheets.values():
        if sheet.step.model is InventoryFiles:
            with suppress(RefusalError):
                _start(user, project, sheet)


def _open(job: Job, progress: Progress) -> Commit:
    """The imports need the strata's names, which a large GIS file gives only once it has been read."""
    project = Project.objects.get(pk=job.subject)
    progress(10, "Reading the land")
    drafts.progress_of(draft := drafts.draft_from(project, drafts.stored_with_versions(project)[0]))

    def commit() -> None:
        _start_each(job.started_by, project, draft)
        Project.objects.filter(pk=project.pk, inputs_sha256=draft.data.sha256).update(**drafts.progress_of(draft))

    return commit


def _import(job: Job, progress: Progress) -> Commit:
    version = InventoryVersion.objects.get(pk=job.subject)
    findings = Findings()
    progress(10, "Reading and checking the files")
    fields, plots = {}, []
    with suppress(FieldDataError):
        inventory = import_inventory(
            _SPEC.validate_python(version.spec), lambda source: blobs.read(source.sha256, source.name), findings
        )
        progress(60, "Storing the trees")
        fields = stored_fields(inventory)
        strata = list(inventory.strata_ha)
        plots = [
            Plot(
                version=version,
                name=name.replace("\x00", ""),
                stratum=strata[place],
                latitude=north,
                longitude=east,
                measured_on=day,
            )
            for name, place, north, east, day in inventory.plots.select(
                "plot", "stratum_place", "latitude", "longitude", "measured_on"
            ).rows()
        ]
    if questions := questions_in(findings):
        fields["details"] = {
            "questions": [
                [_storable(each.text, 2000), [[*map(_storable, answer)] for answer in each.answers]]
                for each in questions
            ]
        }
    shown = [
        {
            "severity": kind.severity,
            "rows": kind.rows,
            "unlisted": kind.rows - len(examples),
            "examples": [[_storable(part) for part in each] for each in examples],
        }
        for kind, examples in findings.examples(_SHOWN)
    ]
    listing = blobs.store(write_frame(findings.listing()))

    def commit() -> None:
        counts = {"errors": findings.count("error"), "warnings": findings.count("warning")}
        ImportResult.objects.create(version=version, findings=shown, findings_sha256=listing, **counts, **fields)
        Plot.objects.bulk_create(plots, batch_size=2000)

    return commit


def _storable(part: object, length: int = 500) -> object:
    return clean_text(part)[:length] if isinstance(part, str) else part


HANDLERS: dict[str, Handler] = {"import": _import, "opening": _open}
