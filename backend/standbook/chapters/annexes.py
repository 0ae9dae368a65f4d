"""The parts of a report that are the same under every methodology, read off the project and its graph."""

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import groupby
from typing import Any

from standbook.chapters.equations import equations_chapter, figures_behind
from standbook.documents.blocks import (
    Block,
    Cell,
    Chapter,
    Column,
    DataTable,
    Facts,
    Heading,
    Notice,
    Paragraph,
    Value,
)
from standbook.documents.entered import NOT_PROVIDED, entered_table
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, leaf, named
from standbook.figures.functions import maximum, sum_of
from standbook.figures.numerals import display
from standbook.figures.origins import Given, Name
from standbook.figures.units import NO_UNIT, T_CO2E
from standbook.quantifying.calculating import quantify
from standbook.quantifying.confidential import IN_THE_ANNEX, confidential_pages, public_files
from standbook.quantifying.methodology import Deviation, methodology_of
from standbook.quantifying.outcome import Check, Reading, Verdict
from standbook.quantifying.project import Sheet
from standbook.quantifying.quantification import Quantification
from standbook.quantifying.uncertainty import swings
from standbook.questions.edits import put
from standbook.questions.entries import Entry, Number, Sourced, Table
from standbook.questions.fields import Kind
from standbook.questions.problems import InputError, Problem, Severity

READINGS_TITLE = "Readings and deviations"
_TONNES = str(T_CO2E)


def _rerun(tonnes: float, label: str, symbol: str, how: str) -> Figure:
    return leaf(tonnes, None, T_CO2E, Name(label, symbol), Given(f"The same equations, run again {how}."))


def uncertainty_blocks(result: Quantification[Any], clause: Citation) -> list[Block]:
    """What each stated uncertainty does to the net total, and what the conservative bounds cost."""
    stated = result.as_stated or result
    uncertain = list(stated.inputs.uncertain.values())
    if not uncertain:
        return [Paragraph("No input states an uncertainty, so none has been carried into the result.")]
    net = stated.whole
    rows: list[list[Cell]] = []
    squares = []
    for swing in swings(uncertain, [net]):
        location = swing.uncertain.entry.location
        lower, upper = (
            _rerun(
                tonnes,
                f"Net total with “{location.in_words()}” at its {side} bound",
                f"N_{side}",
                "with that one change",
            )
            for side, tonnes in (("lower", swing.at_lower[0]), ("upper", swing.at_upper[0]))
        )
        effect = named(maximum(net - lower, net - upper, 0), f"Largest fall from “{location.in_words()}”", "h", clause)
        squares.append(effect.counted_in(NO_UNIT) ** 2)
        taken = {1: "Upper bound", -1: "Lower bound", 0: "As stated"}[result.inputs.bounds.get(location, 0)]
        width = display(swing.uncertain.half_width * 100)
        rows.append([location.in_words(), width, Value(lower, 0), Value(upper, 0), Value(effect, 0), taken])
    combined = named((sum_of(squares) ** 0.5).counted_in(T_CO2E), "Combined uncertainty", "H", clause)
    facts: list[tuple[str, Cell]] = [
        ("Net total, inputs as stated", Value(net, 0)),
        ("Combined uncertainty, downwards", Value(combined, 0)),
    ]
    if result.as_stated:
        cost = named(net - result.whole, "Deducted by conservative bounds", "D_bounds", clause)
        facts += [(cost.title.label, Value(cost, 0)), ("Net total as reported", Value(result.whole, 0))]
    headings = ("Total at lower bound", "Total at upper bound", "Largest fall")
    columns = [Column("Input"), Column("Stated", "± %", True), *(Column(each, _TONNES, True) for each in headings)]
    return [
        Paragraph(
            "Each input that states an uncertainty was moved to both ends of its interval, one at a time. The "
            "falls are combined as the root of their summed squares, which treats the inputs as independent. "
            "Inputs that state no uncertainty add nothing. Only a conservative bound changes the reported tonnes."
            + " The totals are those since the start."
            * bool(result.period)
        ),
        DataTable("Effect of each stated uncertainty", [*columns, Column("Used")], rows),
        Facts(facts),
    ]


