"""The chapters down the left of the wizard."""

from dataclasses import dataclass, field, replace

from django.urls import reverse

from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.monitoring.pages.land import Land
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.progress import outstanding
from standbook.quantifying.project import Sheet, Status
from standbook.questions.problems import Location
from standbook.web.projects.models import Project
from standbook.web.projects.services.drafts import Draft
from standbook.web.projects.services.tasks import task_of
from standbook.web.workspace.wizard.controls import element_id
from standbook.web.workspace.wizard.import_panel import imported_keys, is_imported
from standbook.web.workspace.wizard.outcome import Outcome

_STATUS_WORDS = {
    Status.DONE: "Done",
    Status.INCOMPLETE: "Incomplete",
    Status.ERROR: "Has an error or a failed check",
    Status.NOT_NEEDED: "Not applicable",
    Status.NOT_STARTED: "Not started",
}


@dataclass(frozen=True)
class Link:
    chapter: str
    title: str
    key: str = ""
    url: str = ""
    status: Status = Status.INCOMPLETE
    is_enough: bool = False
    """Whether what is missing from it is needed only to submit."""

    @property
    def status_words(self) -> str:
        return "Enough for a number, but not to submit" if self.is_enough else _STATUS_WORDS[self.status]


@dataclass
class Group:
    title: str
    links: list[Link] = field(default_factory=list)


def step_url(project: Project, key: str) -> str:
    return reverse("step", args=[project.pk, key])


def field_url(project: Project, location: Location) -> str:
    anchor = f"#{element_id(location.path)}" if location.path else ""
    return f"{step_url(project, location.page)}?missing=1{anchor}"


def sequence(draft: Draft) -> list[Sheet]:
    """The plan's pages, with the land and any other field page that they are filled in from."""
    first, *planned = (each for each in draft.sheets.values() if not each.step.in_field)
    led = (each for sheet in planned for each in (*(sheet.step.led_by(draft) if sheet.step.led_by else ()), sheet))
    return [first, draft.scope.sheet(Land), *led]


def rail(project: Project, draft: Draft, shown: Outcome) -> list[Group]:
    """The project's own steps, with each activity's steps as a group in their midst."""
    waiting = {each.location.page for each in outstanding(draft, shown.blockers).for_a_number}
    failing = {each.location.page for each in shown.checks if each.verdict is Verdict.FAILED}
    before, after = Group(""), Group("The whole project")
    parts: dict[str, Group] = {}
    repeated = [step for step in draft.methodology.steps if step.per and not step.in_field]
    first_repeated = draft.methodology.steps.index(repeated[0]) if repeated else len(draft.methodology.steps)
    imported = imported_keys(project)
    group = before
    for sheet in sequence(draft):
        if sheet.step.in_field:
            group.links.append(_field_link(sheet, imported, step_url(project, sheet.key)))
            continue
        if sheet.scope.members:
            member = sheet.scope.members[0]
            group = parts.setdefault(member.value, Group(member.label))
        else:
            group = before if draft.methodology.steps.index(sheet.step) < first_repeated else after
        link = _link(project, sheet)
        is_enough = sheet.status is Status.INCOMPLETE and sheet.key not in waiting
        is_failing = sheet.key in failing
        group.links.append(replace(link, status=Status.ERROR) if is_failing else replace(link, is_enough=is_enough))
    if repeated and repeated[0].per and not parts:
        later = [Link(step.chapter, step.title) for step in repeated]
        parts[""] = Group(f"For each {repeated[0].per.noun}, once added", later)
    return [group for group in (before, *parts.values(), after) if group.links]


def field_rail(project: Project, draft: Draft) -> list[Group]:
    groups: dict[str, Group] = {}
    imported = imported_keys(project)
    for sheet in (each for each in draft.sheets.values() if each.step.in_field):
        link = _field_link(sheet, imported, f"{step_url(project, sheet.key)}?tab=field")
        groups.setdefault(sheet.step.chapter, Group(sheet.step.chapter)).links.append(link)
    return list(groups.values())


def _field_link(sheet: Sheet, imported: set[str], url: str) -> Link:
    status = _status(sheet)
    if sheet.step.model is InventoryFiles and status is Status.DONE and not is_imported(sheet, imported):
        status = Status.INCOMPLETE
    return Link("", ": ".join(sheet.scope.subject) or sheet.step.title, sheet.key, url, status)


def _link(project: Project, sheet: Sheet) -> Link:
    inner = sheet.scope.subject[1:]
    title = f"{inner[-1]} {sheet.step.title.split()[-1]}" if inner else sheet.step.title
    return Link(sheet.step.chapter, title, sheet.key, step_url(project, sheet.key), _status(sheet))


def _status(sheet: Sheet) -> Status:
    task = task_of(sheet)
    is_waiting = task and task.file(sheet.scope) not in sheet.scope.project.data.files
    return Status.INCOMPLETE if sheet.status is Status.DONE and is_waiting else sheet.status


def link_after(groups: list[Group], key: str) -> Link | None:
    links = [link for group in groups for link in group.links if link.url]
    later = links[[link.key for link in links].index(key) + 1 :]
    return next((link for link in later if link.status is not Status.NOT_NEEDED), None)
