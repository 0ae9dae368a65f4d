"""The parts of a monitoring report that are the same under every standard."""

from collections.abc import Mapping, Sequence
from typing import Any

from standbook.documents.blocks import Block, Cell, Chapter, Column, DataTable, Heading, Value
from standbook.documents.entered import answers
from standbook.figures.axis import years
from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, leaf, named
from standbook.figures.functions import total
from standbook.figures.origins import Given
from standbook.forest.periods import in_period
from standbook.monitoring.exhibits.inventory import change_blocks, inventory_blocks
from standbook.monitoring.exhibits.land import areas_table, map_of
from standbook.monitoring.measuring import Measurement
from standbook.monitoring.pages.equations import Equations
from standbook.monitoring.pages.inventories import InventoryFiles, visit_of
from standbook.monitoring.pages.land import Land, parcels_of
from standbook.monitoring.pages.periods import Period
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.pages.description import described
from standbook.quantifying.project import Scope
from standbook.quantifying.quantification import Quantification
from standbook.questions.review import entries_in

TONNES = "t CO₂e"


def what_was_measured(period: Period) -> str:
    return (
        f"{period.location.trail[-1]}: {period.start.text} to {period.end.text}. Measured ex post, and not yet "
        "verified."
    )


def parcel_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    if not (parcels := parcels_of(scope)):
        return []
    return [Heading("Land"), *map_of("Parcels", (), parcels), areas_table(scope, scope.page(Land).parcels, inputs)]


def method_blocks(scope: Scope) -> list[Block]:
    stated = (each for each in entries_in(scope.page(Equations)) if each.value is not False)
    return [Heading("From trees to carbon"), *answers(*stated)]


def period_chapter(result: Quantification[Any], period: Period, clause: str) -> Chapter:
    scope = result.project.scope
    page = described(scope)
    blocks = answers(
        page.description, page.developer, page.site, page.start_date, period.name, period.start, period.end
    )
    blocks += [*parcel_blocks(scope, result.inputs), *method_blocks(scope)]
    return Chapter("The project and the period", blocks, clause)


def inventory_section(found: Measurement) -> list[Block]:
    page = found.scope.page(InventoryFiles)
    design = (page.stratification, page.slopes, page.visit, page.transect_m, page.nests, page.statuses)
    blocks = [Heading(found.name), *answers(visit_of(found.scope).measured_on, *design)]
    sources = (*found.spec.sources.values(), *found.spec.more_trees)
    stated: list[list[Cell]] = [[source.name, *pair] for source in sources for pair in source.columns.items()]
    if stated:
        columns = [Column(each) for each in ("File", "Heading", "Read as")]
        blocks.append(DataTable(f"Columns as the developer named them, {found.name}", columns, stated))
    return [*blocks, *inventory_blocks(found)]


def both_inventories(opening: Measurement | None, closing: Measurement) -> list[Block]:
    if opening is None:
        return inventory_section(closing)
    change = change_blocks(opening, closing)
    return [*inventory_section(opening), *inventory_section(closing), *([Heading("Change")] if change else []), *change]


def vintage_table(result: Quantification[Any], days: Figure, labels: Mapping[str, str]) -> DataTable:
    series = [days, *(getattr(result.outcome, name) for name in labels)]
    rows: list[list[Cell]] = [
        [str(year), *(Value(each, 0, place) for each in series)] for place, year in enumerate(days.labels)
    ]
    sums = [named(total(days), "Days in the period", "d_all", None), *(result.totals[name] for name in labels)]
    columns = [
        Column("Vintage"),
        Column("Days", numeric=True),
        *(Column(each, TONNES, True) for each in labels.values()),
    ]
    return DataTable("Vintages", columns, rows, ["Period", *(Value(each, 0) for each in sums)])


def beside_the_plan(terms: Sequence[tuple[str, Figure, Figure]], shares: Figure, clause: Citation) -> DataTable:
    """Each term is a label, what was measured in the period, and the ex-ante series. The last is the total."""
    rows: list[list[Cell]] = []
    for label, measured, by_year in terms:
        expected = named(in_period(by_year, shares), f"{label}, expected for the period", "X_ante", clause)
        difference = named(measured - expected, f"{label}, measured less expected", "Δ", clause)
        rows.append([label, *(Value(each, 0) for each in (expected, measured, difference))])
    columns = [Column("For the period"), *(Column(each, TONNES, True) for each in ("Ex ante", "Ex post", "Difference"))]
    return DataTable("Beside the ex-ante estimate", columns, rows[:-1], rows[-1])


def with_year_zero(shares: Figure) -> Figure:
    """For a first period, under a standard that counts the site's preparation in year 0."""
    origin = Given("Year 0 falls wholly in the first period.")
    return leaf([1, *shares.values], years(0, shares.labels[-1]), shares.unit, shares.title, origin)
