"""The standard's equations. Each holds for a series of the plan and for a period's number alike."""

from collections.abc import Sequence

from standbook.figures import (
    CO2_PER_CARBON,
    HECTARE,
    NO_UNIT,
    T_C,
    T_C_PER_HA,
    T_CO2E,
    T_DRY_MATTER,
    YEAR,
    Figure,
    constant,
    default,
    equation,
    fraction,
    if_below,
    is_below,
    maximum,
    minimum,
    named,
    share_of,
    square_root,
    squared,
    sum_of,
)
from standbook.forest.emissions import T_N
from standbook.methodologies.vm0047.pages.emissions import OUTPUT, TONNE
from standbook.methodologies.vm0047.standard import CARBON_FRACTION, PARAMETERS, VMD0054, numbered
from standbook.quantifying import Gas, WarmingPotentials, warming_potential


def carbon_fraction() -> Figure:
    return default(CARBON_FRACTION, "Carbon fraction", "CF", T_C / T_DRY_MATTER, PARAMETERS)


def _potential(gas: Gas) -> Figure:
    return warming_potential(gas, WarmingPotentials.AR5)


def _given(value: float, label: str, symbol: str) -> Figure:
    return default(value, label, symbol, NO_UNIT, PARAMETERS)


@equation("Change in carbon stocks, to date", "ΔC_WP", unit=T_CO2E, source=numbered(1))
def stock_change(gain: Figure) -> Figure:
    return gain * CO2_PER_CARBON


@equation("Gain in woody biomass, to date", "ΔC_woody", unit=T_C, source=numbered(3))
def woody_gain(area: Figure, above_ground: Figure, root_ratio: Figure) -> Figure:
    return area * above_ground * (1 + root_ratio)


@equation("Carbon in the planting units", "C_woody", unit=T_C, source=numbered(24))
def in_planting_units(units: Figure, mortality: Figure, mean: Figure) -> Figure:
    return units * (1 - mortality) * mean


def burning(dry_matter: Figure, ch4: Figure, n2o: Figure) -> Figure:
    """Equations 13 and 26, for what is burned."""
    gases = ((Gas.CH4, ch4), (Gas.N2O, n2o))
    return dry_matter * sum_of(
        [_potential(gas) * factor / constant(1000, gas.kilograms / gas.tonnes) for gas, factor in gases]
    )


def nitrogen(mass: Figure, content_pct: Figure) -> Figure:
    """Equations 17 and 18."""
    return (mass * fraction(content_pct)).counted_in(T_N * mass.unit / TONNE)


@equation("Emissions from fertiliser", "PE_fert", unit=T_CO2E, source=numbered(15))
def from_fertiliser(synthetic: Figure, organic: Figure, *, leaches: bool) -> Figure:
    def emitted(n2o_nitrogen: Figure, label: str, symbol: str, number: int) -> Figure:
        tonnes = n2o_nitrogen * (constant(44, Gas.N2O.tonnes) / constant(28, T_N)) * _potential(Gas.N2O)
        return named(tonnes, label, symbol, numbered(number))

    volatilised = synthetic * _given(0.11, "Synthetic nitrogen that volatilises", "Frac_GASF") + organic * _given(
        0.21, "Organic nitrogen that volatilises", "Frac_GASM"
    )
    terms = [
        emitted(
            (synthetic + organic) * _given(0.01, "Direct emission factor", "EF_Ndirect"), "Direct N₂O", "PE_Ndirect", 16
        ),
        emitted(
            volatilised * _given(0.01, "Emission factor for deposition", "EF_Nvolat"),
            "N₂O from volatilised nitrogen",
            "N_volat",
            20,
        ),
    ]
    if leaches:
        leached = (synthetic + organic) * _given(0.24, "Nitrogen that leaches", "Frac_LEACH")
        terms.append(
            emitted(
                leached * _given(0.011, "Emission factor for leaching", "EF_Nleach"),
                "N₂O from leached nitrogen",
                "N_leach",
                21,
            )
        )
    return sum_of(terms)


@equation("Uncertainty deduction, as a share", "UNC", unit=NO_UNIT, source=numbered(28))
def uncertainty(relative_half_width: Figure) -> Figure:
    """Beyond 100 %, nothing is credited."""
    return if_below(-relative_half_width, -1, constant(1), maximum(relative_half_width - 0.1, 0))


@equation("Half the interval, as a share of the carbon", "U_rel", unit=NO_UNIT, source=numbered(29))
def census_half_width(t: Figure, error: Figure, mean: Figure, mortality: Figure, sampled: Figure) -> Figure:
    return t * square_root(squared(share_of(error, mean)) + mortality / ((1 - mortality) * (sampled - 1)))


@equation("Growth that would have happened anyway, to date", "ΔC_BSL", unit=T_CO2E, source=numbered(32))
def by_the_benchmark(change: Figure, benchmark: Figure) -> Figure:
    return maximum(change, 0) * benchmark


@equation("Deduction for uncertainty, to date", "D_UNC", unit=T_CO2E, source=numbered(32))
def for_uncertainty(change: Figure, baseline: Figure, share: Figure) -> Figure:
    return maximum(change - baseline, 0) * share


@equation("Production that the land would have had", "BP", unit=OUTPUT / YEAR, source=numbered(1, VMD0054))
def grown_production(before: Figure, growth_pct: Figure, years: Figure) -> Figure:
    return before * (1 + fraction(growth_pct)) ** years.counted_in(NO_UNIT)


@equation("New land for the commodity", "INL", unit=HECTARE, source=numbered(9, VMD0054))
def new_land(lost: Figure, shares: Figure, new_yield: Figure) -> Figure:
    return lost * shares / new_yield


def shares_of_new_land(foregone: Sequence[Figure]) -> Figure:
    """For crops and livestock. If one commodity's gain offsets another's loss, nothing is discounted."""
    source = numbered(9, VMD0054)
    usual = default(0.75, "Share that is produced elsewhere", "IS", NO_UNIT, source) * default(
        0.4, "Share of that on new land", "NL", NO_UNIT, source
    )
    return named(maximum(usual, is_below(minimum(*foregone), 0)), "Share that takes new land", "S_new", source)


@equation("Carbon lost on a hectare of new land", "ΔCS", unit=T_C_PER_HA, source=numbered(11, VMD0054))
def lost_on_new_land(biomass: Figure, soil: Figure, use: Figure, management: Figure, inputs: Figure) -> Figure:
    return biomass + maximum(soil * (1 - use * management * inputs), 0)


@equation("Leakage, to date", "LK", unit=T_CO2E, source=numbered(13, VMD0054))
def leakage(land: Sequence[Figure], carbon: Figure, emitted: Figure) -> Figure:
    area = named(maximum(sum_of(land), 0), "New land in production", "AL", numbered(10, VMD0054))
    return area * carbon * CO2_PER_CARBON + emitted
