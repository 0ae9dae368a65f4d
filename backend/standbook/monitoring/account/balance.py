"""The total to date: a methodology's own, held to what is standing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar, final

from standbook.figures.citation import Citation
from standbook.figures.figure import Figure, equation, named
from standbook.figures.functions import CO2_PER_CARBON, maximum, minimum, sum_of, sum_or_nothing
from standbook.figures.units import T_C, T_CO2E
from standbook.monitoring.account.totals import Deduction, Stage, ToDate
from standbook.monitoring.citations import ADDING_UP, MEASURED, STANDING

ToDateT = TypeVar("ToDateT", bound=ToDate)

BEYOND_THE_SITE = "Baseline loss beyond what the site held"
NOT_STANDING = "More than is standing"
AFTER_CREDITING = "Gains after the crediting period"
TO_REGROW = "Planned harvest that is to regrow"


@final
@dataclass(frozen=True, eq=False)
class Balance(Generic[ToDateT]):
    stage: Stage
    totals: ToDateT
    deductions: Sequence[Deduction]
    """The methodology's, and then the account's."""
    standing: Figure
    net: Figure

    def deducted(self, name: str) -> Figure | None:
        return next((each.to_date for each in self.deductions if each.name == name), None)

    @cached_property
    def buffered(self) -> Figure:
        """The total to date that the buffer is a share of."""
        if not (spared := [each.to_date for each in self.deductions if each.spares_buffer]):
            return self.net
        label = "Total to date, before emissions and leakage"
        return named(self.net + sum_of(spared), label, "T_stocks", None, self.stage.scope.subject)

    def buffered_gain(self, before: "Balance[ToDateT] | None") -> Figure:
        if before is None:
            return self.buffered
        return self.buffered - before.buffered if self.stage.is_credited else self.net - before.net


@equation(BEYOND_THE_SITE, "D_site", unit=T_CO2E, source=STANDING)
def beyond_the_site(baseline_change: Figure, held: Figure) -> Figure:
    return maximum(-baseline_change - held * CO2_PER_CARBON, 0)


@equation("Standing above the baseline, with emissions avoided", "S_max", unit=T_CO2E, source=STANDING)
def standing(project_gain: Figure, baseline_change: Figure, avoided: Figure | None) -> Figure:
    above = project_gain * CO2_PER_CARBON - baseline_change
    return above + avoided if avoided else above


def balance_of(stage: Stage, totals: ToDateT, before: Balance[ToDateT] | None) -> Balance[ToDateT]:
    def figure(value: Figure, label: str, symbol: str, source: Citation | None = None) -> Figure:
        return named(value, label, symbol, source, stage.scope.subject)

    def less(deductions: Sequence[Deduction]) -> Figure:
        return totals.project - totals.baseline - sum_or_nothing([each.to_date for each in deductions], T_CO2E)

    deductions = list(totals.deductions)
    baselines = totals.baseline_stocks
    beyond = [
        beyond_the_site(
            each.change,
            figure(each.at_risk, "Carbon at risk on the site", "C_risk") if each.at_risk else stage.stocks[key].first,
        )
        for key, each in baselines.items()
    ]
    if beyond:
        deductions.append(Deduction(BEYOND_THE_SITE, figure(sum_of(beyond), f"{BEYOND_THE_SITE}, to date", "D_sites")))
    gains = [*(each.gain for each in stage.stocks.values()), *totals.other_stocks]
    changes = [*(each.change for each in baselines.values()), *beyond]
    ceiling = standing(
        figure(sum_or_nothing(gains, T_C), "Gain in the project's stocks and products, to date", "ΔS_project"),
        figure(sum_or_nothing(changes, T_CO2E), "Change in the baseline's stocks, to date", "ΔS_baseline"),
        totals.avoided,
    )
    earned = figure(less(deductions), "Total to date, by the methodology", "T_own")
    net = minimum(earned, ceiling)
    deductions.append(Deduction(NOT_STANDING, figure(earned - net, f"{NOT_STANDING}, to date", "D_standing")))
    if before and totals.kept_through_harvest:
        kept = maximum(minimum(before.net, totals.kept_through_harvest) - net, 0)
        deductions.append(Deduction(TO_REGROW, figure(-kept, f"{TO_REGROW}, to date", "D_regrow", STANDING)))
        net = net + kept
    if before and not stage.is_credited:
        after = figure(maximum(net - before.net, 0), f"{AFTER_CREDITING}, to date", "D_after", MEASURED)
        deductions.append(Deduction(AFTER_CREDITING, after))
        net = net - after
    return Balance(stage, totals, deductions, ceiling, figure(net, "Total to date", "T", ADDING_UP))
