"""Whether each cohort has the land that it claims, and its planting units and plots lie where they have to."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np

from standbook.figures import Citation, display
from standbook.forest.benchmark.index import Floats
from standbook.forest.census import PlantingUnits
from standbook.forest.inventory.findings import some_of
from standbook.forest.land.geometry import tract_of_each
from standbook.methodologies.vm0047.calculation.matches import matched
from standbook.methodologies.vm0047.pages.cohort_pages import Benchmark, Census, Marking, planting_units
from standbook.methodologies.vm0047.pages.cohorts import (
    Cohort,
    Cohorts,
    cohorts_of,
    enrolled_in,
    mapped_land_of,
    register,
    scope_of,
    unclaimed,
)
from standbook.methodologies.vm0047.pages.imagery import GivenAs
from standbook.methodologies.vm0047.standard import BENCHMARK, GROUPING, PARAMETERS, VCS, VM0047
from standbook.monitoring import AREA_TOLERANCE, parcel_layer, parcels_of, shown
from standbook.quantifying import Check, Scope, Verdict, condition
from standbook.questions import InputError, in_words

MOST_PER_HECTARE, BUFFER_M = 50, 10
# A round hectare about one tree of an even planting holds up to this many, where a square one holds 50.
_MOST_IN_A_ROUND_HECTARE = 64
_MOST_SHARED = 0.05
_DENSITY, _APART = VM0047.section("4.3(3)"), VM0047.section("5.2")


def of_cohort(cohort: Cohort, scope: Scope, checks: Iterable[Check]) -> Iterator[Check]:
    """Among several cohorts, each check bears its own one's name."""
    for each in checks:
        if len(cohorts_of(scope)) == 1:
            yield each
        elif each.condition:
            yield replace(each, condition=f"{each.condition}, {cohort.title}")
        else:
            yield replace(each, message=f"{cohort.title}: {each.message}")


def _own_land(cohort: Cohort, scope: Scope) -> Iterator[Check]:
    if (enrolled := enrolled_in(cohort, scope)) is None:
        return
    held = sum(each.parcel.area_ha for each in enrolled)
    if cohort.area_ha.require() > held * (1 + AREA_TOLERANCE):
        message = (
            f"Its parcels have {display(held, 2)} ha, but {cohort.area_ha.text} ha are quantified. Clear its area, "
            "so that it follows them."
        )
        yield Check(Verdict.FAILED, message, GROUPING, cohort.area_ha.location, is_beyond_boundary=True)
    if enrolled and (first := min(each.start for each in enrolled)) != cohort.start_date.require():
        message = f"Its first parcel starts on {in_words(first)}. Give the cohort that start date."
        yield Check(Verdict.FAILED, message, GROUPING, cohort.start_date.location)


def shared_land(scope: Scope) -> Iterator[Check]:
    page, parcels = scope.page(Cohorts), parcels_of(scope)
    if left := unclaimed(scope):
        message = (
            f"These parcels are in no cohort, and earn nothing: {some_of([each.parcel.name for each in left])}. Add "
            "their year's cohort."
        )
        yield Check(Verdict.WARNING, message, GROUPING, page.cohorts.location)
    if (layer := parcel_layer(scope)) is None:
        message = "Verra needs each parcel's boundary as KML. Give the parcels as a GIS file under “Land”."
        yield Check(Verdict.WARNING, message, VCS.section("3.11.2"), page.cohorts.location)
        return
    if shared := [
        each
        for each in layer.overlaps(parcels)
        if each.hectares > _MOST_SHARED * min(each.one.area_ha, each.other.area_ha)
    ]:
        more = f" {len(shared) - 1:,} more pairs overlap too." * (len(shared) > 1)
        yield Check(Verdict.FAILED, f"{shared[0]}{more} No land may be counted twice.", GROUPING, page.cohorts.location)
    if register(scope) is None and len(cohorts_of(scope)) > 1:
        is_mixed = len({each.is_census for each in cohorts_of(scope)}) > 1
        message = (
            "It is not said which parcels belong to which cohort, so their land cannot be kept apart. Give each "
            "parcel's start date."
        )
        yield Check(Verdict.FAILED if is_mixed else Verdict.WARNING, message, GROUPING, page.dates_from.location)


def are_outside(cohort: Cohort, scope: Scope, positions: Floats) -> np.ndarray:
    """None is, where the cohort's land is not mapped."""
    land = mapped_land_of(cohort, scope)
    return tract_of_each(land, positions) < 0 if land else np.zeros(len(positions), bool)


def _plots_in_place(cohort: Cohort, scope: Scope) -> Iterator[Check]:
    """Of a table, since Standbook itself places those of rasters."""
    own = scope_of(cohort, scope)
    answer = own.page(Benchmark).imagery.given_as
    if shown(answer) is not GivenAs.TABLE:
        return
    sets = matched(own)
    if sets.positions is None:
        message = (
            "The table gives no positions, so the 100 km rule is not checked. The project description has to list "
            "every plot's place."
        )
        yield Check(Verdict.WARNING, message, BENCHMARK, answer.location)
    elif mapped_land_of(cohort, scope):
        names = np.array(sets.names)
        is_outside = are_outside(cohort, scope, np.reshape(sets.positions, (-1, 2))).reshape(names.shape)
        for wrong, what in (
            (names[:, 0][is_outside[:, 0]], "project plots lie outside"),
            (names[:, 1:][~is_outside[:, 1:]], "controls lie on"),
        ):
            if len(wrong):
                yield Check(
                    Verdict.FAILED,
                    f"These {what} the cohort's land: {some_of(wrong.tolist())}.",
                    BENCHMARK,
                    answer.location,
                )


