"""Ties both scenarios to the inventory, whose mean is their opening stock (D3)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from standbook.figures import T_C, Figure, Modelled, Name, at, display, leaf, maximum, named
from standbook.forest.growth.forest import YEARS_BEFORE
from standbook.methodologies.acr_ifm.calculation.inventory import Cruise, method_checks, opening_cruise
from standbook.methodologies.acr_ifm.calculation.projection import (
    PROJECTED,
    Projection,
    from_schedule,
    from_totals,
    project_area,
)
from standbook.methodologies.acr_ifm.modelling.allocation import schedule_of
from standbook.methodologies.acr_ifm.modelling.forest import forest_of
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.growth import Growth, is_totals
from standbook.methodologies.acr_ifm.pages.scenarios import Scenario
from standbook.methodologies.acr_ifm.pages.strata import Opening
from standbook.methodologies.acr_ifm.standard import ACR, numbered
from standbook.monitoring import A_YEAR, coverage_checks, visit_of
from standbook.quantifying import Check, Inputs, Scope, Verdict, once
from standbook.questions import InputError

_OPENING = ACR.section("D3")


@dataclass(frozen=True)
class Comparison:
    measured: Figure
    modelled: Figure


@dataclass(frozen=True)
class Tie:
    cruise: Cruise
    year: int
    """Of the project, in which the inventory was made."""
    is_reached: bool
    """Whether the model covers that year. If not, it is compared at the start."""
    live: Comparison
    dead: Comparison | None
    ratio: Figure


@once
def as_modelled(scope: Scope, inputs: Inputs) -> Projection:
    """The project scenario."""
    page = scope.sound(Scenario)
    scope.sound(Growth).source.require()
    if is_totals(page, scope):
        return from_totals(scope, inputs, page, "Project")
    return from_schedule(scope, inputs, page, schedule_of(forest_of(scope), page.allocation), "Project")


def _in_year(scope: Scope, projection: Projection, pool: str, year: int) -> Figure | None:
    stock: Figure = getattr(projection, pool)
    label = f"{stock.title.label}, modelled for the inventory's year"
    if year in stock.labels:
        return named(at(stock, year), label, "C_model", PROJECTED)
    if projection.schedule is None or not 0 < -year <= YEARS_BEFORE:
        return None
    forest = projection.schedule.forest
    tonnes = float(getattr(forest.before, pool)[:, -year - 1] @ forest.of_stands("area_ha"))
    origin = Modelled(scope.sheet(Growth).key, f"All stands, {-year} years before the start.")
    return None if np.isnan(tonnes) else leaf(tonnes, None, T_C, Name(label, "C_model", PROJECTED), origin)


@once
def tie_of(scope: Scope, inputs: Inputs) -> Tie | None:
    if (cruise := opening_cruise(scope, inputs)) is None:
        return None
    projection = as_modelled(scope, inputs)
    area = project_area(scope, inputs)
    days = (visit_of(cruise.found.scope).measured_on.require() - scope.sound(Description).start_date.require()).days
    year = round(days / 365.25)
    is_reached = _in_year(scope, projection, "live", year) is not None
    compared = {}
    for pool, stock, clause in (("live", cruise.live, numbered(10)), ("dead", cruise.dead, numbered(11, 14))):
        if stock and (modelled := _in_year(scope, projection, pool, year if is_reached else 0)):
            label = f"{getattr(projection, pool).title.label}, in the inventory"
            compared[pool] = Comparison(named(stock.mean * area, label, "C_inventory", clause), modelled)
    live = compared["live"]
    if not live.modelled.value:
        raise InputError(
            [scope.page(Opening).inventory.error("The model opens with no live trees, so it cannot be tied to this.")]
        )
    ratio = named(live.measured / live.modelled, "Inventory ÷ model", "k", _OPENING, ("Live trees",))
    return Tie(cruise, year, is_reached, live, compared.get("dead"), ratio)


def tied(projection: Projection, tie: Tie | None) -> Projection:
    """Live trees, and what is cut from them, are scaled. Dead wood is shifted, since slash does not depend on it."""
    if tie is None:
        return projection

    def renamed(figure: Figure, like: Figure) -> Figure:
        name = like.title
        letter, _, suffix = name.symbol.partition("_")
        return named(figure, f"{name.label}, tied to the inventory", f"{letter}*_{suffix}", _OPENING, name.subject)

    def scaled(figure: Figure) -> Figure:
        return renamed(figure * tie.ratio, figure)

    dead = projection.dead
    return replace(
        projection,
        live=scaled(projection.live),
        dead=renamed(maximum(dead + tie.dead.measured - tie.dead.modelled, 0), dead) if dead and tie.dead else None,
        harvests={product: scaled(each) for product, each in projection.harvests.items()},
        by_stratum=[*map(scaled, projection.by_stratum)],
        burned=scaled(projection.burned),
    )


def opening_checks(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    if (tie := tie_of(scope, inputs)) is None:
        return
    where = scope.page(Opening).inventory.location
    precision = tie.cruise.live.precision
    yield from method_checks(scope)
    yield from coverage_checks(tie.cruise.found, project_area(scope, inputs.as_stated), ACR.section("C3.1.1"))
    measured = visit_of(tie.cruise.found.scope).measured_on
    early = (scope.page(Description).start_date.require() - measured.require()).days
    if not tie.is_reached and 0 < early <= A_YEAR:
        message = (
            f"The inventory is {early} days before the start, and stands for it, since the model begins then. A "
            "monitoring period can interpolate, so that growth in between is not counted as the project's."
        )
        yield Check(Verdict.WARNING, message, PROJECTED, where)
    elif not tie.is_reached:
        message = (
            f"The inventory is dated {measured.text}, {abs(tie.year)} years from the start, and the model does not "
            "cover that year. Growth in between would be counted as the project's. Run the model again so that every "
            "stand has that year and the start's, or open with an inventory within a year of the start."
        )
        yield Check(Verdict.FAILED, message, PROJECTED, where)
    apart = 100 * (tie.live.modelled.value / tie.live.measured.value - 1) if tie.live.measured.value else 100
    width = precision.half_width_pct.value if precision and precision.half_width_pct else 0
    is_within = abs(apart) <= width
    message = (
        f"The model's live stock is {display(abs(apart), 1)} % {'above' if apart > 0 else 'below'} the inventory's, "
        f"{'within' if is_within else 'outside'} its interval of ±{display(width, 1)} %. Both scenarios are scaled "
        "to the inventory."
    )
    yield Check(Verdict.PASSED if is_within else Verdict.WARNING, message, PROJECTED, where)
