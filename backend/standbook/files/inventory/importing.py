"""From an inventory's files to the inventory. The command line and the worker both call `import_inventory`."""

from collections.abc import Callable
from dataclasses import replace

import polars as pl

from standbook.files.errors import AmbiguousFileError, FileError
from standbook.files.inventory.tables import OpenFile, open_file, read_table
from standbook.files.inventory.vocabulary import INITIAL, QUANTITIES
from standbook.forest.inventory.assembly import assemble
from standbook.forest.inventory.biomass import quantities_needed
from standbook.forest.inventory.codes import key, key_of
from standbook.forest.inventory.findings import FieldTable, Findings, Rule, joined
from standbook.forest.inventory.ground import SAMPLED
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.jenkins import SAPLING_BELOW_CM
from standbook.forest.inventory.plot_totals import GIVEN_TOTALS
from standbook.forest.inventory.spec import ANY_SPECIES, FOR_US_SPECIES, InventorySpec, Source

_TOTALS = {*GIVEN_TOTALS, "below_biomass", "below_carbon"}
_VOLUMES = {"volume_per_ha", "plot_volume"}
_TOGETHER = {"soil_carbon_pct": ("bulk_density", "soil_depth"), "litter_mass": ("litter_frame",)}


def import_inventory(spec: InventorySpec, content_of: Callable[[Source], bytes], findings: Findings) -> Inventory:
    """Raises FieldDataError, with every error in `findings`."""
    parts: dict[str, list[FieldTable]] = {}
    sources = [*spec.sources.items(), *(("trees", each) for each in spec.more_trees)]
    for role, source in sources:
        try:
            file = open_file(source, role, content_of(source))
            named = zip(file.layout.headings, file.guesses, strict=True)
            findings.headings[source.name] = {heading: any(guess) for heading, guess in named if heading}
            is_totals = role == "trees" and _holds_totals(file, spec)
            if is_totals and "plots" in spec.sources:
                raise FileError(f"{source.name} holds plot totals, so it is the plot list too. Give no other.")
            if table := _read(file, "totals" if is_totals else role, spec, findings):
                parts.setdefault("plots" if is_totals else role, []).append(table)
        except AmbiguousFileError as error:
            choices = " or ".join(f"“{option.value}”" for option in error.options)
            findings.note(source.name, f"{_cause(error, source)} Set its {error.setting} to {choices}.")
        except FileError as error:
            findings.note(source.name, _cause(error, source))
    if sum(map(len, parts.values())) < len(sources):
        findings.stop_on_errors()
    tables = {role: joined(each, findings) for role, each in parts.items()}
    if spec.plots_within_strata:
        tables = {role: _with_strata_in_ids(table, findings) for role, table in tables.items()}
    main = "trees" if "trees" in tables else "plots"
    rows_read = tables[main].frame.height
    tables = {role: _of_one_visit(table, spec.visit, findings) for role, table in tables.items()}
    return assemble(tables, spec, findings, rows_read - tables[main].frame.height)


def _cause(error: FileError, source: Source) -> str:
    text = str(error).removeprefix(source.name)
    return text[2:3].upper() + text[3:] if text.startswith((", ", ": ")) else str(error)


def _holds_totals(file: OpenFile, spec: InventorySpec) -> bool:
    has_trees = file.has("dbh") or any(each.quantity == "volume" and each.meaning for each in file.guesses)
    return spec.method == "given" or (file.has(*GIVEN_TOTALS) and not has_trees)


def _wanted(file: OpenFile, role: str, spec: InventorySpec) -> set[str]:
    """A method asks only for the columns that it needs, so an unclear one that it does not need is no obstacle."""
    wanted = {name for name, each in QUANTITIES.items() if INITIAL["plots" if role == "totals" else role] in each.roles}
    if spec.strata_ha is not None or (role != "strata" and "strata" in spec.sources):
        wanted.discard("stratum_area")
    if role == "totals":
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
    return wanted - _TOTALS


