"""From an inventory's files to the inventory. The command line and the worker both call `import_inventory`."""

import re
from collections.abc import Callable
from dataclasses import replace

import polars as pl

from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.inventory.binomials import with_whole_names
from standbook.files.inventory.bundles.combining import Given, combined
from standbook.files.inventory.density_table import read_density_table
from standbook.files.inventory.doubts import DIAMETERS
from standbook.files.inventory.guessing import BY_DIALECT, folded, is_a_number
from standbook.files.inventory.opening import OpenFile, open_file
from standbook.files.inventory.plot_names import with_one_spelling
from standbook.files.inventory.tables import read_table, within
from standbook.files.inventory.vocabulary import INITIAL, QUANTITIES, answers_for
from standbook.forest.defaults.densities import DensityTable, built_in
from standbook.forest.inventory.absent_plots import without_unmeasured
from standbook.forest.inventory.answers import READINGS, Answer
from standbook.forest.inventory.assembly import assemble
from standbook.forest.inventory.biomass import quantities_needed
from standbook.forest.inventory.codes import key
from standbook.forest.inventory.findings import FieldDataError, FieldTable, Findings, Rule, joined
from standbook.forest.inventory.ground import SAMPLED
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.jenkins import SAPLING_BELOW_CM
from standbook.forest.inventory.one_visit import of_one_visit
from standbook.forest.inventory.plot_totals import GIVEN_TOTALS
from standbook.forest.inventory.repeats import check_repeats
from standbook.forest.inventory.spec import ANY_SPECIES, FOR_US_SPECIES, WITH_REGIONAL_HEIGHTS, InventorySpec, Source
from standbook.questions.values import as_text

_TOTALS = {*GIVEN_TOTALS, "below_biomass", "below_carbon"}
_VOLUMES = {"volume_per_ha", "plot_volume"}
_TOGETHER = {
    "soil_carbon_pct": ("bulk_density", "soil_depth"),
    "litter_mass": ("litter_frame",),
    "herb_mass": ("herb_frame",),
}
_MOST_CANDIDATES = 12


def import_inventory(spec: InventorySpec, content_of: Callable[[Source], bytes], findings: Findings) -> Inventory:
    """Raises FieldDataError, with every error in `findings`, and every question that can be foreseen."""
    for topic in READINGS.values():
        if len(both := [label for name, label in topic.items() if name in spec.readings]) > 1:
            findings.note("The answers", f"Only one of these can hold: {'; '.join(both)}.")
    sources = [*spec.sources.items(), *(("trees", each) for each in spec.more_trees)]
    given = [Given(role, source, content_of(source)) for role, source in sources]
    try:
        given = combined(given, is_partial=spec.is_partial)
    except FileError as error:
        _note(error, given[0], findings)
    findings.stop_on_errors()
    spec = replace(
        spec, sources={role: each for role, each in spec.sources.items() if any(file.role == role for file in given)}
    )
    parts: dict[str, list[FieldTable]] = {}
    is_settled = True
    files = len(given)
    while given:
        each = given.pop(0)  # So that a large file's bytes are let go once it is read.
        try:
            file = open_file(each.source, each.role, each.content)
            spec = _with_readings_of(file, spec)
            is_totals = each.role == "trees" and _holds_totals(file, spec)
            if is_totals and "plots" in spec.sources:
                raise FileError(f"{each.source.name} holds plot totals, so it is the plot list too. Give no other.")
            role = "plots" if is_totals else each.role
            if read := _read(file, "totals" if is_totals else role, spec, findings):
                parts.setdefault(role, []).append(read[0])
                findings.accounts[-1].notes += each.notes
                is_settled &= read[1]
        except FileError as error:
            _note(error, each, findings)
    if sum(map(len, parts.values())) < files:
        findings.stop_on_errors()
    if not is_settled:
        findings.only_questions = True
        # A column that is still in doubt may well say why a tree has no diameter.
        spec = replace(spec, readings=(*spec.readings, "no_dbh_is_too_small"))
    tables = {role: _joined(each, findings) for role, each in parts.items()}
    tables = {
        role: with_whole_names(_with_strata_in_ids(table, spec, findings), spec) for role, table in tables.items()
    }
    if "plots" not in tables and not spec.is_census:
        tables["trees"] = with_one_spelling(tables["trees"], spec.readings, findings)
    tables = without_unmeasured(of_one_visit(tables, spec, findings), spec, findings)
    for role in tables.keys() & {"trees", "transects"}:
        check_repeats(tables[role], spec, findings)
    return assemble(tables, spec, findings, _densities(spec, content_of, findings))


