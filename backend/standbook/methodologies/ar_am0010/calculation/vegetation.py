"""What the vegetation that is there would have removed (B2–B10), and what clearing it emits (B14–B24)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from standbook.figures import (
    CO2_PER_CARBON,
    PERCENT,
    T_C,
    T_CO2E,
    YEAR,
    Axis,
    Figure,
    constant,
    default,
    display,
    elapsed,
    maximum,
    minimum,
    named,
    placed_on,
    sum_of,
    sum_or_nothing,
    throughout,
    years,
)
from standbook.forest import emissions
from standbook.forest.growth.forest import some_of
from standbook.methodologies.ar_am0010.equations import biomass_loss, carbon_burned, removals_by_growth
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.pages.forestry import renewals_of
from standbook.methodologies.ar_am0010.pages.vegetation import (
    BaselineStrata,
    Factors,
    PlantFactors,
    Stratum,
    Trend,
    Woody,
)
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.monitoring import AREA_TOLERANCE, at_stake
from standbook.quantifying import Check, Gas, Inputs, Scope, Verdict, once, warming_potential
from standbook.questions import Location

_YEARS_TO_CLIMAX = {"trees": 30, "shrubs": 10}
_GROWTH, _LOSS, _BURNED = (
    {"trees": a, "shrubs": b, "herbs": c}
    for a, b, c in (("B5", "B6", ""), ("B15", "B16", "B17"), ("B22", "B23", "B24"))
)


def all_years(scope: Scope) -> Axis:
    """From year 0, in which the site is prepared."""
    lengths = [
        scope.sound(Description).duration_years.require(),
        *(each.years.require() for each in renewals_of(scope)),
    ]
    return years(0, sum(lengths))


def strata_of(scope: Scope) -> list[Stratum]:
    return scope.sound(BaselineStrata).strata.require()


def name_of(stratum: Stratum) -> str:
    return stratum.location.trail[-1]


def area_of(stratum: Stratum, inputs: Inputs) -> Figure:
    return inputs.number(stratum.area_ha, "A", "Area of the stratum", name_of(stratum))


@once
def project_area(scope: Scope, inputs: Inputs) -> Figure:
    return named(
        sum_of([area_of(each, inputs) for each in strata_of(scope)]),
        "Project area",
        "A_all",
        CDM.section("II.1"),
        ("All strata",),
    )


class _Plants:
    """One kind of plant in one stratum."""

    def __init__(self, scope: Scope, inputs: Inputs, stratum: Stratum, plant: str) -> None:
        self.inputs, self.stratum, self.plant = inputs, stratum, plant
        self.subject = (name_of(stratum), plant)
        self.within = f"{name_of(stratum)}, {plant}"
        self.factors: PlantFactors = getattr(scope.sound(Factors), plant)
        self.carbon_fraction = inputs.number(self.factors.carbon_fraction, "CF", f"Carbon fraction of {plant}")

    @property
    def woody(self) -> Woody:
        found: Woody = getattr(self.stratum, self.plant)
        return found

    def as_biomass(self, name: str, label: str, symbol: str) -> Figure:
        woody = self.woody
        number = self.inputs.number
        is_increment = name == "increment"
        if not woody.is_volume:
            return number(getattr(woody, name), symbol, label, self.within)
        factor = woody.increment_bef if is_increment and woody.increment_bef.value else woody.bef
        bef = number(factor, "BEF_1" if factor is woody.increment_bef else "BEF_2", within=self.within)
        if not woody.is_open_grown.value:
            bef = named(
                1.3 * bef,
                "Expansion factor for trees outside forests",
                "BEF_open",
                CDM.section("II.5.1.3"),
                self.subject,
            )
        volume = number(getattr(woody, name), "I_V" if is_increment else "V", f"{label}, as volume", self.within)
        biomass = volume * number(woody.density, "D", within=self.within) * bef
        return named(biomass, label, symbol, numbered("B7" if is_increment else "B10"), self.subject)

    def stock(self) -> Figure:
        if self.plant == "herbs":
            return self.inputs.number(self.stratum.herbs, "B_AB", "Biomass above ground", self.within)
        return self.as_biomass("stock", "Biomass above ground", "B_AB")

    def root_ratio(self) -> Figure:
        return self.inputs.number(self.factors.root_ratio, "R_2", f"Root-to-shoot ratio of {self.plant}")

    def increment(self, trend: Trend, axis: Axis) -> Figure:
        if trend is Trend.GROWING:
            return throughout(self.as_biomass("increment", "Biomass added in a year", "G_w"), axis)
        gain = self.as_biomass("climax", "Biomass at the climax", "B_climax")
        clause = numbered("B8", "B9")
        if self.woody.years_to_climax.value is None:
            time = default(
                _YEARS_TO_CLIMAX[self.plant],
                f"Years to the climax, for {self.plant}",
                "t_climax",
                YEAR,
                CDM.section("II.5.1.2"),
            )
        else:
            time = self.inputs.number(self.woody.years_to_climax, "t_climax", within=self.within)
            gain = gain - self.stock() if self.plant in self.stratum.plants else gain
        before_climax = named(
            minimum(maximum(time - elapsed(axis) + 1, 0), 1),
            "Part of the year before the climax",
            "y",
            clause,
            self.subject,
        )
        return named(gain / time * before_climax, "Biomass added in the year", "G_w", clause, self.subject)

    def removals(self, trend: Trend, axis: Axis) -> Figure:
        own = self.factors.increment_root_ratio
        roots = (
            self.root_ratio()
            if own.value is None
            else self.inputs.number(own, "R_1", f"Root-to-shoot ratio of new growth, {self.plant}")
        )
        found = removals_by_growth(
            area_of(self.stratum, self.inputs), self.increment(trend, axis), roots, self.carbon_fraction
        )
        return self.cited(found, _GROWTH)

    def cited(self, figure: Figure, numbers: Mapping[str, str]) -> Figure:
        """The standard prints one equation three times, with a number for each kind of plant."""
        return replace(figure, name=replace(figure.title, source=numbered(numbers[self.plant]), subject=self.subject))


@once
def removals_by_plant(scope: Scope, inputs: Inputs) -> dict[str, dict[str, Figure]]:
    """By the stratum's id, then the kind of plant. Losses are taken to be nothing (B3)."""
    growing, found = years(1, all_years(scope).labels[-1]), {}
    for stratum in strata_of(scope):
        stratum.vegetation.require()
        classed = stratum.classed()
        found[stratum.id] = {
            each: _Plants(scope, inputs, stratum, each).removals(classed.trend, growing) for each in classed.growing
        }
    return found


