"""What changed, in the words of the wizard."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from standbook.questions.edits import Difference, differences
from standbook.web.common.errors import RefusalError
from standbook.web.projects.models import Change, Project, Run
from standbook.web.projects.services import drafts, runs
from standbook.web.projects.services.drafts import Draft


def explained(project: Project, changes: Iterable[Change]) -> list[tuple[Change, list[Difference]]]:
    names = drafts.load(project).option_names()

    def found(change: Change) -> list[Difference]:
        fields = drafts.step_of(project, change.page).fields if change.page else ()
        return list(differences(fields, change.before, change.after, names))

    return [(change, found(change)) for change in changes]


@dataclass(frozen=True)
class Pair:
    """One quantity in two runs. A year that a run does not cover is None."""

    label: str
    first: float | None
    second: float | None

    @property
    def difference(self) -> float:
        return (self.second or 0) - (self.first or 0)


@dataclass(frozen=True)
class Comparison:
    totals: list[Pair]
    years: list[Pair]
    inputs: list[Difference]


def compare(first: Run, second: Run) -> Comparison:
    if bool(first.period) != bool(second.period):
        raise RefusalError(
            "A monitoring report already sets its period beside the ex-ante estimate. Choose two runs of one kind."
        )
    one, other = (runs.report_of(run).contents for run in (first, second))
    nets = [dict(zip(each.net.labels, each.net.values.tolist(), strict=True)) for each in (one, other)]
    before, after = (drafts.draft_from(run.project, run.inputs) for run in (first, second))
    inputs = input_differences(before, after)
    if one.software_version != other.software_version:
        inputs.append(Difference("Version of Standbook", one.software_version, other.software_version))
    return Comparison(
        [Pair(name, figure.value, other.totals[name].value) for name, figure in one.totals.items()],
        [Pair(str(year), nets[0].get(year), nets[1].get(year)) for year in sorted(nets[0] | nets[1])],
        inputs,
    )


def input_differences(before: Draft, after: Draft) -> list[Difference]:
    names = before.option_names() | after.option_names()
    found = [
        replace(each, field=f"{sheet.title} › {each.field}")
        for key, sheet in (before.sheets | after.sheets).items()
        for each in differences(sheet.step.fields, before.data.pages.get(key, {}), after.data.pages.get(key, {}), names)
    ]
    old, new = before.data.files, after.data.files
    changed = [name for name in sorted({*old, *new}) if old.get(name) != new.get(name)]
    return found + [
        Difference(f"File {name}", *(_fingerprint(each.get(name)) for each in (old, new))) for name in changed
    ]


def _fingerprint(sha256: str | None) -> str:
    return f"SHA-256 {sha256[:12]}…" if sha256 else ""
