"""The wizard's steps."""

from dataclasses import replace

from standbook.methodologies.vm0047.calculation.matches import MATCH, UPDATE
from standbook.methodologies.vm0047.monitoring import checks, totals
from standbook.methodologies.vm0047.monitoring.holdings import holdings, population_key
from standbook.methodologies.vm0047.pages.cohort_pages import Benchmark, Census
from standbook.methodologies.vm0047.pages.cohorts import COHORTS, Cohort, Cohorts, cohorts_of, scope_of
from standbook.methodologies.vm0047.pages.conditions import Additionality, Applicability, Pools
from standbook.methodologies.vm0047.pages.description import Description, MonitoringPlan, Safeguards
from standbook.methodologies.vm0047.pages.emissions import Emissions, Leakage
from standbook.methodologies.vm0047.pages.growth import EX_ANTE, Growth
from standbook.methodologies.vm0047.pages.period import COHORTS_IN_A_PERIOD, Monitored
from standbook.methodologies.vm0047.report import benchmark, insights
from standbook.methodologies.vm0047.report.period import WORDING
from standbook.methodologies.vm0047.standard import (
    BENCHMARK,
    BUFFER,
    CARBON_FRACTION,
    GROUPING,
    PARAMETERS,
    VCS,
    VM0047,
)
from standbook.monitoring import Monitoring, Roots, field_steps, period_step, risk_rating, risk_step, shown
from standbook.quantifying import FIRST_STEP, Export, Population, Scope, Step
from standbook.questions import Filled, Filler, Option

MONITORING = Monitoring(
    holdings=holdings,
    to_date=totals.to_date,
    conditions=checks.conditions,
    sampling=checks.sampling,
    buffer_share=risk_rating,
    on_land=VM0047.section("5"),
    on_credits=BUFFER,
    wording=WORDING,
)


def _population(cohort: Cohort, scope: Scope) -> Population:
    if not cohort.is_census:
        return Population(Option(population_key(cohort), f"{cohort.title}, as one stratum"), cohort.area_ha.require)
    units = scope_of(cohort, scope.project.scope).page(Census).units
    return Population(
        Option(population_key(cohort), f"The planting units of {cohort.title}"), cohort.area_ha.require, units.require
    )


def populations(scope: Scope) -> list[Population]:
    return [_population(each, scope) for each in cohorts_of(scope)]


def _the_only_census(page: object, scope: Scope) -> Filled | None:
    cohorts = cohorts_of(scope)
    return (
        Filled(population_key(cohorts[0]), "The project's census")
        if len(cohorts) == 1 and cohorts[0].is_census
        else None
    )


_FIELD_FILLS: dict[str, dict[str, Filler]] = {
    "equations": {
        "carbon_fraction": lambda page, scope: Filled(CARBON_FRACTION, "As VM0047 sets it"),
        "roots": lambda page, scope: Filled(Roots.RATIO.value, "As VM0047 has it"),
        "root_ratio": lambda page, scope: Filled(scope.page(Growth).root_ratio.require(), "The plan's"),
    },
    "inventory": {"stratification": _the_only_census},
}
_PLOTS = Export("The matched plots and their values, as CSV", "matched-plots.csv", MATCH.applies, benchmark.plot_rows)
_DRAWN = Export(
    "The units to visit, as CSV",
    "units-to-visit.csv",
    lambda scope: bool(shown(scope.page(Monitored).sample_size)),
    insights.drawn_units,
)

STEPS = (
    Step(FIRST_STEP, "1", "Project", Description, VCS.section("3.5"), "What the project is, where and when."),
    Step(
        "growth",
        "8.7",
        "Growth",
        Growth,
        EX_ANTE,
        "How the trees are expected to grow. Inventories will later take the place of these curves.",
    ),
    Step(
        "cohorts",
        "4",
        "Cohorts",
        Cohorts,
        GROUPING,
        "A cohort is the land that starts in one year under one approach. Many projects have only one.",
        insight=insights.cohorts,
        exports=(Export("The boundary, as KML for Verra", "boundary.kml", insights.is_mapped, insights.as_kml),),
    ),
    Step(
        "benchmark",
        "A1",
        "Benchmark",
        Benchmark,
        BENCHMARK,
        "Plots on the cohort's land are matched to like plots outside it. What those gain is not credited. The matches "
        "are fixed once the plan is registered.",
        per=COHORTS,
        insight=benchmark.on_its_page,
        task=MATCH,
        exports=(_PLOTS,),
    ),
    Step(
        "census",
        "4.3",
        "Census",
        Census,
        PARAMETERS,
        "Every planting unit, with its place. Each period then measures a sample of them.",
        per=COHORTS,
        insight=insights.census,
    ),
    Step(
        "emissions",
        "8.2",
        "Emissions",
        Emissions,
        VM0047.section("8.2.2"),
        "The fertiliser and the burning that are planned.",
    ),
    Step(
        "leakage",
        "8.4",
        "Leakage",
        Leakage,
        VM0047.section("8.4"),
        "What the land no longer produces may be produced elsewhere, on land that is cleared for it.",
        insight=insights.leakage,
    ),
    risk_step("VCS"),
    Step(
        "applicability",
        "4",
        "Applicability",
        Applicability,
        VM0047.section("4"),
        "Each has to hold for every parcel, and for any that is added later.",
        insight=insights.applicability,
        bears_on_number=False,
    ),
    Step(
        "pools",
        "5",
        "Pools",
        Pools,
        VM0047.section("5.1"),
        "Woody biomass is always counted. The other pools are optional, unless the project lowers them.",
        insight=insights.pools,
    ),
    Step(
        "additionality",
        "7",
        "Additionality",
        Additionality,
        VM0047.section("7"),
        "That the project would not happen without credits. By area, the benchmark shows this too.",
        insight=insights.additionality,
        bears_on_number=False,
    ),
    Step(
        "safeguards",
        "VCS",
        "Safeguards",
        Safeguards,
        VCS.section("3.19"),
        "What the VCS Standard asks of every project.",
        bears_on_number=False,
    ),
    Step(
        "monitoring",
        "9",
        "Monitoring plan",
        MonitoringPlan,
        VM0047.section("9.3"),
        "How the project will be measured.",
        bears_on_number=False,
    ),
    *(
        replace(each, fills={**each.fills, **_FIELD_FILLS.get(each.key, {})})
        for each in field_steps(VM0047.section("5"), VM0047.section("9.2"), VM0047.section("9.3"))
    ),
    replace(
        period_step(Monitored, VM0047.section("8.6"), MONITORING, COHORTS_IN_A_PERIOD),
        task=UPDATE,
        exports=(_PLOTS, _DRAWN),
    ),
)