@once
def removals_by_stratum(scope: Scope, inputs: Inputs) -> dict[str, Figure]:
    axis, found = all_years(scope), {}
    for stratum in strata_of(scope):
        gains = [*removals_by_plant(scope, inputs)[stratum.id].values()]
        gain = placed_on(sum_or_nothing(gains, T_CO2E, years(1, axis.labels[-1])), axis)
        found[stratum.id] = named(
            gain, "Baseline removals of the stratum", "ΔC_stratum", numbered("B3", "B4"), (name_of(stratum),)
        )
    return found


class Prepared(NamedTuple):
    """Shares of a stratum, in %."""

    cleared: Figure
    burned: Figure
    trees_stay: bool = False


@dataclass(frozen=True)
class Preparation:
    by_stratum: dict[str, Figure]
    cleared: Figure
    burning: Figure


def as_planned(scope: Scope, inputs: Inputs) -> dict[str, Prepared]:
    found = {}
    for each in strata_of(scope):
        cleared = inputs.number(each.cleared_pct, "f_SP", within=name_of(each))
        burned = inputs.number(each.burned_pct, "f_burn", within=name_of(each))
        found[each.id] = Prepared(cleared, burned if each.burned_pct.typed is not None else cleared)
    return found


def clearing_checks(
    scope: Scope, shares: Mapping[str, Prepared], planted_ha: float, inputs: Inputs, where: Location
) -> Iterator[Check]:
    """f_SP is the greater of the share cleared and the share planted."""
    areas = {each.id: area_of(each, inputs).value for each in strata_of(scope)}
    cleared = sum(area * shares[key].cleared.value / 100 for key, area in areas.items())
    planted_ha = min(planted_ha, sum(areas.values()))
    if cleared * (1 + AREA_TOLERANCE) < planted_ha:
        whole = {key: each._replace(cleared=constant(100, PERCENT)) for key, each in shares.items()}
        rest = preparing(scope, inputs, whole).cleared.value - preparing(scope, inputs, shares).cleared.value
        stake = rest * (planted_ha - cleared) / (sum(areas.values()) - cleared) / CO2_PER_CARBON.value
        partly = some_of(name_of(each) for each in strata_of(scope) if shares[each.id].cleared.value < 100)
        message = (
            f"{display(planted_ha)} ha are planted, but the vegetation of only {display(cleared)} ha is counted "
            "as lost. "
            f"Raise the share of {partly} to cover what is planted, as well as what is cleared.{at_stake(stake)}"
        )
        yield Check(Verdict.FAILED, message, numbered("B15", "B17"), where)


def nitrogen_ratio(scope: Scope, inputs: Inputs) -> Figure:
    return inputs.number(scope.sound(Factors).nitrogen_ratio, "NC")


def preparing(scope: Scope, inputs: Inputs, shares: Mapping[str, Prepared]) -> Preparation:
    by_stratum, burned = {}, []
    for stratum in strata_of(scope):
        area = area_of(stratum, inputs)
        share = shares[stratum.id]
        losses = []
        stratum.vegetation.require()
        for plant in (each for each in stratum.plants if not (each == "trees" and share.trees_stay)):
            plants = _Plants(scope, inputs, stratum, plant)
            stock, carbon = plants.stock(), plants.carbon_fraction
            loss = biomass_loss(area, share.cleared, stock, plants.root_ratio(), carbon)
            losses.append(plants.cited(loss, _LOSS))
            efficiency = inputs.number(plants.factors.combustion, "CE", f"Combustion efficiency of {plant}")
            burned.append(plants.cited(carbon_burned(area, share.burned, stock, carbon, efficiency), _BURNED))
        by_stratum[stratum.id] = named(
            sum_or_nothing(losses, T_CO2E),
            "CO₂ from clearing the stratum",
            "E_stratum",
            numbered("B14"),
            (name_of(stratum),),
        )
    cleared = named(
        sum_of([*by_stratum.values()]), "CO₂ from clearing", "E_biomassloss", numbered("B14"), ("All strata",)
    )
    carbon = named(
        sum_or_nothing(burned, T_C), "Carbon burned in all strata", "L_all", numbered("B21"), ("All strata",)
    )
    ch4, n2o = (
        warming_potential(gas, scope.sound(Description).warming_potentials.require()) for gas in (Gas.CH4, Gas.N2O)
    )
    return Preparation(by_stratum, cleared, emissions.from_burning(carbon, ch4, n2o, nitrogen_ratio(scope, inputs)))
