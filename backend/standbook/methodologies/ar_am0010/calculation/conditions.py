"""Applicability (I.2), the land (II.1), the forestry stratum (II.2.2), the baseline (II.3) and additionality (II.4)."""

from collections.abc import Iterator
from dataclasses import replace

from standbook.figures import HECTARE, Figure, display, fraction, named, percentage, sum_of, sum_or_nothing
from standbook.forest.growth.forest import some_of
from standbook.forest.periods import is_more_than, years_between
from standbook.methodologies.ar_am0010.calculation.forestry import RATE, CreditingPeriod, Rate, rates_of
from standbook.methodologies.ar_am0010.calculation.investment import ADDITIONALITY, without_credits
from standbook.methodologies.ar_am0010.calculation.planting import cohorts_of
from standbook.methodologies.ar_am0010.calculation.vegetation import name_of, project_area, strata_of
from standbook.methodologies.ar_am0010.pages.applicability import Applicability, Erosion, Kind, Site
from standbook.methodologies.ar_am0010.pages.description import Credit, Description
from standbook.methodologies.ar_am0010.pages.forestry import ABOUT_FIVE_YEARS, Forestry, renewals_of
from standbook.methodologies.ar_am0010.pages.planting import Planting
from standbook.methodologies.ar_am0010.pages.scenario import Additionality, NoRegeneration, Scenario, step
from standbook.methodologies.ar_am0010.pages.vegetation import BaselineStrata
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.monitoring import shown
from standbook.quantifying import Check, Inputs, Scope, Tested, Verdict, affirmed_checks, condition, tested
from standbook.questions import InputError

_APPLICABILITY = CDM.section("I.2")
_LAND = CDM.section("II.1")
_NOISE = 1e-9


def planted_area(scope: Scope, inputs: Inputs) -> Figure:
    return named(
        sum_of([each.area for each in cohorts_of(scope, inputs)]),
        "Area planted",
        "A_planted",
        ADDITIONALITY,
        ("All plantings",),
    )


def nitrogen_fixing_share(scope: Scope, inputs: Inputs) -> Figure:
    crowns = [
        (
            each.species.fixes_nitrogen.require(),
            each.area * fraction(inputs.number(each.species.cover_pct, "c", within=each.species.name.text)),
        )
        for each in cohorts_of(scope, inputs)
    ]
    share = sum_or_nothing([area for fixes, area in crowns if fixes], HECTARE) / sum_of([area for _, area in crowns])
    return named(
        percentage(share), "Nitrogen-fixing trees' share of the crown area", "f_N", _APPLICABILITY, ("All plantings",)
    )


def _nitrogen(scope: Scope, inputs: Inputs) -> Tested:
    share = nitrogen_fixing_share(scope, inputs).value
    return share < 10 - _NOISE, f"They have {display(share, 1)} % of the planted crown area, and must have under 10 %."


def _history(page: Applicability) -> Tested:
    years = page.cropped_years.require()
    if page.degraded.require():
        return False, "Some of the land was severely degraded within the last 20 years."
    page.history.require()
    return (
        years <= 3,
        f"It was not severely degraded, and was cropped for {years} of the last 20 years, against 3 allowed.",
    )


def _becomes_forest(scope: Scope, inputs: Inputs) -> Tested:
    site = scope.sound(Site)
    cover = site.least_cover_pct.require()
    height = site.least_height_m.require()
    area = site.least_area_ha.require()
    used = (each.species for each in cohorts_of(scope, inputs))
    short = [each.name.text for each in used if each.cover_pct.require() < cover or each.height_m.require() < height]
    short += ["the smallest parcel"] if site.smallest_parcel_ha.require() < area else []
    thresholds = f"{display(cover)} % of cover, {display(height)} m and {display(area)} ha"
    return (
        not short,
        f"Short of the host country's {thresholds}: {some_of(short)}."
        if short
        else f"Every planting reaches {thresholds}.",
    )


def _credit(scope: Scope, inputs: Inputs) -> Tested:
    is_planted_anyway = any(each.pfr.value > 0 for each in rates_of(scope, inputs))
    if scope.page(Description).credit.require() is Credit.TCER:
        return True, "tCERs are claimed, which any forestry rate allows."
    return (
        not is_planted_anyway,
        f"lCERs need a non-CDM forestry rate of nothing, and it is {'above that' if is_planted_anyway else 'nothing'}.",
    )


