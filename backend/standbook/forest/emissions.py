"""What fuel, fertiliser and burning emit."""

from standbook.figures.figure import Figure, constant, default, equation
from standbook.figures.functions import fraction, total
from standbook.figures.units import NO_UNIT, T_C, T_CO2E, Unit
from standbook.forest.publications import AR_AM0010, IPCC_2006

T_N, T_N2O, T_CH4, KG_CO2E = (Unit.named(each) for each in ("t N", "t N₂O", "t CH₄", "kg CO₂e"))
FERTILISER = IPCC_2006.clause("chapter 11")

CH4_PER_CARBON = constant(16, T_CH4) / constant(12, T_C)
_N2O_PER_N = constant(44, T_N2O) / constant(28, T_N)
BURNING = AR_AM0010.clause("equations B18–B20")
NITROGEN_RATIO = 0.01


def from_fuel(quantity: Figure, calorific_value: Figure, factor: Figure) -> Figure:
    return quantity * calorific_value * factor / constant(1000, KG_CO2E / T_CO2E)


@equation("Emissions from fertiliser", "E_fertiliser", unit=T_CO2E, source=FERTILISER)
def from_fertiliser(
    synthetic: Figure, organic: Figure, synthetic_lost: Figure, organic_lost: Figure, emitted: Figure, potential: Figure
) -> Figure:
    nitrogen = synthetic * (1 - fraction(synthetic_lost)) + organic * (1 - fraction(organic_lost))
    return nitrogen * fraction(emitted) * _N2O_PER_N * potential


@equation("Carbon burned", "L", unit=T_C, source=AR_AM0010.clause("equation B22"))
def carbon_burned(area: Figure, biomass: Figure, burned: Figure, carbon_fraction: Figure) -> Figure:
    return total(area * biomass * fraction(burned)) * carbon_fraction


@equation("CH₄ and N₂O from burning", "E_burning", unit=T_CO2E, source=BURNING)
def from_burning(
    carbon: Figure, ch4_potential: Figure, n2o_potential: Figure, nitrogen_ratio: Figure | None = None
) -> Figure:
    """The CO₂ is left out, since it shows as a fall in the stock."""
    nitrogen = carbon * (
        nitrogen_ratio or default(NITROGEN_RATIO, "Nitrogen to carbon in what burns", "NC", T_N / T_C, BURNING)
    )
    n2o = nitrogen * default(0.007, "Emission ratio for N₂O", "ER_N2O", NO_UNIT, BURNING) * _N2O_PER_N
    ch4 = carbon * default(0.012, "Emission ratio for CH₄", "ER_CH4", NO_UNIT, BURNING) * CH4_PER_CARBON
    return ch4 * ch4_potential + n2o * n2o_potential
