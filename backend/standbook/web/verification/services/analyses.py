"""What a verifier asks to have worked out: a what-if, a Monte Carlo interval, or a check cruise."""

import uuid
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple
from uuid import UUID

from django.shortcuts import get_object_or_404
from pydantic import TypeAdapter
from rest_framework import serializers

from standbook.documents.blocks import Block, Facts, Notice, Paragraph
from standbook.figures.numerals import display
from standbook.figures.simulation import CONFIDENCE_PCT, Source, simulate
from standbook.files.inventory.importing import import_inventory
from standbook.files.tables.writing import write_frame
from standbook.forest.inventory.findings import FieldDataError, Findings, describe
from standbook.forest.inventory.remeasured import tree_differences
from standbook.monitoring import check_cruise
from standbook.monitoring.measuring import measure
from standbook.quantifying.calculating import inputs_of, quantify
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.what_if import Target, targets, with_change, with_tasks_done
from standbook.web.accounts.models import User
from standbook.web.actions.action import Options, action
from standbook.web.actions.fields import Count, Line, Pick
from standbook.web.common import blobs
from standbook.web.common.api import Plain
from standbook.web.common.errors import RefusalError
from standbook.web.jobs.models import Job
from standbook.web.jobs.runner import Commit, Handler, Progress
from standbook.web.jobs.services import enqueue
from standbook.web.projects.services import runs
from standbook.web.projects.services.drafts import Draft
from standbook.web.verification.models import Analysis, AnalysisResult, Draw, Review
from standbook.web.verification.permissions import why_cannot, working_papers_for
from standbook.web.verification.services import frozen

BLOCKS = TypeAdapter(list[Block])


class Found(NamedTuple):
    headline: str
    values: dict[str, Any]
    blocks: list[Block]
    table: bytes = b""


def analysis_for(user: User, review_id: UUID, analysis_id: UUID) -> Analysis:
    return get_object_or_404(working_papers_for(user, review_id).analyses, pk=analysis_id)


def start(
    user: User, review: Review, kind: str, title: str, given: dict[str, Any], draw: Draw | None = None
) -> Analysis:
    identity = uuid.uuid4()
    job = enqueue(user, review.body, "analysis", identity)
    return review.analyses.create(
        id=identity, submission=review.latest, draw=draw, kind=kind, title=title, given=given, job=job
    )


class Supposing(Plain):
    answer = Pick("Input")
    row = Count(
        "Row", "For a table's column. Left blank, every row changes.", default=None, allow_null=True, max_value=10**6
    )
    how = serializers.ChoiceField(
        [("to", "Set it to"), ("by", "Change it by this many %")], label="Change", default="to"
    )
    value = Line("Value", "A number, a date, yes or no, or the words of a choice.")


def _targets(draft: Draft, period: str) -> dict[str, Target]:
    return {each.key: each for each in targets(draft, period)}


def _answers(user: User, review: Review, given: Mapping[str, Any]) -> Options:
    return {
        "answer": [(key, each.label) for key, each in _targets(frozen.draft_of(review.latest), review.period).items()]
    }


def _supposed(draft: Draft, period: str, given: Mapping[str, Any]) -> Draft:
    target = _targets(draft, period)[given["answer"]]
    return with_change(target, given["value"], row=given["row"], is_relative=given["how"] == "by")


@action("Try a what-if", Supposing, why_cannot("analyse"), "It is being worked out.", options=_answers, tab="tools/")
def what_if(user: User, review: Review, **given: Any) -> Analysis:
    """The whole calculation is run again on a copy, from the trees up. The submission stays as it is."""
    draft = frozen.draft_of(review.latest)
    try:
        _supposed(draft, review.period, given)
    except ValueError as error:
        raise RefusalError(str(error)) from None
    target = _targets(draft, review.period)[given["answer"]]
    row = f", row {given['row']}," if given["row"] and target.column else ""
    change = (
        f"changed by {given['value'].removesuffix('%').strip()} %"
        if given["how"] == "by"
        else f"set to {given['value']}"
    )
    return start(user, review, Analysis.Kind.WHAT_IF, f"{target.label}{row} {change}", given)


class Redrawing(Plain):
    answer = Pick("Benchmark")
    seed = Count("Seed", "Any other than the developer's.", default=2, min_value=0, max_value=10**9)


def _seeds(user: User, review: Review, given: Mapping[str, Any]) -> Options:
    draft, seeds = frozen.draft_of(review.latest), frozen.seeds_of(review.latest)
    return {"answer": [(key, seeds[key]) for key in _targets(draft, review.period) if key in seeds]}


def _why_cannot_redraw(user: User, review: Review) -> str:
    reason = why_cannot("analyse")(user, review)
    return reason or "This project drew no plots from rasters." * (not _seeds(user, review, {})["answer"])


@action(
    "Draw the benchmark's plots again",
    Redrawing,
    _why_cannot_redraw,
    "It is being worked out.",
    options=_seeds,
    tab="tools/",
)
def redraw(user: User, review: Review, *, answer: str, seed: int) -> Analysis:
    """Other plots are drawn and matched on a copy, to show how much the result depends on the developer's seed."""
    if _targets(frozen.draft_of(review.latest), review.period)[answer].entry.value == seed:
        raise RefusalError(f"{seed} is the developer's own seed, which draws the same plots. Give another.")
    title = f"{dict(_seeds(user, review, {})['answer'])[answer]}, drawn again with seed {seed}"
    return start(
        user, review, Analysis.Kind.WHAT_IF, title, {"answer": answer, "row": None, "how": "to", "value": str(seed)}
    )


