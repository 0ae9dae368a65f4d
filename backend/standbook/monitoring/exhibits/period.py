"""The parts of a monitoring report that are the same under every standard."""

from typing import Any

from standbook.documents.blocks import Block, Cell, Chapter, Column, DataTable, Heading, Paragraph
from standbook.documents.entered import answers
from standbook.documents.tables import numbers
from standbook.figures.numerals import display
from standbook.forest.inventory import jenkins
from standbook.forest.inventory.biomass import chave_formula
from standbook.monitoring.exhibits.inventory import inventory_blocks
from standbook.monitoring.exhibits.land import areas_table
from standbook.monitoring.exhibits.plots import plot_facts
from standbook.monitoring.measuring import Measurement
from standbook.monitoring.pages.equations import Equations, Method
from standbook.monitoring.pages.inventories import InventoryFiles, visit_of
from standbook.monitoring.pages.land import Land, parcels_of
from standbook.monitoring.pages.periods import Period
from standbook.monitoring.specs import UNIT_COLUMNS
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.pages.description import described
from standbook.quantifying.project import Scope
from standbook.quantifying.quantification import Quantification
from standbook.questions.review import entries_in

TONNES = "t CO₂e"


def parcel_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    if not parcels_of(scope):
        return []
    return [Heading("Land"), areas_table(scope, scope.page(Land).parcels, inputs)]


_JENKINS = "A tree of DBH D in cm holds exp(b₀ + b₁ ln D) kg above ground, by Jenkins et al. (2003)."
_US_METHODS = {
    Method.JENKINS: f"{_JENKINS} Its roots are a share of that, by the same authors' ratios.",
    Method.CRM: f"{_JENKINS} From 5 inches up, every part of that tree is scaled by its bole's weight, which is the "
    "sound volume × the density of wood and bark, over the bole that Jenkins's ratios give. Foliage is left out.",
    Method.NSVB: "Each tree's volume and biomass follow from its species, DBH and height, by the equations of Westfall "
    "et al. (2024).",
}


def _for_us_species(method: Method | None) -> list[Block]:
    if method not in _US_METHODS:
        return []
    rows: list[list[Cell]] = [[group, display(b0, 4), display(b1, 4)] for group, b0, b1 in jenkins.coefficients()]
    table = DataTable("Jenkins's coefficients", [Column("Species group"), *numbers(("b₀", ""), ("b₁", ""))], rows)
    return [Paragraph(_US_METHODS[method], "Biomass equation"), *[table] * (method is not Method.NSVB)]


def method_blocks(scope: Scope) -> list[Block]:
    stated = (each for each in entries_in(scope.page(Equations)) if each.value is not False)
    page = scope.page(Equations)
    formula = chave_formula(page.method.value or "", page.stress.value)
    legend = "WD is the wood's density in g/cm³, D the DBH in cm, and H the height in m."
    printed = [Paragraph(f"A tree holds {formula} kg above ground. {legend}", "Biomass equation")] if formula else []
    return [Heading("From trees to carbon"), *answers(*stated), *printed, *_for_us_species(page.method.value)]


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
    stated: list[list[Cell]] = [
        [source.name, *pair]
        for source in sources
        for pair in source.columns.items()
        if pair not in UNIT_COLUMNS.items()
    ]
    if stated:
        columns = [Column(each) for each in ("File", "Heading", "Read as")]
        blocks.append(DataTable(f"Columns as the developer named them, {found.name}", columns, stated))
    return [*blocks, *plot_facts(found), *inventory_blocks(found)]