def stated_uncertainties(result: Quantification[Any], clause: Citation) -> list[Block]:
    """A section of its own, if any input states one."""
    return [Heading("Stated uncertainties"), *uncertainty_blocks(result, clause)] if result.inputs.uncertain else []


def with_annexes(result: Quantification[Any], body: Sequence[Chapter], readings: Iterable[Reading]) -> list[Chapter]:
    """The whole report. A confidential chapter leaves a note in its place, and comes last to be bound apart."""
    project = result.project
    note = Notice(f"The developer keeps this confidential. {IN_THE_ANNEX}")
    shown = [
        replace(each, blocks=[note], is_confidential=False, in_results=False) if each.is_confidential else each
        for each in body
    ]
    findings = {
        row[-1] for each in shown for block in each.blocks if isinstance(block, DataTable) for row in block.rows
    }
    tabled = [each for each in result.outcome.checks if each.verdict is Verdict.PASSED and each.message in findings]
    shown = [replace(each, blocks=[block for block in each.blocks if not _repeats(block, tabled)]) for each in shown]
    hidden = confidential_pages(project)
    sheets = [each for each in project.sheets_for(result.period) if each.key not in hidden]
    monitored = [] if result.period else methodology_of(project).monitoring.parameters(result)
    return [
        *shown,
        *monitored,
        _checks_chapter((each for each in result.outcome.checks if each not in tabled), result.missing),
        equations_chapter(project.methodology.standard, shown),
        _readings_chapter(result, readings),
        _sources_chapter(result, shown, sheets, public_files(project)),
        *(each for each in body if each.is_confidential),
    ]


def _repeats(block: Block, tabled: Iterable[Check]) -> bool:
    """Whether it is the evidence for a condition, which a table of conditions already gives."""
    return isinstance(block, Paragraph) and any(
        (each.condition, each.message) == (block.label, block.text) for each in tabled
    )


def confidential_annexes(result: Quantification[Any], chapters: Sequence[Chapter]) -> list[Chapter]:
    project = result.project
    pages = confidential_pages(project)
    public = public_files(project)
    sheets = [each for each in project.sheets_for(result.period) if each.key in pages]
    about = Paragraph(
        "For the verifier and the registry alone, to be used only as far as registering the credits needs. The "
        f"developer has marked these steps as confidential: {'; '.join(each.title for each in sheets)}."
    )
    checks = [each for each in result.outcome.checks if each.location.page in pages]
    missing = [each for each in project.problems(Severity.MISSING, result.period) if each.location.page in pages]
    files = {name: sha256 for name, sha256 in project.data.files.items() if name not in public}
    return [
        Chapter("Confidential", [about], role="summary"),
        *chapters,
        _checks_chapter(checks, missing),
        *([equations_chapter(project.methodology.standard, chapters)] if figures_behind(chapters) else []),
        _sources_chapter(result, chapters, sheets, files),
    ]


def _checks_chapter(found: Iterable[Check], missing: Sequence[Problem]) -> Chapter:
    checks = sorted(found, key=lambda check: -list(Verdict).index(check.verdict))
    blocks: list[Block] = [Paragraph("Nothing has failed or is in doubt.")]
    if checks:
        rows: list[list[Cell]] = [
            [check.verdict.value.capitalize(), check.location.trail[0], check.text, check.clause.clause]
            for check in checks
        ]
        blocks = [DataTable("Checks", [Column(each) for each in ("Result", "Step", "Finding", "Clause")], rows)]
    if missing:
        gaps: list[list[Cell]] = [[problem.location.in_words(), problem.message] for problem in missing]
        blocks.append(DataTable("Still to be filled in", [Column("Where"), Column("What")], gaps))
    else:
        blocks.append(Notice("Every question that applies to this project has been answered.", "passed"))
    return Chapter("Checks and completeness", blocks, role="annex", in_results=True)


