"""What a verifier should look at first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from standbook import __version__
from standbook.chapters.annexes import READINGS_TITLE
from standbook.documents.blocks import Block
from standbook.figures.influence import influences
from standbook.figures.numerals import display
from standbook.figures.origins import Entered, Measured, Modelled
from standbook.forest.inventory.account import SET_ASIDE, FileAccount
from standbook.forest.inventory.answers import READING_LABELS
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.project import Sheet
from standbook.questions.edits import Difference
from standbook.questions.entries import Entry, Number, in_words
from standbook.web.projects.services import runs
from standbook.web.verification import at_the_registry
from standbook.web.verification.models import Review, Submission
from standbook.web.verification.services import frozen
from standbook.web.verification.services.plan.changes import Changes, changes_in, validated
from standbook.web.verification.services.plan.fixed import no_longer_fixed
from standbook.web.verification.services.reworking import reworked
from standbook.web.workspace.wizard.controls import element_id


@dataclass(frozen=True)
class Point:
    text: str
    address: str
    """Within the revision's pages."""
    tone: str = ""


@dataclass(frozen=True)
class Attention:
    checks: list[Point]
    overridden_defaults: list[Point]
    excluded_rows: list[Point]
    changed_since_validation: list[Difference]
    plan_changes: Changes
    """The same differences, with their effects."""
    standing: str
    """A sentence, if a period's project is not registered."""
    losses: list[dict[str, Any]]


def checks_of(submission: Submission) -> list[dict[str, Any]]:
    """Failures first."""
    return sorted(submission.summary["checks"], key=lambda each: -list(Verdict).index(each["verdict"]))


def is_overridden(entry: Entry[Any]) -> bool:
    default = entry.field.ask.default
    is_a_number = isinstance(entry, Number) or isinstance(default, float)
    is_cited = entry.field.ask.clause is not None and default is not False
    is_typed = not (entry.hidden or entry.filled_from)
    return is_typed and default is not None and entry.value != default and (is_a_number or is_cited)


def _overridden(sheets: Sequence[Sheet]) -> Iterator[Point]:
    for sheet in sheets:
        for entry in filter(is_overridden, sheet.entries):
            given, usual = (f"{each} {entry.unit}".strip() for each in (entry.text, in_words(entry.field.ask.default)))
            yield Point(
                f"{entry.location}: {given}, in place of {usual}",
                f"steps/{sheet.key}/#{element_id(entry.location.path)}",
            )


def _excluded(submission: Submission, sheets: Sequence[Sheet]) -> Iterator[Point]:
    titles = {each.key: each.title for each in sheets}
    for key, result in frozen.imports_behind(submission, sheets).items():
        read, used, reasons = result.details["rows"]
        if reasons:
            why = "; ".join(f"{reason.lower()}, {count:,}" for reason, count in reasons)
            yield Point(f"{titles[key]}: {read - used:,} of {read:,} rows are left out ({why})", f"steps/{key}/")
        for account in map(FileAccount.from_lists, result.details.get("accounts", [])):
            if aside := [heading for heading, reason in account.columns_left_out if reason == SET_ASIDE]:
                yield Point(
                    f"{titles[key]}: columns of {account.file} are set aside: {', '.join(aside)}", f"steps/{key}/"
                )
        for reading in result.version.spec.get("readings", []):
            yield Point(f"{titles[key]}, as the developer answered: {READING_LABELS[reading]}", f"steps/{key}/")


def _standing(review: Review) -> str:
    if not review.period or at_the_registry.registered_for(review.project):
        return ""
    if validated(review):
        return "The project is validated, but not registered yet. Nothing can be issued until it is."
    return "The project is not validated, so nobody has reviewed the plan that this period rests on."


def _draws(submission: Submission) -> Iterator[Point]:
    registered = at_the_registry.registered_for(submission.review.project)
    for text in no_longer_fixed(registered.plan, submission) if registered else ():
        yield Point(f"{text} The registry refuses that without a variance.", "", Verdict.WARNING)
    for title in frozen.seeds_of(submission).values():
        text = f"{title}: the developer chose the seed of its plots. Draw them again to see what rests on it."
        yield Point(text, "tools/", Verdict.WARNING)


def attention_for(submission: Submission) -> Attention:
    sheets = frozen.sheets_of(submission)
    keys = {each.key for each in sheets}
    checks = [
        Point(
            f"{each['message']} ({each['clause']})",
            f"steps/{each['page']}/" if each["page"] in keys else "",
            each["verdict"],
        )
        for each in checks_of(submission)
        if each["verdict"] != Verdict.PASSED
    ]
    if submission.software_version != __version__:
        checks += [Point(each, "", Verdict.WARNING) for each in reworked(submission).corrections]
    checks += [Point(each, "steps/land/", Verdict.WARNING) for each in at_the_registry.same_land(submission.review)]
    checks += _draws(submission)
    changes = changes_in(submission)
    return Attention(
        checks,
        [*_overridden(sheets)],
        [*_excluded(submission, sheets)],
        [each for change in changes.each for each in change.differences],
        changes,
        _standing(submission.review),
        [each._asdict() for each in at_the_registry.losses_for(submission)],
    )


def readings_of(submission: Submission) -> list[Block]:
    """With the deviations and what each did to the tonnes, as the report froze them."""
    return next(
        each.blocks for each in runs.report_of(submission.run).contents.chapters if each.title == READINGS_TITLE
    )


@dataclass(frozen=True)
class Ranked:
    input: str
    kind: str
    value: str
    lower_tco2e: float | None
    higher_tco2e: float | None
    uncertainty_pct: float | None
    source: str
    address: str


def ranked_inputs(submission: Submission) -> list[Ranked]:
    report, found = runs.report_of(submission.run), []
    for each in influences(report.contents.totals["net"]):
        leaf = each.leaves[0]
        origin = leaf.origin if isinstance(leaf.origin, Entered) else None
        kinds = {Entered: "Entered", Measured: "Measured", Modelled: "Modelled"}
        found.append(
            Ranked(
                origin.place if origin else leaf.title.full_label,
                kinds.get(type(leaf.origin), "Published"),
                f"{display(float(leaf.values[0]))} {leaf.unit}"
                if len(leaf.values) == 1
                else f"{len(leaf.values):,} values",
                each.lower,
                each.higher,
                origin.uncertainty_pct if origin else None,
                origin.stated_source if origin else str(leaf.title.source or ""),
                f"documents/report/figures/{report.graph.number(leaf)}/",
            )
        )
    return found