def _suppose(analysis: Analysis, progress: Progress) -> Found:
    draft = frozen.from_raw_files(analysis.submission)
    period = analysis.review.period
    before = quantify(draft, period)
    after = quantify(
        with_tasks_done(_supposed(draft, period, analysis.given), frozen.raw_files, progress, period), period
    )
    old, new = (each.totals["net"].value for each in (before, after))
    share = f" ({display(100 * (new - old) / abs(old), 2)} %)" if old else ""
    blocks: list[Block] = [
        Facts(
            [
                (label, f"{display(each, 2)} t CO₂e")
                for label, each in (("Net, as submitted", old), ("Net, with the change", new))
            ]
        )
    ]
    was, now = (each.totals["baseline"].value for each in (before, after))
    if round(now - was, 2):
        pairs = (("Baseline, as submitted", was), ("Baseline, with the change", now))
        blocks.append(Facts([(label, f"{display(each, 2)} t CO₂e") for label, each in pairs]))
    known = {(each.verdict, each.text) for each in before.outcome.checks}
    fresh = (
        each
        for each in after.outcome.checks
        if each.verdict is not Verdict.PASSED and (each.verdict, each.text) not in known
    )
    blocks += [Notice(f"{each.text} ({each.clause})", each.verdict.value) for each in fresh]
    values = {"submitted_tco2e": old, "net_tco2e": new, "ineligible": after.is_ineligible}
    return Found(f"{'+' * (new > old)}{display(new - old, 2)} t CO₂e{share}", values, blocks)


class Simulating(Plain):
    draws = Count("Draws", default=10_000, min_value=100, max_value=100_000)
    seed = Count("Seed", "The same seed gives the same interval.", default=1, min_value=0)


@action("Run a Monte Carlo", Simulating, why_cannot("analyse"), "It is being worked out.", tab="tools/")
def monte_carlo(user: User, review: Review, *, draws: int, seed: int) -> Analysis:
    """An interval for the net total, from the stated uncertainties and the sampling errors. It never changes the
    credited figure."""
    return start(
        user, review, Analysis.Kind.SIMULATION, f"{draws:,} draws, seed {seed}", {"draws": draws, "seed": seed}
    )


def _simulate(analysis: Analysis, progress: Progress) -> Found:
    contents = runs.report_of(analysis.submission.run).contents
    net = contents.totals["net"]
    more = [Source(**vars(each)) for each in contents.stated_errors]
    found = simulate(net, analysis.given["draws"], analysis.given["seed"], more)
    if not found.sources:
        return Found("No input states an uncertainty, and no plots were sampled, so there is no interval.", {}, [])
    facts = [("Credited figure", net.value), ("Mean of the draws", found.mean)]
    blocks: list[Block] = [
        Facts([(label, f"{display(each, 0)} t CO₂e") for label, each in facts]),
        Paragraph("\n".join(found.sources), "What was varied"),
        Paragraph(
            f"A stated uncertainty is taken as half a normal interval at {CONFIDENCE_PCT} %, independent of the "
            "others. "
            "Plots keep their pairing across pools and visits. Errors of the biomass equations are not included."
        ),
    ]
    if found.left_out:
        blocks.append(Notice(f"{found.left_out:,} draws gave no number, and are left out.", "warning"))
    return Found(
        f"{display(found.lower, 0)} to {display(found.upper, 0)} t CO₂e, at {CONFIDENCE_PCT} % confidence",
        vars(found),
        blocks,
    )


def _compare_cruise(analysis: Analysis, progress: Progress) -> Found:
    draft = frozen.from_raw_files(analysis.submission)
    draw = analysis.draw
    findings = Findings()
    if draw is None or draw.step not in draft.sheets:
        raise RefusalError("The inventory that was drawn from is not in this revision.")
    measured = measure(draft.sheets[draw.step].scope, inputs_of(draft))
    project = measured.stocks.inventory
    spec = check_cruise.spec_for_check(measured.spec, **analysis.given)
    if {plot for _, plots in draw.order for plot in plots} - set(project.plots["plot"]):
        raise RefusalError("Some of the plots that were drawn are not in this revision. Draw again.")
    try:
        verifier = import_inventory(spec, lambda source: blobs.read(source.sha256, source.name), findings)
    except FieldDataError as error:
        listed = (describe(*each) for _, some in findings.examples({"error": 20, "warning": 0}) for each in some)
        raise RefusalError("\n".join([str(error), *listed])) from None
    verdict, blocks = check_cruise.check(project, verifier, dict(draw.order), measured.stocks.sample.area.value)
    trees = tree_differences(project, verifier)
    table = b"" if trees.is_empty() else write_frame(trees)
    return Found(check_cruise.VERDICTS[verdict], {"verdict": verdict}, blocks + check_cruise.tree_table(trees), table)


_WORK: dict[str, Callable[[Analysis, Progress], Found]] = {
    Analysis.Kind.WHAT_IF: _suppose,
    Analysis.Kind.SIMULATION: _simulate,
    Analysis.Kind.CRUISE: _compare_cruise,
}


def _analyse(job: Job, progress: Progress) -> Commit:
    analysis = Analysis.objects.get(pk=job.subject)
    progress(10, "Calculating")
    try:
        found = _WORK[analysis.kind](analysis, progress)
    except ValueError as error:
        raise RefusalError(str(error)) from None
    blocks = BLOCKS.dump_python(found.blocks, mode="json")
    table = blobs.store(found.table) if found.table else ""
    return lambda: AnalysisResult.objects.create(
        analysis=analysis, headline=found.headline, values=found.values, blocks=blocks, table_sha256=table
    )


HANDLERS: dict[str, Handler] = {"analysis": _analyse}
