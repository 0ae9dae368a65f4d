"""Whether the land that is credited is the land that is held and sampled."""

from collections.abc import Iterator
from dataclasses import replace

from standbook.figures.citation import Citation
from standbook.figures.figure import Figure
from standbook.forest.growth.forest import some_of
from standbook.forest.land.geometry import hectares_outside
from standbook.forest.land.tract import are_mapped
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.citations import LIKE_WITH_LIKE
from standbook.monitoring.evidence.wording import at_stake
from standbook.monitoring.measuring import Measurement
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.monitoring.pages.land import Land, Tracts, parcels_of, strata_of
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.pages.measures import area_in_words
from standbook.quantifying.project import Scope
from standbook.questions.problems import InputError, Location

AREA_TOLERANCE = 0.005
"""Two maps of the same land may differ by this share."""


def land_warnings(scope: Scope, section: Tracts, *, may_be_a_part: bool = False) -> list[str]:
    """An inventory may be of one activity, or from before land was added. Its area is held against its own land."""
    tracts = section.tracts(scope)
    parcels = parcels_of(scope)
    is_mapped = are_mapped(tracts)
    found = [*section.read(scope).notices, *section.read(scope).overlap_notices(tracts)] if is_mapped else []
    if not (section.is_strata and parcels):
        return found
    own, whole = (sum(each.area_ha for each in some) for some in (tracts, parcels))
    if (own - whole if may_be_a_part else abs(own - whole)) > AREA_TOLERANCE * whole:
        found.append(
            f"The strata add up to {area_in_words(own, scope)}, but the parcels to {area_in_words(whole, scope)}."
        )
    if is_mapped and are_mapped(parcels):
        for inner, outer, what in (
            (tracts, parcels, "of the strata lie outside the parcels"),
            (parcels, tracts, "of the parcels are in no stratum"),
        )[: 1 if may_be_a_part else 2]:
            if (hectares := hectares_outside(inner, outer)) > AREA_TOLERANCE * whole:
                found.append(f"{area_in_words(hectares, scope)} {what}.")
    return found


def position_warnings(found: Measurement) -> list[str]:
    names = [found.stocks.sample.plots.names[place] for place in found.plots_outside]
    where = "their stratum" if are_mapped(found.strata) else "the parcels"
    return [f"{len(names):,} of the plots of {found.name} lie outside {where}: {some_of(names)}."] if names else []


def coverage_checks(found: Measurement, area: Figure, clause: Citation) -> Iterator[Check]:
    where = found.scope.page(InventoryFiles).stratification
    covered = found.stocks.sample.area.value
    if abs(covered - area.value) > AREA_TOLERANCE * area.value:
        message = (
            f"The strata of {found.name} cover {area_in_words(covered, found.scope)}, but the project has "
            f"{area_in_words(area.value, found.scope)}. Their mean was applied to the project's area."
        )
        yield Check(Verdict.FAILED, message, clause, where.location)
    yield from position_checks(found, clause)


def position_checks(found: Measurement, clause: Citation) -> Iterator[Check]:
    where = found.scope.page(InventoryFiles).stratification
    land = (
        land_warnings(found.scope, strata_of(found.scope, where.require()), may_be_a_part=True) if found.strata else []
    )
    yield from (Check(Verdict.WARNING, message, clause, where.location) for message in land)
    for message in position_warnings(found):
        # A few can be a receiver's error. If most are outside, the sample is of other land.
        if 2 * len(found.plots_outside) > len(found.stocks.sample.plots):
            advice = "Correct their positions or the map, or measure plots on the project's own land."
            yield Check(Verdict.FAILED, f"{message} {advice}", clause, where.location)
        else:
            yield Check(Verdict.WARNING, message, clause, where.location)


def area_checks(
    scope: Scope, what: str, hectares: float, area: Figure, clause: Citation, where: Location
) -> Iterator[Check]:
    """Land that is held but not quantified, such as a road, earns nothing. More cannot be quantified than is held."""
    if abs(hectares - area.value) > AREA_TOLERANCE * area.value:
        held, quantified = (area_in_words(each, scope) for each in (hectares, area.value))
        message = f"The {what} add up to {held}, but {quantified} are quantified."
        yield Check(Verdict.FAILED if hectares < area.value else Verdict.WARNING, message, clause, where)


def boundary_checks(scope: Scope, area: Figure, clause: Citation) -> Iterator[Check]:
    section = scope.page(Land).parcels
    if not section.given_by.value:
        return
    try:
        parcels = section.tracts(scope)
    except InputError as error:
        message = f"The area cannot be checked against the boundary. {error.problems[0].message}"
        yield Check(Verdict.WARNING, message, clause, section.location)
        return
    is_overlapped = are_mapped(parcels) and bool(section.read(scope).overlaps(parcels))
    held = section.read(scope).area_ha if is_overlapped else sum(each.area_ha for each in parcels)
    what = "parcels, without their overlaps," if is_overlapped else "parcels"
    for check in area_checks(scope, what, held, area, clause, section.location):
        is_beyond = check.verdict is Verdict.FAILED
        advice = " Correct the area or the boundary: land beyond it cannot be credited." * is_beyond
        yield replace(check, message=check.message + advice, is_beyond_boundary=is_beyond)


def sampled_area_checks(stock: HeldStock, survey: Survey) -> Iterator[Check]:
    holding, area = stock.holding, stock.holding.area_as_stated.value
    excess = survey.area_ha - area
    if (excess if holding.is_planted_in_part else abs(excess)) > AREA_TOLERANCE * area:
        is_opening = survey is stock.opening and excess < 0
        advice = (
            "Land that was added needs its own opening stock, as an activity or a planting of its own."
            if is_opening
            else "Correct one of the two areas."
        )
        unsampled = sum(holding.carbon(pool, each).value for pool, each in survey.amounts.items()) * abs(excess) / area
        message = (
            f"The strata of {survey.name} cover {area_in_words(survey.area_ha, survey.found.scope)}, but "
            f"{holding.name} has {area_in_words(area, survey.found.scope)}. {advice}{at_stake(unsampled)}"
        )
        where = survey.found.scope.page(InventoryFiles).stratification.location
        yield Check(Verdict.FAILED, message, LIKE_WITH_LIKE, where)
