"""From an inventory's page to what its import needs."""

from dataclasses import replace
from typing import Any, TypeVar

from standbook.forest.conversions import M2_PER_HA
from standbook.forest.inventory.spec import ANY_SPECIES, FOR_US_SPECIES, InventorySpec, Nest, Role, Source, SpeciesRule
from standbook.forest.inventory.statuses import whole
from standbook.monitoring.pages.equations import Densities, Equations, Method, species_rules
from standbook.monitoring.pages.inventories import (
    INVENTORIES,
    DateOrder,
    DecimalMark,
    FieldFile,
    InventoryFiles,
    Slopes,
    population_of,
    strata_on_the_land,
)
from standbook.quantifying.project import Scope, per_scope
from standbook.questions.entries import Entry, Table
from standbook.questions.problems import InputError

T = TypeVar("T")

ROLES: tuple[Role, ...] = ("trees", "plots", "strata", "transects", "samples")
UNIT_COLUMNS = {"unit": "plot", "unit_id": "plot", "planting_unit": "plot", "biomass_kg": "plot_biomass_kg"}
"""What these headings mean in the sample of a census."""
_NOT_FOUND = dict.fromkeys(("missing", "not found", "lost"), "gap")
_MARKS = {DecimalMark.POINT: ".", DecimalMark.COMMA: ",", None: ""}


def shown(entry: Entry[T]) -> T | None:
    return None if entry.hidden else entry.value


def role_of(section: FieldFile) -> Role:
    return next((role for role in ROLES if role == section.location.path), "trees")


@per_scope
def _pages(scope: Scope) -> list[InventoryFiles]:
    return [each.page(InventoryFiles) for each in scope.project.scopes(INVENTORIES)]


def _pages_up_to(scope: Scope) -> list[InventoryFiles]:
    pages = _pages(scope.project.scope)
    return pages[: pages.index(scope.page(InventoryFiles)) + 1]


def _pairs(table: Table[Any]) -> dict[str, str]:
    if table.is_blank:
        return {}
    keys, values = (table.cells(column.name) for column in table.field.children)
    return {key: str(value) for key, value in zip(keys, values, strict=True) if key and value}


def source_of(scope: Scope, section: FieldFile, *, own_columns: bool = True) -> Source:
    """What was said of a heading for earlier inventories holds until something else is said."""
    columns = dict(UNIT_COLUMNS if (population := population_of(scope)) and population.units else {})
    for page in _pages_up_to(scope):
        if (earlier := getattr(page, role_of(section))) is not section:
            columns |= _pairs(earlier.columns)
    if own_columns:
        own = _pairs(section.columns)
        columns = {key: each for key, each in columns.items() if key.lower() not in map(str.lower, own)} | own
    name = section.file.require()
    settings = shown(section.sheet) or "", _MARKS[shown(section.decimal)], shown(section.encoding) or ""
    return Source(name, scope.project.stored.files.get(name, ""), columns, *settings)


def nests_of(page: InventoryFiles) -> tuple[Nest, ...]:
    return tuple(Nest(row.from_dbh_cm or 0, row.area_m2, row.baf_m2_ha) for row in page.nests.rows)


@per_scope
def spec_of(scope: Scope) -> InventorySpec:
    """Raises InputError until the pages say enough."""
    page = scope.sound(InventoryFiles)
    equations = scope.sound(Equations)
    page.trees.file.require()
    method = equations.method.require()
    rules = species_rules(equations.species)
    if text := shown(equations.equation):
        rules.append(SpeciesRule(ANY_SPECIES, equation=text))
    if None in page.nests.cells("from_dbh_cm"):
        raise InputError([page.nests.missing("Each row needs the diameter that it starts from.")])
    section = strata_on_the_land(scope)
    strata = section.tracts(scope) if section else None
    files: dict[Role, FieldFile] = {role: getattr(page, role) for role in ROLES}
    table = equations.density_file.require() if shown(equations.densities) is Densities.FILE else ""
    spec = InventorySpec(
        density_edition=1 if shown(equations.densities) is Densities.GLOBAL_1 else 0,
        density_file=Source(table, scope.project.stored.files.get(table, "")) if table else None,
        stress=equations.stress.require() if method is Method.CHAVE_STRESS else None,
        height_region=shown(equations.height_region) or "",
        sources={role: source_of(scope, each) for role, each in files.items() if shown(each.file)},
        more_trees=tuple(source_of(scope, each) for each in page.more_trees if each.file.value),
        method=method.value,
        # The import needs only their names, so a corrected area calls for no new one.
        strata_ha=dict.fromkeys(sorted(each.name for each in strata), 1.0) if strata else None,
        species=tuple(rules),
        statuses={
            whole(code): status for each in _pages_up_to(scope) for code, status in _pairs(each.statuses).items()
        },
        nests=nests_of(page),
        along_slope=page.slopes.value is Slopes.ALONG if page.slopes.value else None,
        wood_density=shown(equations.wood_density),
        expansion_factor=equations.expansion_factor.require() if method is Method.BEF else None,
        division=(shown(equations.division) or "").upper(),
        planted=bool(shown(equations.planted)),
        transect_m=shown(page.transect_m),
        plots_within_strata=bool(page.plots_within_strata.value),
        volume_equation=shown(equations.volume_equation) or "",
        trees_above_cm=scope.project.methodology.field_rules.trees_above_cm,
        lying_from_cm=scope.project.methodology.field_rules.lying_from_cm,
        counts_pre_existing=scope.project.methodology.is_control(scope),
        with_boles=scope.project.methodology.field_rules.needs_boles and method in FOR_US_SPECIES,
        visit=page.visit.text,
        readings=tuple(sorted({str(each) for each in page.readings.cells("reading") if each})),
        day_first=page.date_order.value is DateOrder.DAY_FIRST if page.date_order.value else None,
    )
    if (population := population_of(scope)) is None:
        return spec
    if population.units:
        return _of_planting_units(spec, population.units(), population.hectares())
    return replace(spec, strata_ha={"Whole area": population.hectares()})


def _of_planting_units(spec: InventorySpec, units: int, hectares: float) -> InventorySpec:
    """Each unit is a plot with its share of the land, so that the mean × the area is the mean × the units."""
    return replace(
        spec,
        strata_ha={"Planting units": hectares},
        nests=(Nest(min((each.from_dbh_cm for each in spec.nests), default=0), hectares * M2_PER_HA / units),),
        along_slope=False,
        statuses={**_NOT_FOUND, **spec.statuses},
        is_census=True,
    )
