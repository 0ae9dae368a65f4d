"""Global warming potentials over 100 years."""

from standbook.figures.citation import Publication
from standbook.figures.figure import Figure, default
from standbook.figures.units import T_CO2E, Unit
from standbook.questions.fields import Choice


class Gas(Choice):
    CO2E = "co2e", "CO₂e"
    CH4 = "ch4", "CH₄"
    N2O = "n2o", "N₂O"

    @property
    def tonnes(self) -> Unit:
        return Unit.named(f"t {self.label}")

    @property
    def kilograms(self) -> Unit:
        return Unit.named(f"kg {self.label}")


class WarmingPotentials(Choice):
    SAR = "sar", "IPCC Second Assessment Report (CH₄ 21, N₂O 310)"
    AR4 = "ar4", "IPCC Fourth Assessment Report (CH₄ 25, N₂O 298)"
    AR5 = "ar5", "IPCC Fifth Assessment Report (CH₄ 28, N₂O 265)"
    AR6 = "ar6", "IPCC Sixth Assessment Report (CH₄ 27.9, N₂O 273)"


_POTENTIALS = {
    WarmingPotentials.SAR: ("Second", {Gas.CH4: 21.0, Gas.N2O: 310.0}),
    WarmingPotentials.AR4: ("Fourth", {Gas.CH4: 25.0, Gas.N2O: 298.0}),
    WarmingPotentials.AR5: ("Fifth", {Gas.CH4: 28.0, Gas.N2O: 265.0}),
    WarmingPotentials.AR6: ("Sixth", {Gas.CH4: 27.9, Gas.N2O: 273.0}),
}


def warming_potential(gas: Gas, chosen: WarmingPotentials) -> Figure:
    ordinal, values = _POTENTIALS[chosen]
    report = Publication(f"IPCC {chosen.name}", f"IPCC. {ordinal} Assessment Report, Working Group I.")
    source = report.clause("100-year warming potentials")
    return default(values[gas], f"Warming potential of {gas.label}", f"GWP_{gas.name}", T_CO2E / gas.tonnes, source)
