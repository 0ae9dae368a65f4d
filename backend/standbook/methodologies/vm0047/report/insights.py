"""What each step's answers work out to, for its page and for the project description."""

from collections.abc import Iterator, Sequence

from standbook.chapters import conditions_table, notices
from standbook.documents import (
    Block,
    Cell,
    Chart,
    Column,
    DataTable,
    Facts,
    Value,
    by_year,
    facts_of,
    numbers,
    rate_of_return,
    when_ready,
)
from standbook.figures import Figure, display, named, placed_on, years
from standbook.forest.land.kml import land_as_kml
from standbook.methodologies.vm0047.calculation import conditions, land
from standbook.methodologies.vm0047.calculation.outcome import outcome_of
from standbook.methodologies.vm0047.calculation.plan import area_of, plan_of, planned_growth
from standbook.methodologies.vm0047.pages.cohort_pages import Census, planting_units
from standbook.methodologies.vm0047.pages.cohorts import (
    cohort_in,
    cohorts_of,
    land_of,
    mapped_land_of,
    register,
    scope_of,
)
from standbook.methodologies.vm0047.pages.conditions import INVESTMENT, Additionality, Pools, needs_investment
from standbook.methodologies.vm0047.pages.description import Description
from standbook.methodologies.vm0047.pages.period import Monitored
from standbook.monitoring import Equations, parcel_layer, parcels_of
from standbook.quantifying import Inputs, Scope
from standbook.questions import InputError


def credited(series: Figure, scope: Scope) -> Figure:
    """Over the crediting period alone."""
    name = series.title
    return named(
        placed_on(series, years(0, scope.page(Description).duration_years.require())), name.label, name.symbol, None
    )


def cohort_table(scope: Scope, inputs: Inputs) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            each.title,
            each.approach.text,
            each.start_date.text,
            f"{len(own):,}" if (own := land_of(each, scope)) else "–",
            Value(area_of(each, inputs), 2),
        ]
        for each in cohorts_of(scope)
    ]
    columns = [Column("Cohort"), Column("Approach"), Column("Start"), *numbers(("Parcels", ""), ("Area", "ha"))]
    return [DataTable("Cohorts", columns, rows)] if rows else []


def growth(scope: Scope, inputs: Inputs) -> list[Block]:
    grown = planned_growth(scope, inputs)
    series = (
        [(each.cohort.title, each.change) for each in grown]
        if len(grown) <= 7
        else [("All cohorts", plan_of(scope, inputs).change)]
    )
    return [Chart("Expected change in carbon stocks, to date", series)]


def cohorts(scope: Scope, inputs: Inputs) -> list[Block]:
    register(scope)
    checks = when_ready(lambda: notices(land.shared_land(scope)))
    return [*checks, *when_ready(lambda: cohort_table(scope, inputs), lambda: growth(scope, inputs))]


def census(scope: Scope, inputs: Inputs) -> list[Block]:
    cohort, page = cohort_in(scope), scope.page(Census)
    if not (cohort.is_census and page.file.value):
        return []
    counts = (
        planting_units(page, scope)
        .frame.group_by("species", "year")
        .len()
        .sort("len", "species", "year", descending=[True, False, False])
    )
    rows: list[list[Cell]] = [[species, str(year), f"{count:,}"] for species, year, count in counts.head(40).rows()]
    note = f"The {len(rows)} largest of {counts.height:,} groups." * (counts.height > len(rows))
    table = DataTable(
        f"Planting units: {cohort.title}",
        [Column("Species"), Column("Planted"), *numbers(("Units", ""))],
        rows,
        note=note,
    )
    checks = list(land.census_checks(cohort, scope.project.scope))
    return [*notices(each for each in checks if not each.condition), table, *conditions_table("Density", checks)]


def applicability(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("Applicability", conditions.applicability(scope))


def pools(scope: Scope, inputs: Inputs) -> list[Block]:
    if scope.sheet(Pools).why_not_needed:
        return []
    plan, net = plan_of(scope, inputs), outcome_of(scope, inputs).net
    rows: list[list[Cell]] = [
        [each.label, display(each.tonnes, 0), "Yes" if each.is_significant else "No"]
        for each in conditions.significance(scope, plan, float(net.values.sum()))
    ]
    columns = [Column("Source or decrease"), *numbers(("Over the crediting period", "t CO₂e")), Column("Significant")]
    note = (
        f"Together they are insignificant under 5 % of the {display(float(net.values.sum()), 0)} t CO₂e expected. "
        "Emissions are counted either way."
    )
    return [
        *[DataTable("Significance", columns, rows, note=note)] * bool(rows),
        *conditions_table("Pools", conditions.pools(scope, plan, net)),
    ]


def leakage(scope: Scope, inputs: Inputs) -> list[Block]:
    leaked = plan_of(scope, inputs).leakage
    changing = max((year for year in leaked.labels[1:] if abs(leaked[year] - leaked[year - 1]) > 1e-9), default=0)
    held = named(placed_on(leaked, years(1, changing)), "Leakage, to date", "LK", None) if changing else None
    return by_year("Leakage", [("To date", held)], note="It is held from then on.") if held else []


def additionality(scope: Scope, inputs: Inputs) -> list[Block]:
    def returns() -> list[Block]:
        flow, worth = conditions.cash_flow(scope, inputs)
        rate = rate_of_return(flow, INVESTMENT, "additionality", "Without credits")
        return [Facts([*facts_of((worth, 0)).rows, ("Internal rate of return without credits", rate)])]

    is_analysed = needs_investment(scope.page(Additionality), scope)
    return [
        *conditions_table("Additionality", conditions.additionality(scope, inputs)),
        *when_ready(*[returns] * is_analysed),
    ]


def as_kml(scope: Scope, inputs: Inputs) -> bytes:
    folders = {each.title: own for each in cohorts_of(scope) if (own := mapped_land_of(each, scope))}
    return land_as_kml(scope.project.name, folders or {"Parcels": parcels_of(scope)})


def is_mapped(scope: Scope) -> bool:
    try:
        return parcel_layer(scope) is not None
    except InputError:
        return False


def drawn_units(scope: Scope, inputs: Inputs) -> Iterator[Sequence[str | float | None]]:
    """Once filled in, it imports as it is."""
    page = scope.sound(Monitored)
    units = planting_units(scope_of(cohort_in(scope), scope.project.scope).page(Census), scope)
    drawn = units.frame.filter(units.frame["unit"].is_in(units.drawn(page.sample_size.require(), page.seed.require())))
    is_weighed = scope.page(Equations).method.value == "given"
    to_fill = ("status", "biomass_kg") if is_weighed else ("status", "dbh_cm", "height_m")
    yield ("unit", "latitude", "longitude", "species", *to_fill)
    yield from (
        (*row, *[None] * len(to_fill)) for row in drawn.select("unit", "latitude", "longitude", "species").rows()
    )