def _densities(spec: InventorySpec, content_of: Callable[[Source], bytes], findings: Findings) -> DensityTable | None:
    if not spec.density_file:
        return built_in(spec.density_edition) if spec.density_edition else None
    try:
        return read_density_table(content_of(spec.density_file), spec.density_file.name)
    except FileError as error:
        findings.only_questions = False
        _note(error, Given("trees", spec.density_file, b""), findings)
        raise FieldDataError(findings) from None


def _note(error: FileError, given: Given, findings: Findings) -> None:
    name, text = given.source.name, str(error).removeprefix(given.source.name)
    cause = text[2:3].upper() + text[3:] if text.startswith((", ", ": ")) else f"It{text}" if text[:1] == " " else text
    answers = []
    if isinstance(error, AmbiguousFileError):
        is_sheet = error.setting == "sheet"
        cause += " Say which sheet to read." if is_sheet else " Say which decimal mark it has."
        answers = [Answer("sheet" if is_sheet else "decimal", *each, name, given.role) for each in error.options]
    findings.note(name, cause, answers=answers)


def _with_readings_of(file: OpenFile, spec: InventorySpec) -> InventorySpec:
    """A known layout's own rules hold wherever the user has not said otherwise."""
    open_topics = (topic for topic in READINGS.values() if not topic.keys() & spec.readings)
    own = (name for topic in open_topics for name in topic if name in file.dialect.readings)
    return replace(spec, readings=(*spec.readings, *own))


def _holds_totals(file: OpenFile, spec: InventorySpec) -> bool:
    has_trees = file.has("dbh", "tally") or any(each.quantity == "volume" and each.meaning for each in file.guesses)
    return spec.method == "given" or (file.has(*GIVEN_TOTALS) and not has_trees)


def _wanted(file: OpenFile, role: str, spec: InventorySpec) -> set[str]:
    """A method asks only for the columns that it needs, so an unclear one that it does not need is no obstacle."""
    wanted = {name for name, each in QUANTITIES.items() if INITIAL["plots" if role == "totals" else role] in each.roles}
    if spec.is_census:
        # Each unit stands for its share of the census, whatever a column says.
        wanted -= {
            "stratum",
            "plot_area",
            "plot_radius",
            "baf",
            "trees_per_ha",
            "tree_count",
            "slope",
            *GIVEN_TOTALS[:4],
        }
    if spec.strata_ha is not None or (role != "strata" and "strata" in spec.sources):
        wanted.discard("stratum_area")
    if role == "totals":
        wanted |= {"status"} if spec.is_census else set()
        return wanted - (_VOLUMES if spec.method == "given" else _TOTALS - _VOLUMES)
    if role == "trees":
        needed = quantities_needed(spec) | ({"volume", "cull"} if spec.method == "crm" else set())
        needed |= {"cull"} if spec.method == "nsvb" else set()
        # A height is read where it is certain, for the checks and the tree rows.
        needed |= {each.quantity for each in file.guesses if each.meaning and each.quantity in ("height", "dbh")}
        needed |= {"height"} if spec.method == "crm" and not file.has("volume") else set()
        has_smallest = any(nest.from_dbh_cm for nest in spec.nests) or spec.trees_above_cm
        needed |= {"dbh"} if has_smallest or file.has("baf") else set()
        wanted -= {"dbh", "height", "volume", "cull", "wood_density"} - needed
    unused = set() if spec.looks_up_densities else {"family"} if spec.species else {"genus", "family"}
    return wanted - _TOTALS - unused


def _required(file: OpenFile, role: str, spec: InventorySpec) -> list[str]:
    if role == "trees":
        needed = quantities_needed(spec) - {"wood_density", *(["dbh"] if file.has("tally") else [])}
        if spec.method == "crm" and not file.has("volume", "height"):
            needed.add("volume")
        if spec.height_region:
            needed.discard("height")
        if spec.looks_up_densities and not file.has("genus", "family", "wood_density"):
            needed.add("species")
        if file.has("species_count") or any(rule.name == ANY_SPECIES and rule.like for rule in spec.species):
            needed.discard("species")
        return ["plot", *sorted(needed)]
    companions = [other for each, others in _TOGETHER.items() if file.has(each) for other in others]
    by_role = {
        "plots": ["plot"] if "trees" in spec.sources else [],
        "strata": ["stratum_area"],
        "transects": ["plot", "piece_diameter", "density_class"],
        "samples": ["plot", *([] if file.has(*SAMPLED) else ["soil_carbon"])],
    }
    return [*by_role.get(role, []), *companions]