def applicability(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    page = scope.page(Applicability)
    planting = scope.page(Planting)
    yield from affirmed_checks(page, scope)
    yield tested("The land's last 20 years", _APPLICABILITY, page.cropped_years, _history, page)
    yield tested("Nitrogen-fixing trees", _APPLICABILITY, planting.species, _nitrogen, scope, inputs)
    yield tested("It becomes forest", _APPLICABILITY, planting.species, _becomes_forest, scope, inputs)
    yield tested("Kind of credit", _APPLICABILITY, scope.page(Description).credit, _credit, scope, inputs)


def _not_forest(site: Site, scope: Scope) -> Tested:
    covers = {"Its trees": site.tree_cover_pct.require()}
    treed = (each for each in scope.page(BaselineStrata).strata if "trees" in each.plants)
    covers |= {f"The trees of {name_of(each)}": now for each in treed if (now := shown(each.trees.cover_now))}
    whose, cover = max(covers.items(), key=lambda each: each[1])
    height = site.tree_height_m.require()
    is_forest = cover >= site.least_cover_pct.require() and height >= site.least_height_m.require()
    return (
        not is_forest,
        f"{whose} cover {display(cover)} % and can reach {display(height)} m, which is "
        f"{'not ' * (not is_forest)}forest.",
    )


def _long_without(site: Site, scope: Scope) -> Tested:
    start = scope.sound(Description).start_date.require().year
    last = site.last_forest_year.value
    is_reforestation = site.kind.require() is Kind.REFORESTATION
    site.cover_evidence.require()
    if last is None:
        return True, "None of it is known to have been forest."
    latest = 1989 if is_reforestation else start - 50
    return (
        last <= latest,
        f"It was last forest in {last}, and for {site.kind.require().value} that must be {latest} or earlier.",
    )


def _control(site: Site, scope: Scope, inputs: Inputs) -> Tested:
    area = site.uncontrolled_ha.require()
    whole = project_area(scope, inputs).value
    if not area:
        return True, f"All {display(whole)} ha are under the participants' control."
    return area <= whole, f"{display(area)} of the {display(whole)} ha are not yet under the participants' control."


def _erosion(site: Site) -> Tested:
    risk = site.erosion.require()
    for entry in (each for each in (site.erosion_map, site.erosion_notes) if not each.hidden):
        entry.require()
    return risk is not Erosion.UNTREATED, f"The risk of erosion rises significantly {risk.label.lower()}."


def land(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    site = scope.page(Site)
    yield tested("Not forest now", _LAND, site.tree_cover_pct, _not_forest, site, scope)
    yield tested("Long without forest", _LAND, site.last_forest_year, _long_without, site, scope)
    yield tested("Control of the parcels", _LAND, site.uncontrolled_ha, _control, site, scope, inputs)
    yield from affirmed_checks(site, scope)
    yield tested("Erosion", CDM.section("II.2.5"), site.erosion, _erosion, site)


def _twenty_times(rate: Rate, scope: Scope, inputs: Inputs) -> Tested:
    times = rate.stratum.value / project_area(scope, inputs).value
    return (
        times >= 20 - _NOISE,
        f"{rate.period.name}: the stratum is {display(times, 1)} times the project area, and must be 20.",
    )


def _dates(period: CreditingPeriod, scope: Scope) -> Tested:
    section, starts = period.section, period.starts(scope)
    current = section.current.day.require()
    if current > starts or is_more_than(2, current, starts):
        return False, f"{period.name}: the current map must date from the two years before it starts."
    span = years_between(section.earlier.day.require(), current)
    apart = f"{period.name}: the maps are {display(span, 1)} years apart"
    if not ABOUT_FIVE_YEARS[0] <= span <= 10:
        return False, f"{apart}, and must be about 5, or up to 10."
    if (
        span > ABOUT_FIVE_YEARS[1]
        and section.recent_rate.require() >= 1.2 * section.older_rate.require() - _NOISE
        and section.recent_rate.value
    ):
        return False, f"{apart}, but planting has since risen by 20 % or more, so they must be about 5."
    return True, f"{apart}."


def forestry(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    try:
        rates = rates_of(scope, inputs)
    except InputError:
        yield tested(
            "The forestry rate",
            RATE,
            scope.page(Forestry).rate.similar_area,
            lambda: (bool(rates_of(scope, inputs)), ""),
        )
        return
    for rate in rates:
        section = rate.period.section
        yield tested("Size of the forestry stratum", RATE, section.similar_area, _twenty_times, rate, scope, inputs)
        yield tested("Dates of the land cover", RATE, section.current.day, _dates, rate.period, scope)
    for renewal in renewals_of(scope):
        yield from (
            replace(each, message=f"{renewal.location.trail[-1]}. {each.message}")
            for each in affirmed_checks(renewal, scope)
        )


def _alternatives(page: Scenario) -> Tested:
    for entry in (page.as_grassland, page.without_cdm, page.at_the_usual_rate):
        entry.require()
    return True, "All three of the alternatives that the methodology requires are considered."


def _no_regeneration(page: Scenario, scope: Scope) -> Tested:
    route = page.no_regeneration_by.require()
    if route is NoRegeneration.NONE_NEARBY:
        share = page.regenerated_pct.require()
        return (
            share <= 5,
            f"{display(share)} % of the naturally regenerated land has become forest, against 5 % allowed.",
        )
    if route is NoRegeneration.NONE_ON_SITE:
        treed = (each for each in strata_of(scope) if "trees" in each.plants)
        if against := [name_of(each) for each in treed if each.rise("trees") is None or each.is_rising("trees")]:
            return (
                False,
                f"Tree cover rises by over 0.5 points a year, or has no ten-year record, in: {some_of(against)}.",
            )
    return True, f"{route.label}."


def _rate_found(scope: Scope, inputs: Inputs) -> Tested:
    return True, f"It is {display(rates_of(scope, inputs)[0].pfr.value)} of the stratum a year."


def baseline_selection(scope: Scope, inputs: Inputs) -> list[Check]:
    page = scope.page(Scenario)
    steps = [
        tested("The alternatives", step(1), page.as_grassland, _alternatives, page),
        tested("Evidence against regeneration", step(2), page.no_regeneration_by, _no_regeneration, page, scope),
        tested(
            "The non-CDM forestry rate", step(3), scope.page(Forestry).rate.similar_area, _rate_found, scope, inputs
        ),
        *affirmed_checks(page, scope),
    ]
    verdicts = {each.verdict for each in steps}
    is_shown = False if Verdict.FAILED in verdicts else None if Verdict.WARNING in verdicts else True
    why = {True: "Steps 1 to 5 lead to it.", False: "An earlier step fails.", None: "An earlier step is still open."}[
        is_shown
    ]
    return [
        *sorted(steps, key=lambda each: each.clause.clause),
        condition("Baseline approach 22(c)", is_shown, why, step(6), page.most_plausible_by),
    ]


def _investment(scope: Scope, inputs: Inputs) -> Tested:
    npv = without_credits(scope, inputs).npv.value
    page = scope.page(Additionality)
    return (
        npv < -0.005,
        f"Without credits, its net present value at {page.benchmark_pct.text} % is {display(npv, 0)} "
        f"{page.currency.text}".strip()
        + ".",
    )


def _barriers(page: Additionality) -> Tested:
    for each in page.barriers.require():
        each.how.require()
    return True, f"It faces: {some_of(each.location.trail[-1] for each in page.barriers)}."


def _faster(scope: Scope, inputs: Inputs) -> Tested:
    anyway = rates_of(scope, inputs)[0].pfr.value * project_area(scope, inputs).value
    planned = planted_area(scope, inputs).value / scope.page(Description).duration_years.require()
    return anyway < planned * (
        1 - _NOISE
    ), f"The project plants {display(planned, 2)} ha a year, against {display(anyway, 2)} at the non-CDM rate."


def additionality(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    page = scope.page(Additionality)
    if page.analysis.value is None:
        yield condition("Investment or barriers", None, "No analysis has been chosen.", ADDITIONALITY, page.analysis)
    if not page.flows.hidden:
        investment = tested("Investment analysis", ADDITIONALITY, page.flows, _investment, scope, inputs)
        # Where it does not show additionality, the barriers still can.
        is_spare = investment.verdict is Verdict.FAILED and not page.barriers.hidden
        yield (
            Check(
                Verdict.WARNING,
                f"{investment.message} Additionality rests on the barriers.",
                ADDITIONALITY,
                investment.location,
            )
            if is_spare
            else investment
        )
    if not page.barriers.hidden:
        yield tested("Barrier analysis", ADDITIONALITY, page.barriers, _barriers, page)
    yield from affirmed_checks(page, scope)
    yield tested("Faster than the non-CDM rate", ADDITIONALITY, scope.page(Planting).plantings, _faster, scope, inputs)