def _readings_chapter(result: Quantification[Any], readings: Iterable[Reading]) -> Chapter:
    blocks: list[Block] = [
        Paragraph("Where the standard is silent, unclear or misprinted, this report follows the readings below."),
        *(Paragraph(reading.text, f"{reading.title} ({reading.clause.clause})") for reading in readings),
        Heading("Deviations from the default readings"),
    ]
    project, methodology = result.project, methodology_of(result.project)
    deviations = methodology.deviations(project) + methodology.monitoring.deviations(project, result.period)
    blocks += [Facts(_deviation_facts(result, each)) for each in deviations] or [Paragraph("None.")]
    return Chapter(READINGS_TITLE, blocks, role="annex")


def _deviation_facts(result: Quantification[Any], deviation: Deviation) -> list[tuple[str, Cell]]:
    choice = deviation.choice
    return [
        (
            choice.location.in_words() if result.project.sheets[choice.location.page].scope.members else choice.label,
            choice.text,
        ),
        ("Justification", deviation.justification.text or NOT_PROVIDED),
        ("Effect on the total to date" if result.period else "Effect on the net total", _effect_of(result, choice)),
    ]


def _effect_of(result: Quantification[Any], choice: Entry[Any]) -> Cell:
    project = result.project
    raw = deepcopy(project.sheets[choice.location.page].raw)
    put(raw, choice.location.path, None)
    try:
        usual = quantify(project.with_page(choice.location.page, raw), result.period).whole.value
    except InputError:
        return "There is no result without it."
    by_default = _rerun(usual, "Net total by the default reading", "N_default", f"without “{choice.label}”")
    return Value(named(result.whole - by_default, "Effect of the deviation", "D", choice.field.ask.clause), 2)


def _sources_chapter(
    result: Quantification[Any], chapters: Sequence[Chapter], sheets: Sequence[Sheet], files: Mapping[str, str]
) -> Chapter:
    project = result.project
    entries = [
        entry
        for sheet in sheets
        for entry in sheet.entries
        if isinstance(entry, Sourced) and entry.field.ask.sourced and not entry.hidden and not entry.is_blank
    ]
    columns = [Column("Input"), Column("Value"), Column("Stated", "± %", True), Column("Source and evidence")]
    blocks: list[Block] = [Heading("Inputs")]
    for step, grouped in groupby(entries, key=lambda entry: entry.location.trail[0]):
        on_page = list(grouped)
        blocks.append(DataTable(f"Inputs: {step}", columns, [*map(_input_row, on_page)]))
        # Tables with words in them stand in the body of the report.
        blocks += [
            entered_table(entry, entry.location.in_words())
            for entry in on_page
            if isinstance(entry, Table) and all(column.kind is Kind.PLAIN_NUMBER for column in entry.columns)
        ]
    if files:
        hashes: list[list[Cell]] = [[name, digest] for name, digest in sorted(files.items())]
        blocks += [Heading("Files"), DataTable("Attached files", [Column("File"), Column("SHA-256")], hashes)]
    cited = {figure.title.source.publication for figure in figures_behind(chapters) if figure.title.source}
    blocks.append(Heading("Publications"))
    references = {each.reference for each in cited | {project.methodology.standard}} - {""}
    blocks += [Paragraph(text) for text in sorted(references)]
    return Chapter("Inputs and sources", blocks, role="annex")


def _input_row(entry: Sourced[Any]) -> list[Cell]:
    stated = entry.provenance
    value = "A table" if isinstance(entry, Table) else f"{entry.text} {entry.unit}"
    is_default = isinstance(entry, Number) and entry.typed is None and not entry.filled_from
    source = f"Default: {entry.field.ask.clause}" if is_default else stated.source or "No source stated"
    evidence = f" Evidence: {stated.evidence}" if stated.evidence else ""
    width = "" if stated.uncertainty_pct is None else display(stated.uncertainty_pct)
    return [entry.location.in_words(1), value.strip(), width, source + evidence]