def _density(cohort: Cohort, scope: Scope, page: Census, units: PlantingUnits | None) -> tuple[bool, str]:
    mean = page.units.require() / cohort.area_ha.require()
    said, limit = f"There are {display(mean, 1)} planting units on a hectare", f"The limit is {MOST_PER_HECTARE}."
    if mean > MOST_PER_HECTARE * (1 + 1e-9) or units is None:
        return mean <= MOST_PER_HECTARE * (1 + 1e-9), f"{said}. {limit}"
    if land := mapped_land_of(cohort, scope):
        counts = np.bincount(tract_of_each(land, units.positions) + 1, minlength=len(land) + 1)[1:]
        allowed = np.array([each.area_ha for each in land]) * MOST_PER_HECTARE * (1 + AREA_TOLERANCE)
        if crowded := [
            f"{land[at].name} ({counts[at]:,} on {display(land[at].area_ha, 2)} ha)"
            for at in np.flatnonzero(counts > allowed)
        ]:
            return False, f"These parcels have over {MOST_PER_HECTARE} on a hectare: {some_of(crowded)}."
    name, most = units.densest
    return most <= _MOST_IN_A_ROUND_HECTARE, f"{said}, and {most:,} in the fullest round hectare, about {name}. {limit}"


def _listed(cohort: Cohort, scope: Scope, page: Census, units: PlantingUnits) -> Iterator[Check]:
    def failure(message: str, places: np.ndarray, clause: Citation = PARAMETERS) -> Iterator[Check]:
        if len(places):
            yield Check(Verdict.FAILED, f"{message}: {some_of(units.named(places))}.", clause, page.file.location)

    yield from (Check(Verdict.WARNING, each, PARAMETERS, page.file.location) for each in units.notices)
    if page.units.require() > units.frame.height:
        message = f"{page.units.require():,} planting units are quantified, but {units.frame.height:,} are listed."
        yield Check(Verdict.FAILED, message, PARAMETERS, page.units.location)
    year = cohort.start_date.require().year
    yield from failure(
        f"These units were planted before the cohort's start in {year}", np.flatnonzero(units.frame["year"] < year)
    )
    yield from failure(
        "These units lie outside the cohort's land", np.flatnonzero(are_outside(cohort, scope, units.positions))
    )
    least = shown(page.accuracy_m) if page.marking.value is Marking.GPS else 0.01
    what = (
        f"closer than the GPS's {page.accuracy_m.text} m"
        if page.marking.value is Marking.GPS
        else "in the same place as another"
    )
    yield from failure(
        f"These units stand {what}", np.flatnonzero(units.spacing_m < (least or 0)), VM0047.section("4.3(6)")
    )
    by_area = [parcel for each in cohorts_of(scope) if not each.is_census for parcel in mapped_land_of(each, scope)]
    if by_area:
        yield from failure(
            f"These units are within {BUFFER_M} m of land that is quantified by area",
            units.near_land(by_area, BUFFER_M),
            _APART,
        )
    if land := mapped_land_of(cohort, scope):
        near = units.near_another(tract_of_each(land, units.positions), 2 * BUFFER_M)
        yield from failure(f"The {BUFFER_M} m buffers of these units overlap those of another parcel's", near, _APART)


def census_checks(cohort: Cohort, scope: Scope) -> Iterator[Check]:
    page, units = scope_of(cohort, scope).page(Census), None
    try:
        units = planting_units(page, scope) if page.file.value else None
    except InputError as error:
        yield Check(Verdict.FAILED, error.problems[0].message, PARAMETERS, page.file.location)
    is_met, why = _density(cohort, scope, page, units)
    yield condition(
        f"At most {MOST_PER_HECTARE} on a hectare", is_met if units or not is_met else None, why, _DENSITY, page.file
    )
    if units:
        yield from _listed(cohort, scope, page, units)


def _censuses_apart(scope: Scope) -> Iterator[Check]:
    lists = []
    for cohort in (each for each in cohorts_of(scope) if each.is_census):
        with suppress(InputError):
            page = scope_of(cohort, scope).page(Census)
            lists.append((cohort, page, planting_units(page, scope)))
    for (one, _, earlier), (other, page, later) in combinations(lists, 2):
        if len(near := later.near(earlier, 2 * BUFFER_M)):
            message = (
                f"The {BUFFER_M} m buffers of these units of {other.title} overlap those of {one.title}: "
                f"{some_of(later.named(near))}."
            )
            yield Check(Verdict.FAILED, message, _APART, page.file.location)


def all_checks(scope: Scope) -> Iterator[Check]:
    try:
        yield from shared_land(scope)
        for cohort in cohorts_of(scope):
            own = census_checks(cohort, scope) if cohort.is_census else _plots_in_place(cohort, scope)
            yield from of_cohort(cohort, scope, [*_own_land(cohort, scope), *own])
        yield from _censuses_apart(scope)
    except InputError as error:
        problem = error.problems[0]
        yield Check(
            Verdict.FAILED, f"The cohorts' land cannot be checked. {problem.message}", GROUPING, problem.location
        )
