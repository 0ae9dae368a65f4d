"""The investment analysis (II.4, step 1)."""

from dataclasses import dataclass

from standbook.figures import Figure, maximum, named, placed_on, years
from standbook.forest.finance import present_value
from standbook.methodologies.ar_am0010.calculation.plan import credits_of, plan_of
from standbook.methodologies.ar_am0010.pages.description import Credit, Description
from standbook.methodologies.ar_am0010.pages.scenario import MONEY, Additionality
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.quantifying import Inputs, Scope

ADDITIONALITY = CDM.section("II.4")


@dataclass(frozen=True)
class Return:
    label: str
    flow: Figure
    npv: Figure


def _return(scope: Scope, inputs: Inputs, flow: Figure, label: str) -> Return:
    flow = named(flow, f"Net cash flow {label.lower()}", "CF", ADDITIONALITY)
    benchmark = inputs.number(scope.page(Additionality).benchmark_pct, "r")
    return Return(
        label, flow, named(present_value(flow, benchmark), f"Net present value {label.lower()}", "NPV", ADDITIONALITY)
    )


def without_credits(scope: Scope, inputs: Inputs) -> Return:
    table = scope.sound(Additionality).flows
    axis = inputs.axis(table, "year", "year")
    flow = inputs.column(table, "revenue", "R", axis) - inputs.column(table, "costs", "K", axis)
    return _return(scope, inputs, flow.counted_in(MONEY), "Without credits")


def with_credits(scope: Scope, inputs: Inputs) -> Return:
    flow = without_credits(scope, inputs).flow
    earned = credits_of(scope, plan_of(scope, inputs).net)
    sold = earned.temporary if scope.page(Description).credit.value is Credit.TCER else earned.long_term
    axis = years(0, max(flow.labels[-1], sold.labels[-1]))
    price = inputs.number(scope.page(Additionality).credit_price, "p")
    return _return(scope, inputs, placed_on(flow, axis) + placed_on(maximum(sold, 0), axis) * price, "With credits")
