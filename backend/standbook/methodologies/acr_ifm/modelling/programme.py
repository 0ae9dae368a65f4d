"""The baseline's linear programme (C1): building it, solving it, and checking a stored solution."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from standbook.forest.conversions import M3_PER_CUBIC_FOOT
from standbook.forest.growth.forest import Floats, Forest, some_of
from standbook.forest.scheduling import proof, stored
from standbook.forest.scheduling.economics import Case, Economics, Worth, worth_of
from standbook.forest.scheduling.model import Model, Rules
from standbook.forest.scheduling.proof import Solution
from standbook.methodologies.acr_ifm.modelling.forest import forest_of
from standbook.methodologies.acr_ifm.pages.finance import Prices, SoldBy
from standbook.methodologies.acr_ifm.pages.growth import Growth
from standbook.methodologies.acr_ifm.pages.products import Product
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline, is_optimised
from standbook.methodologies.acr_ifm.pages.stands import Limits
from standbook.methodologies.acr_ifm.pages.strata import strata_names
from standbook.quantifying import (
    AREA,
    COST_PER_AREA,
    COST_PER_VOLUME,
    VOLUME,
    Inputs,
    Measure,
    Progress,
    Scope,
    Task,
    filled,
    is_withheld,
    needed,
)
from standbook.questions import InputError, Number

SOLUTION_FILE = "harvest-schedule.json"
AS_GIVEN = Case()

_M3_IN = {SoldBy.CUBIC_METRE: 1, SoldBy.CUBIC_FOOT: M3_PER_CUBIC_FOOT}
_model = lru_cache(maxsize=2)(Model)
_worth = lru_cache(maxsize=2)(worth_of)


def model_of(scope: Scope) -> Model:
    page = scope.sound(Limits)

    def amount(entry: Number, measure: Measure | None = None) -> float | None:
        return None if entry.value is None else entry.value * (measure.factor(page) if measure else 0.01)

    rules = Rules(
        scope.sound(Growth).period_years.require(),
        0 if page.limited_pct.hidden else page.limited_pct.require() / 100,
        amount(page.largest_cut, VOLUME),
        amount(page.smallest_cut, VOLUME),
        amount(page.largest_clearing, AREA),
        *map(amount, (page.rise_pct, page.fall_pct, page.ending_pct)),
    )
    return _model(forest_of(scope, for_prices=True), rules)


def economics_of(scope: Scope, forest: Forest) -> Economics:
    page, strata = scope.sound(Prices), strata_names(scope)
    table = page.products
    rows = filled(page.products, "product")
    is_cut = forest.cuts.volume_m3 @ forest.product_shares > 0
    by_product = dict.fromkeys(Product, (0.0, 0.0))
    for row, product in enumerate(rows):
        m3 = _M3_IN.get(needed(table, row, "per")) or needed(table, row, "solid") * VOLUME.factor(page)
        by_product[product] = needed(table, row, "price") / m3, needed(table, row, "logging") / m3
    if unpriced := [each for each, is_needed in zip(Product, is_cut, strict=True) if is_needed and each not in rows]:
        raise InputError([table.missing(f"Add a row for {unpriced[0].label.lower()}, which the stands yield.")])
    prices, logging = zip(*by_product.values(), strict=True)
    terrain = [(0.0, 0.0)] * len(strata.names)
    for row in range(len(page.terrain.rows)):
        terrain[strata.place_of(page.terrain, row, "stratum")] = (
            needed(page.terrain, row, "logging") * COST_PER_VOLUME.factor(page),
            needed(page.terrain, row, "roading") * COST_PER_AREA.factor(page),
        )
    roading, reforestation, treatment, carrying = (
        each.require() * COST_PER_AREA.factor(page)
        for each in (page.roading, page.reforestation, page.treatment, page.carrying)
    )
    return Economics(prices, logging, roading, reforestation, treatment, carrying, tuple(terrain))


def cases_of(scope: Scope) -> list[Case]:
    page = scope.sound(Baseline)
    prices = page.prices_range_pct.require()
    costs = page.costs_range_pct.require()
    moves = ((-1, 0), (1, 0), (0, 1), (0, -1), (-1, 1), (1, -1))
    return [AS_GIVEN, *(Case(prices * up, costs * dearer) for up, dearer in moves)]


def values_of(model: Model, worth: Worth, case: Case) -> Floats:
    return worth.net(case) * model.forest.area_ha


ASSUMES_REGROWTH = (
    "The stored schedule is the best only if one clear-cut repeats for ever, with no regrowth to show it."
)


@dataclass(frozen=True)
class Optimum:
    model: Model
    worth: Worth | None
    """None in a public copy, where the prices are withheld. Then only feasibility has been checked."""
    solutions: dict[Case, Solution]
    assumes_regrowth: bool = False
    """Whether it is the best only if every clearing repeats in full, as Standbook 0.1.0 valued them."""


class _DueError(ValueError):
    """The stored solution does not answer the present inputs."""


def _checked(scope: Scope) -> Optimum:
    model, cases = model_of(scope), cases_of(scope)
    sha256 = scope.project.stored.files.get(SOLUTION_FILE)
    worth = None if sha256 and is_withheld(scope, Prices) else _worth(model.forest, economics_of(scope, model.forest))
    if sha256 is None:
        raise _DueError("The harvest schedule has not been optimised yet.")
    try:
        solutions = stored.from_bytes(model, scope.project.field_data.content(SOLUTION_FILE, sha256))
    except ValueError as error:
        raise _DueError(f"The stored schedule cannot be used. {error}") from None
    if list(solutions) != cases:
        raise _DueError("The stored schedule was tested over another range of prices and costs.")
    for shares, _ in solutions.values():
        if broken := proof.broken_by(model, shares):
            raise _DueError(f"The stored schedule breaks the present constraints: {some_of(broken)}.")
    if worth is None or _are_best(model, worth, solutions):
        return Optimum(model, worth, solutions)
    if _are_best(model, worth_of(replace(model.forest, regrown=None), economics_of(scope, model.forest)), solutions):
        return Optimum(model, worth, solutions, assumes_regrowth=True)
    raise _DueError("The stored schedule is not shown to be the best for the present stands, prices and limits.")


def _are_best(model: Model, worth: Worth, solutions: dict[Case, Solution]) -> bool:
    no_prices = np.zeros(len(model.limits))
    return all(
        proof.is_best(model, values_of(model, worth, case), shares, no_prices if prices is None else prices)
        for case, (shares, prices) in solutions.items()
    )


def optimum_of(scope: Scope) -> Optimum:
    try:
        return _checked(scope)
    except _DueError as error:
        advice = "Optimise it at this step, or with “standbook optimise”."
        raise InputError([scope.page(Baseline).schedule.missing(f"{error} {advice}")]) from None


def _why_due(scope: Scope) -> str:
    try:
        return ASSUMES_REGROWTH if _checked(scope).assumes_regrowth else ""
    except _DueError as error:
        return str(error)


def _optimise(scope: Scope, progress: Progress) -> bytes:
    from standbook.forest.scheduling.solver import Programme, SchedulingError  # Checking a solution needs no solver.

    model = model_of(scope)
    cases = cases_of(scope)
    solutions = {}
    worth = _worth(model.forest, economics_of(scope, model.forest))
    try:
        programme = Programme(model)
        for number, case in enumerate(cases):
            stage = f"Solving with other prices and costs, {number} of {len(cases) - 1}" if number else "Solving"
            progress(5 + 90 * number // len(cases), stage)
            values = values_of(model, worth, case)
            shares, prices = solutions[case] = programme.solve(values)
            if prices is None or proof.broken_by(model, shares) or not proof.is_best(model, values, shares, prices):
                raise SchedulingError(
                    "The solver's schedule failed its check. Look for an area or a limit in the wrong unit."
                )
    except SchedulingError as error:
        raise InputError([scope.page(Baseline).schedule.error(str(error))]) from None
    return stored.to_bytes(model, solutions)


def as_mps(scope: Scope, inputs: Inputs) -> bytes:
    from standbook.forest.scheduling.solver import Programme

    model = model_of(scope)
    worth = _worth(model.forest, economics_of(scope, model.forest))
    return Programme(model, scaled=False).as_mps(values_of(model, worth, AS_GIVEN))


OPTIMISE = Task(
    action="Optimise the schedule",
    file=lambda scope: SOLUTION_FILE,
    applies=lambda scope: is_optimised(None, scope),
    why_due=_why_due,
    perform=_optimise,
    in_public=stored.without_prices,
)