def _required(file: OpenFile, role: str, spec: InventorySpec) -> list[str]:
    if role == "trees":
        needed = quantities_needed(spec) - {"wood_density"}
        if spec.method == "crm" and not file.has("volume", "height"):
            needed.add("volume")
        if any(rule.name == ANY_SPECIES and rule.like for rule in spec.species):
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


def _read(file: OpenFile, role: str, spec: InventorySpec, findings: Findings) -> FieldTable | None:
    absent = [each for each in _required(file, role, spec) if not file.has(each)]
    for quantity in absent:
        names = " or ".join(QUANTITIES[quantity].units or [quantity])
        message = (
            f"No column is known to be: {QUANTITIES[quantity].label.lower()}. Name one {names}, or say which it is."
        )
        findings.note(file.layout.name, message)
    wanted = _wanted(file, role, spec)
    if not any(each.quantity in wanted for each in file.guesses):
        if not absent:
            findings.note(file.layout.name, "None of its headings is known. Say what its columns are.")
        return None
    # In a species list of the user's own, 01 and 1 can be different things.
    codes = [
        "standing",
        "decay_class",
        "status",
        *(["species"] if not spec.species and spec.method in FOR_US_SPECIES else []),
    ]
    # Beside volumes, cull is needed only for a tree that lacks its own, so most files are read without it.
    spare = {"cull"} & wanted if spec.method == "crm" and file.has("volume") and file.has("cull") else set()
    table = read_table(file, wanted - spare, findings, spec.day_first, () if spec.more_trees else codes)
    if absent or table is None:
        return None
    if (
        not spare
        or not table.frame.select((pl.col("volume").is_null() & (pl.col("dbh") >= SAPLING_BELOW_CM)).any()).item()
    ):
        return table
    cull = read_table(replace(file, notice=""), {"plot", "cull"}, findings)
    if cull is None:
        return None
    frame = table.frame.join(cull.frame.drop("plot"), "row", "left", maintain_order="left")
    return FieldTable(table.name, frame, {**table.headings, **cull.headings}, {**table.factors, **cull.factors})


def _with_strata_in_ids(table: FieldTable, findings: Findings) -> FieldTable:
    if not table.has("plot"):
        return table
    if not table.has("stratum"):
        findings.note(table.name, "Plots are numbered within strata, so this file needs a column for the stratum.")
        findings.stop_on_errors()
    stratum, plot = (pl.col(each).str.strip_chars().replace("", None) for each in ("stratum", "plot"))
    return replace(table, frame=table.frame.with_columns(plot=stratum + " / " + plot))


def _of_one_visit(table: FieldTable, visit: str, findings: Findings) -> FieldTable:
    """`visit` is a value of that column, or `first` or `last` for each plot's lowest or highest."""
    if not table.has("visit"):
        return table
    column = key(pl.col("visit"))
    order = pl.coalesce(
        column.str.replace(",", ".").cast(pl.Float64, strict=False),
        column.str.to_date("%Y-%m-%d", strict=False).cast(pl.Float64),
    )
    if not visit:
        if table.frame.select(column.n_unique()).item() > 1:
            findings.note(
                table.name,
                "It holds several visits. Say which: a value of this column, first or last.",
                column=table.headings["visit"],
            )
            findings.stop_on_errors()
        return table
    if key_of(visit) in ("first", "last") and table.has("plot"):
        findings.check(
            table, [Rule(order.is_null(), "visit", "To be put in order, a visit must be a number or a date.")]
        )
        kept = order == (order.min() if key_of(visit) == "first" else order.max()).over(key(pl.col("plot")))
    else:
        kept = column == key_of(visit)
    frame = table.frame.filter(kept)
    if frame.is_empty():
        findings.note(table.name, "No row is of this visit.", column=table.headings["visit"], value=visit)
        findings.stop_on_errors()
    return replace(table, frame=frame)
