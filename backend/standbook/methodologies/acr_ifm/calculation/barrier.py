"""Each scenario's cash flow, and the financial barrier (B4)."""

from dataclasses import dataclass

from standbook.figures import (
    PERCENT,
    Figure,
    Modelled,
    Name,
    default,
    leaf,
    named,
    placed_on,
    sum_of,
    throughout,
    years,
)
from standbook.forest.finance import DOLLAR, present_value
from standbook.forest.growth.schedule import Schedule
from standbook.forest.scheduling.economics import COSTS, cash_flow
from standbook.methodologies.acr_ifm.calculation.plan import baseline_schedule
from standbook.methodologies.acr_ifm.modelling.allocation import schedule_of
from standbook.methodologies.acr_ifm.modelling.forest import forest_of
from standbook.methodologies.acr_ifm.modelling.programme import economics_of
from standbook.methodologies.acr_ifm.pages.finance import Barrier, Prices
from standbook.methodologies.acr_ifm.pages.scenarios import Scenario
from standbook.methodologies.acr_ifm.standard import ACR, DISCOUNT_PCT
from standbook.quantifying import Inputs, Scope, once

_BASELINE = ACR.section("C1")
BARRIER = ACR.section("B4")


@dataclass(frozen=True)
class Cash:
    lines: dict[str, Figure]
    net: Figure
    at_horizon: Figure
    with_later: Figure
    npv: Figure


def npv_at_six(flow: Figure) -> Figure:
    rate = default(DISCOUNT_PCT, "Real discount rate", "r", PERCENT, _BASELINE)
    return named(present_value(flow, rate), f"Net present value at {DISCOUNT_PCT} %", "NPV", _BASELINE)


def _cash(scope: Scope, shares_of: Schedule, whose: str) -> Cash:
    forest = forest_of(scope, for_prices=True)
    flow = cash_flow(Schedule(forest, shares_of.shares), economics_of(scope, forest))
    page = scope.sheet(Prices).key
    axis = years(0, forest.horizon)
    subject = (whose,)
    origin = Modelled(page, "The schedule's volumes and areas in the year of each cut × the prices and costs.")
    lines = {
        name: leaf(
            each, axis, DOLLAR, Name(name.capitalize(), "R" if name == "revenue" else "K", _BASELINE, subject), origin
        )
        for name, each in flow.lines.items()
    }
    net = named(lines["revenue"] - sum_of([lines[each] for each in COSTS]), "Net cash flow", "CF", _BASELINE)
    later = Modelled(
        page, f"All later cuts and carrying costs, for ever, discounted to the horizon at {DISCOUNT_PCT} %."
    )
    at_horizon = leaf(
        flow.at_horizon,
        years(forest.horizon, forest.horizon),
        DOLLAR,
        Name("Value of later rotations", "V", _BASELINE, subject),
        later,
    )
    with_later = named(net + placed_on(at_horizon, axis), "Cash flow with the later rotations", "CF_all", _BASELINE)
    return Cash(lines, net, at_horizon, with_later, npv_at_six(with_later))


@once
def baseline_cash(scope: Scope, inputs: Inputs) -> Cash:
    return _cash(scope, baseline_schedule(scope, inputs), "Baseline")


@dataclass(frozen=True)
class Returns:
    label: str
    flow: Figure
    npv: Figure
    at_hurdle: Figure
    with_outlay: Figure | None
    """The flow whose internal rate of return is sought, if it has an outlay to earn one on."""


@once
def returns_of(scope: Scope, inputs: Inputs) -> list[Returns]:
    """Of the baseline, of the project, and of choosing the project."""
    page = scope.sound(Barrier)
    hurdle = inputs.number(page.hurdle_pct, "r_min")
    if page.flows.hidden:
        planned = schedule_of(forest_of(scope), scope.sound(Scenario).allocation)
        without = baseline_cash(scope, inputs).with_later
        within = _cash(scope, planned, "Project").with_later
    else:
        axis = inputs.axis(page.flows, "year", "year")
        without, within = (
            inputs.column(page.flows, each, f"CF_{each}", axis, f"Net cash flow of the {each}")
            for each in ("baseline", "project")
        )
    difference = named(within - without, "Project less baseline", "ΔCF", BARRIER)
    found = []
    for label, flow in (("Baseline", without), ("Project", within), ("Project less baseline", difference)):
        with_outlay = flow if flow is difference else None
        if flow is not difference and page.investment.value:
            axis = years(0, flow.labels[-1])
            outlay = placed_on(throughout(inputs.number(page.investment, "I"), years(0, 0)), axis)
            with_outlay = placed_on(flow, axis) - outlay
        at_hurdle = named(present_value(flow, hurdle), "Net present value at the owner's rate", "NPV_min", BARRIER)
        found.append(Returns(label, flow, npv_at_six(flow), at_hurdle, with_outlay))
    return found
