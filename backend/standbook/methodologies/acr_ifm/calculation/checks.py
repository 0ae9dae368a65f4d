"""Tests of the baseline and of the model behind it."""

from collections.abc import Iterator
from contextlib import suppress

import polars as pl

from standbook.figures import display, plain
from standbook.forest.growth.forest import some_of
from standbook.forest.scheduling import proof
from standbook.methodologies.acr_ifm.calculation.plan import (
    baseline_of,
    baseline_schedule,
    case_name,
    optimum,
    over_the_range,
    plan_of,
)
from standbook.methodologies.acr_ifm.calculation.projection import PROJECTED, added, project_area
from standbook.methodologies.acr_ifm.modelling.allocation import schedule_of
from standbook.methodologies.acr_ifm.modelling.forest import forest_of, start_year
from standbook.methodologies.acr_ifm.modelling.programme import ASSUMES_REGROWTH, model_of
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.growth import Growth, is_fvs, is_modelled
from standbook.methodologies.acr_ifm.pages.owners import Owners
from standbook.methodologies.acr_ifm.pages.prescriptions import runs_of
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline, Scenario
from standbook.methodologies.acr_ifm.pages.stands import Stands
from standbook.methodologies.acr_ifm.standard import ACR, CARBON_FRACTION, CREDITING_YEARS, DISCOUNT_PCT
from standbook.monitoring import area_checks, baseline_fall_checks
from standbook.quantifying import AREA, Check, Inputs, Scope, Verdict
from standbook.questions import InputError

_C1, _B2 = ACR.section("C1"), ACR.section("B2")
_CANNOT_TELL = (
    "This test cannot tell tonnes an acre from short tons an acre, which differ by 10 %: see the run's CarbCalc keyword"
)
# US timber lies well inside these, and a hectare taken for an acre moves it by a factor of 2.2 or more.
_LIKELY_DENSITIES = (0.25, 0.85)


def output_checks(scope: Scope) -> Iterator[Check]:
    """Of FVS output."""
    section = scope.page(Growth).fvs
    output, _ = runs_of(scope)
    yield from (Check(Verdict.WARNING, each, PROJECTED, section.file.location) for each in output.notices)
    carbon, volume = (
        output.rows.filter(pl.col("cut_m3") > 0, pl.col("merch_removed") > 0)
        .select("merch_removed", "cut_m3")
        .sum()
        .row(0)
    )
    if volume and section.unit.value:
        density = carbon * section.unit.value.to_tc_ha / CARBON_FRACTION / volume
        is_likely = _LIKELY_DENSITIES[0] <= density <= _LIKELY_DENSITIES[1]
        verdict = f"which is likely. {_CANNOT_TELL}" if is_likely else "which is unlikely. Check the unit"
        message = (
            f"In {section.unit.text}, the harvests' carbon and volume imply wood of {display(density, 2)} t/m³, "
            f"{verdict}."
        )
        yield Check(Verdict.PASSED if is_likely else Verdict.FAILED, message, PROJECTED, section.unit.location)
    if (start := scope.page(Description).start_date.value) and abs(start_year(scope) - start.year) > 1:
        message = f"The project starts in {start.year}, but is given the output's stands of {start_year(scope)}."
        yield Check(Verdict.WARNING, message, PROJECTED, section.start_year.location)


def stand_checks(scope: Scope) -> Iterator[Check]:
    if is_fvs(None, scope):
        listed = {each.name for each in forest_of(scope).stands}
        if unused := [each.stand for each in runs_of(scope)[1] if each.stand not in listed]:
            message = f"These stands of the output are not listed, and so are left out: {some_of(unused)}."
            yield Check(Verdict.WARNING, message, PROJECTED, scope.page(Stands).stands.location)
        yield from _regrowth_checks(scope)


def _regrowth_checks(scope: Scope) -> Iterator[Check]:
    forest = forest_of(scope)
    if forest.regrown is not None and (is_short := forest.regrown < 1).any():
        message = (
            f"Runs under {some_of(forest.prescriptions[each] for each in forest.prescription[is_short])} have one "
            f"clear-cut, and do not regrow fast enough to repeat it every {forest.horizon} years. Later rotations are "
            "valued only at the regrowth shown. Run FVS through a second rotation to value them in full."
        )
        yield Check(Verdict.WARNING, message, _C1, scope.page(Growth).fvs.file.location)


def ownership_checks(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    area = project_area(scope, inputs.as_stated)
    owners = scope.page(Owners).owners
    with suppress(InputError):
        owned = sum(each.area.require() * AREA.factor(each) for each in owners.require())
        yield from area_checks(scope, "owners' areas", owned, area, _B2, owners.location)


def baseline_checks(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    page = scope.page(Baseline)
    found = optimum(scope, inputs)
    baseline = baseline_of(scope, inputs)
    removed = added([*baseline.projection.harvests.values(), baseline.projection.burned])
    yield from baseline_fall_checks(baseline.stock, removed, page.fall_cause)
    if found is None:
        message = "The harvest schedule was made elsewhere, so Standbook has not shown it to have the highest NPV."
        yield Check(Verdict.WARNING, message, _C1, page.how_found.location)
        if is_modelled(page, scope) and (
            broken := proof.broken_by(model_of(scope), baseline_schedule(scope, inputs).shares)
        ):
            yield Check(
                Verdict.FAILED, f"The supplied schedule breaks: {some_of(broken)}.", _C1, page.allocation.location
            )
    elif found.assumes_regrowth:
        yield Check(Verdict.FAILED, f"{ASSUMES_REGROWTH} Optimise it again.", _C1, page.schedule.location)
    elif found.worth is None:
        message = "The schedule keeps every constraint. The prices are withheld, so its NPV cannot be checked here."
        yield Check(Verdict.WARNING, message, _C1, page.schedule.location)
    else:
        message = f"The stored schedule keeps every constraint, and no other has a higher NPV at {DISCOUNT_PCT} %."
        yield Check(Verdict.PASSED, message, _C1, page.schedule.location)


def project_checks(scope: Scope) -> Iterator[Check]:
    page = scope.page(Scenario)
    if is_modelled(page, scope):
        model = model_of(scope)
        broken = proof.broken_by(model, schedule_of(model.forest, page.allocation).shares)
        if unlawful := [each for each in broken if each.startswith(tuple(zone.name for zone in model.zones))]:
            message = f"The project cuts where it may not: {some_of(unlawful)}."
            yield Check(Verdict.FAILED, message, _C1, page.allocation.location)


def range_checks(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    as_given = plan_of(scope, inputs).against.to_date[CREDITING_YEARS]
    limit = scope.page(Baseline).tolerance_pct
    if as_given <= 0 or not (cases := over_the_range(scope, inputs)):
        return
    worst = min(cases, key=lambda case: cases[case].to_date[CREDITING_YEARS])
    fall = 100 * (1 - cases[worst].to_date[CREDITING_YEARS] / as_given)
    is_plausible = fall <= limit.require()
    message = (
        f"Over the range of prices and costs, the tonnes fall by {display(fall, 1)} % at most "
        f"({case_name(worst).lower()}), "
        f"{'within' if is_plausible else 'more than'} the {plain(limit.require())} % accepted."
        if fall >= 0.05
        else "No prices or costs in the range give a baseline that earns fewer tonnes."
    )
    yield Check(Verdict.PASSED if is_plausible else Verdict.WARNING, message, _C1, limit.location)
