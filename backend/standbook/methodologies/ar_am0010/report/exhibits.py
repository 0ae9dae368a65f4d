"""Tables and charts that stand both in the document and beneath the wizard's steps."""

from standbook.chapters import conditions_table, notices
from standbook.documents import (
    Block,
    Cell,
    Chart,
    Column,
    DataTable,
    Value,
    by_year,
    facts_of,
    numbers,
    rate_of_return,
    when_ready,
)
from standbook.figures import over_all_years
from standbook.methodologies.ar_am0010.calculation import conditions, investment
from standbook.methodologies.ar_am0010.calculation.forestry import rates_of
from standbook.methodologies.ar_am0010.calculation.outcome import area_checks
from standbook.methodologies.ar_am0010.calculation.plan import baseline_on_site, credits_of, plan_of, preparation_of
from standbook.methodologies.ar_am0010.calculation.planting import cohorts_of, removals_by_cohort, work_of
from standbook.methodologies.ar_am0010.calculation.vegetation import area_of, name_of, removals_by_stratum, strata_of
from standbook.methodologies.ar_am0010.pages.description import Credit, Description
from standbook.methodologies.ar_am0010.pages.scenario import Additionality
from standbook.methodologies.ar_am0010.pages.vegetation import Trend
from standbook.quantifying import Inputs, Scope

_TONNES = "t CO₂e"


def applicability(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("Conditions of applicability", conditions.applicability(scope, inputs))


def land(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("Conditions on the land", conditions.land(scope, inputs))


def selection(scope: Scope, inputs: Inputs) -> list[Block]:
    return conditions_table("The six steps", conditions.baseline_selection(scope, inputs))


def strata(scope: Scope, inputs: Inputs) -> list[Block]:
    rows: list[list[Cell]] = []
    for stratum in (each for each in strata_of(scope) if each.vegetation.value):
        classed = stratum.classed()
        climax = f" Its climax has {' and '.join(classed.growing)}." if classed.trend is Trend.REGENERATING else ""
        assumed = " This is the conservative assumption, for want of data." if classed.is_assumed else ""
        rows.append([name_of(stratum), stratum.vegetation.text, classed.trend.label, classed.why + climax + assumed])
    return [
        DataTable("The strata by table 1", [Column(each) for each in ("Stratum", "Vegetation", "Class", "Why")], rows)
    ]


def vegetation(scope: Scope, inputs: Inputs) -> list[Block]:
    removals = removals_by_stratum(scope, inputs)
    preparation = preparation_of(scope, inputs)
    rows: list[list[Cell]] = [
        [
            name_of(each),
            Value(area_of(each, inputs), 1),
            Value(over_all_years(removals[each.id]), 0),
            Value(preparation.by_stratum[each.id], 0),
        ]
        for each in strata_of(scope)
    ]
    columns = [
        Column("Stratum"),
        *numbers(("Area", "ha"), ("Baseline removals, all years", _TONNES), ("Lost by clearing", _TONNES)),
    ]
    return [
        DataTable("Removals and losses by stratum", columns, rows),
        facts_of(
            (over_all_years(baseline_on_site(scope, inputs)), 0), (preparation.cleared, 0), (preparation.burning, 0)
        ),
    ]


def strata_and_vegetation(scope: Scope, inputs: Inputs) -> list[Block]:
    return strata(scope, inputs) + when_ready(lambda: vegetation(scope, inputs))


def forestry(scope: Scope, inputs: Inputs) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            each.period.name,
            Value(each.stratum, 0),
            Value(each.planting, 1),
            *(Value(rate, 5) for rate in (each.regional, each.own, each.pfr)),
        ]
        for each in rates_of(scope, inputs)
    ]
    columns = numbers(
        ("Stratum", "ha"),
        ("Planted", "ha/yr"),
        ("Rate in the stratum", "per yr"),
        ("Proponents' rate", "per yr"),
        ("PFR, the greater", "per yr"),
    )
    return [
        DataTable("The non-CDM forestry rate", [Column("For"), *columns], rows),
        *conditions_table("Conditions on the forestry stratum", conditions.forestry(scope, inputs)),
    ]


def plantings(scope: Scope, inputs: Inputs) -> list[Block]:
    rows: list[list[Cell]] = [
        [
            each.stratum,
            each.species.name.text,
            str(each.first_year),
            Value(each.area, 1),
            Value(over_all_years(removals), 0),
        ]
        for each, removals in zip(cohorts_of(scope, inputs), removals_by_cohort(scope, inputs), strict=True)
    ]
    columns = [
        Column("Stratum"),
        Column("Species"),
        *numbers(("From year", ""), ("Area", "ha"), ("Removals, all years", _TONNES)),
    ]
    return [
        DataTable("Removals by stratum, species and year of planting", columns, rows),
        *when_ready(
            lambda: [facts_of((conditions.nitrogen_fixing_share(scope, inputs), 1))],
            lambda: notices(area_checks(scope, inputs)),
        ),
    ]


def work(scope: Scope, inputs: Inputs) -> list[Block]:
    found = work_of(scope, inputs)
    return by_year(
        "Emissions from the work",
        [("Fuel", found.fuel), ("Fertiliser", found.fertiliser), ("Leakage", found.leakage)],
        totals=True,
    )


def _returns(scope: Scope, inputs: Inputs) -> list[Block]:
    page = scope.page(Additionality)
    found = [
        investment.without_credits(scope, inputs),
        *([investment.with_credits(scope, inputs)] if page.credit_price.value else []),
    ]
    rows: list[list[Cell]] = [
        [
            each.label,
            Value(each.npv, 0),
            rate_of_return(each.flow, investment.ADDITIONALITY, page.location.page, each.label),
        ]
        for each in found
    ]
    return [
        DataTable(
            "Investment analysis",
            [
                Column("The project"),
                *numbers(("NPV at the benchmark", page.currency.text), ("Internal rate of return", "%")),
            ],
            rows,
        )
    ]


def additionality(scope: Scope, inputs: Inputs) -> list[Block]:
    return when_ready(lambda: _returns(scope, inputs)) + conditions_table(
        "Tests of additionality", conditions.additionality(scope, inputs)
    )


def credit_blocks(scope: Scope, inputs: Inputs) -> list[Block]:
    earned = credits_of(scope, plan_of(scope, inputs).net)
    is_temporary = scope.page(Description).credit.value is Credit.TCER
    series = [
        ("tCERs" + (" (claimed)" if is_temporary else ""), earned.temporary),
        ("lCERs" + ("" if is_temporary else " (claimed)"), earned.long_term),
    ]
    note = (
        "tCERs are the removals since the start, issued afresh each time, so they do not add up. lCERs are those "
        "since the verification before."
    )
    return by_year("Credits at each verification", series, note=note)


def removals(scope: Scope, inputs: Inputs) -> list[Block]:
    plan = plan_of(scope, inputs)
    parts = [
        ("Planted trees", plan.growth),
        ("Project emissions", plan.emissions),
        ("Actual net removals", plan.actual),
        ("Leakage", plan.work.leakage),
    ]
    net = [
        ("Baseline on the site", plan.on_site),
        ("Baseline planting", plan.other_forestry),
        ("Net, by B26", plan.net),
        ("Net, by B27", plan.discounted),
    ]
    return [
        *by_year("Actual net removals and leakage", parts, totals=True),
        *by_year("Baseline and net removals", net, totals=True),
    ]


def net_chart(scope: Scope, inputs: Inputs) -> Chart:
    return Chart("Net anthropogenic removals by year", [("Net removals", plan_of(scope, inputs).net)], "bars")
