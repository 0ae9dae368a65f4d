"""An inventory of a project, as carbon stocks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from standbook.figures.axis import listed
from standbook.figures.figure import Figure, constant, leaf, named
from standbook.figures.functions import of_group
from standbook.figures.origins import Entered, Name
from standbook.figures.units import ACRE, HECTARE
from standbook.forest import roots
from standbook.forest.conversions import HA_PER_ACRE
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.stocks import Factors, Stocks, carbon_stocks
from standbook.forest.land.geometry import tracts_holding
from standbook.forest.land.tract import Tract, are_mapped
from standbook.monitoring.pages.equations import Equations, Roots, confidence_of
from standbook.monitoring.pages.inventories import InventoryFiles, strata_on_the_land
from standbook.monitoring.pages.land import GivenBy, Tracts, parcels_of
from standbook.monitoring.specs import spec_of
from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.project import Scope
from standbook.quantifying.quantification import Quantification
from standbook.questions.problems import InputError, Problem, Severity


@dataclass(frozen=True)
class Measurement:
    scope: Scope
    spec: InventorySpec
    stocks: Stocks
    strata: tuple[Tract, ...]
    """In the order of the stocks' strata. Nothing where the files give them."""

    @property
    def name(self) -> str:
        return self.scope.subject[0]

    @cached_property
    def plots_outside(self) -> list[int]:
        """The places of those that lie outside their stratum, or outside the parcels where only those are mapped."""
        plots = self.stocks.inventory.plots
        land = self.strata if are_mapped(self.strata) else parcels_of(self.scope)
        if not are_mapped(land):
            return []
        positions = plots.select("longitude", "latitude").to_numpy()
        placed = np.flatnonzero(np.isfinite(positions).all(axis=1))
        tract, plot = tracts_holding(land, positions[placed])
        if land is self.strata:
            plot = plot[tract == np.array(self.stocks.sample.groups)[placed[plot]]]
        return [int(each) for each in np.delete(placed, plot)]


def areas_of(scope: Scope, section: Tracts, inputs: Inputs) -> Figure:
    tracts = section.tracts(scope)
    noun = "stratum" if section.is_strata else "parcel"
    axis = listed(noun, (each.name for each in tracts))
    label = f"Area of the {noun}"
    if section.given_by.value is GivenBy.MAP:
        place = section.file.location
        origin = Entered(
            place.page, place.path, str(place), "Its area on the WGS 84 ellipsoid.", None, section.file.text
        )
        return leaf([each.area_ha for each in tracts], axis, HECTARE, Name(label, "A"), origin)
    if section.area_column == "area_ha":
        return inputs.column(section.areas, "area_ha", "A", axis, label)
    acres = inputs.column(section.areas, "area_acres", "A_acres", axis, f"{label} in acres")
    return named(acres * constant(HA_PER_ACRE, HECTARE / ACRE), label, "A", None)


def factors_of(scope: Scope, inputs: Inputs) -> Factors:
    page = scope.sound(Equations)
    equation: roots.RootEquation | None = None
    if page.roots.value is Roots.RATIO:
        equation = inputs.number(page.root_ratio, "R").__mul__
    elif page.roots.value is Roots.EQUATION:
        equation = roots.EQUATIONS[page.root_equation.require()]
    return Factors(
        inputs.number(page.carbon_fraction, "CF"),
        lambda state: inputs.number(getattr(page, f"{state}_density"), f"D_{state}"),
        lambda: inputs.number(page.litter_fraction, "CF_litter"),
        equation,
        confidence_of(page.confidence_pct, scope),
        bool(page.finite_population.value),
    )


@once
def measure(scope: Scope, inputs: Inputs) -> Measurement:
    spec, page = spec_of(scope), scope.page(InventoryFiles)
    try:
        inventory = scope.project.field_data.inventory(spec)
    except ValueError as error:
        raise InputError([Problem(page.location, str(error), Severity.MISSING)]) from None
    strata: tuple[Tract, ...] = ()
    areas = None
    if section := strata_on_the_land(scope):
        tracts = section.tracts(scope)
        places = tuple([each.name for each in tracts].index(name) for name in inventory.strata_ha)
        strata = tuple(tracts[place] for place in places)
        areas = of_group(areas_of(scope, section, inputs), places, listed("stratum", inventory.strata_ha))
        areas = named(areas, "Area of the stratum", "A", None, scope.subject)
    return Measurement(
        scope, spec, carbon_stocks(inventory, spec, factors_of(scope, inputs), scope.subject, areas), strata
    )


def measurements_behind(result: Quantification[Any]) -> list[Measurement]:
    """Of the inventories that a result rests on."""
    sheets = (each for each in result.project.sheets_for(result.period) if each.step.model is InventoryFiles)
    return [measure(each.scope, result.inputs) for each in sheets]