def _ask_for(file: OpenFile, quantity: str, spec: InventorySpec, findings: Findings) -> None:
    units = QUANTITIES[quantity].units
    meanings = DIAMETERS if quantity == "dbh" else list(units or [quantity])[:4]
    label = QUANTITIES[quantity].label.lower()
    if quantity == "volume" and not file.has("dbh", "tree"):
        label = "the volume of each tree or of each plot"
        meanings = [*meanings, *(each for name in sorted(_VOLUMES) for each in QUANTITIES[name].units or ())]
    # A measurement begins with a digit, and an id is no decimal.
    is_like = re.compile(r"\d" if units else r"(?!\d+[.,]\d)").match
    unknown = [
        file.headings[at]
        for at, each in enumerate(file.guesses)
        if not each.quantity
        and each.rank > BY_DIALECT
        and (cells := [*map(as_text, file.layout.column(at))])
        and 2 * sum(bool(is_like(cell)) for cell in cells) > len(cells)
    ]
    answers = [
        each for heading in unknown[:_MOST_CANDIDATES] for each in answers_for(heading, meanings, file.role)[:-1]
    ]
    if quantity == "dbh" and len(classes := [*filter(is_a_number, file.headings)]) > 1:
        answers = answers_for(classes[0], list(QUANTITIES["tally"].units or ()), file.role)[:-1]
    message = f"No column is known to be: {label}. Name one {' or '.join(meanings)}, or say which it is."
    if quantity == "height" and spec.method in WITH_REGIONAL_HEIGHTS:
        message += " With no heights, choose a regional height curve, or the method chave2014_e."
    findings.note(file.layout.name, message, answers=answers)


def _read(file: OpenFile, role: str, spec: InventorySpec, findings: Findings) -> tuple[FieldTable, bool] | None:
    absent = [each for each in _required(file, role, spec) if not file.has(each)]
    if "volume" in absent and not file.has("dbh", "tree"):
        # It may be a table of plots, which needs nothing else.
        absent = ["volume"]
    for quantity in absent:
        _ask_for(file, quantity, spec, findings)
    wanted = _wanted(file, role, spec)
    if not any(each.quantity in wanted for each in file.guesses):
        if not absent:
            findings.note(file.layout.name, "None of its headings is known. Say what its columns are.")
        return None
    # In a species list of the user's own, 01 and 1 can be different things.
    by_fia = ["species"] if not spec.species and spec.method in FOR_US_SPECIES else []
    codes = () if spec.more_trees else ["standing", "decay_class", "status", *by_fia]
    # Beside volumes, cull is needed only for a tree that lacks its own, so most files are read without it.
    spare = {"cull"} & wanted if spec.method == "crm" and file.has("volume") and file.has("cull") else set()
    role = "plots" if role == "totals" else role
    before = findings.copy()
    table, is_settled = read_table(file, role, wanted - spare, spec, findings, codes)
    if absent:
        return None
    if spare and table.frame.select((pl.col("volume").is_null() & (pl.col("dbh") >= SAPLING_BELOW_CM)).any()).item():
        findings.go_back_to(before)
        return read_table(file, role, wanted, spec, findings, codes)
    return table, is_settled


def _joined(tables: list[FieldTable], findings: Findings) -> FieldTable:
    """Where only some of the files have counts, a row of the others is one tree."""
    if any(each.has("tree_count") for each in tables):
        tables = [
            each if each.has("tree_count") else replace(each, frame=each.frame.with_columns(tree_count=1.0))
            for each in tables
        ]
    return joined(tables, findings)


def _with_strata_in_ids(table: FieldTable, spec: InventorySpec, findings: Findings) -> FieldTable:
    is_by_stand = (
        table.scheme == "FVS" and folded(table.headings.get("stratum", "")) == "standid" and "plots" not in spec.sources
    )
    if not (table.has("plot") and (spec.plots_within_strata or is_by_stand)):
        return table
    if not table.has("stratum"):
        findings.note(table.name, "Plots are numbered within strata, so this file needs a column for the stratum.")
        findings.stop_on_errors()
    message = "Plots are numbered within strata, so this row needs its stratum."
    findings.check(table, [Rule(key(pl.col("stratum")).is_null(), "stratum", message)])
    return replace(table, frame=table.frame.with_columns(plot=within("stratum").fill_null(pl.col("plot"))))
