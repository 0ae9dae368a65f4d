"""The deduction for a closing stock that misses its precision, and when it is given back."""

from collections.abc import Sequence
from dataclasses import dataclass

from standbook.figures.figure import Figure, constant, leaf, named
from standbook.figures.functions import fraction, if_below, maximum, minimum
from standbook.figures.origins import Given, Name
from standbook.figures.units import PERCENT, T_C
from standbook.forest.sampling.stratified import Estimate
from standbook.monitoring.account.holding import Holding, MeasuredPool, PrecisionRule
from standbook.monitoring.citations import MEASURED


@dataclass(frozen=True)
class Imprecision:
    """In t C."""

    own: Figure
    """By this period's rule and sample."""
    deducted: Figure
    outstanding: Sequence[tuple[frozenset[MeasuredPool], Figure]]
    """Each deduction that stands, with the pools that have to be sampled again to lift it."""
    strictest: PrecisionRule | None


def _missed(holding: Holding, rule: PrecisionRule | None, stock: Estimate, subject: tuple[str, ...]) -> Figure:
    if rule is None or not rule.takes_lower_bound or stock.precision is None:
        return constant(0, T_C)
    note = Given("As the standard or the monitoring plan requires.")
    target = leaf(rule.target_pct, None, PERCENT, Name("Precision required", "E_target", rule.clause, subject), note)
    width = stock.precision.half_width
    missed = if_below(fraction(target) * stock.mean, width, minimum(width, stock.mean), constant(0, width.unit))
    return named(missed * holding.area, "Deduction for missed precision", "U", rule.clause, subject)


def imprecision_of(
    holding: Holding,
    stock: Estimate,
    pools: frozenset[MeasuredPool],
    before: Imprecision | None,
    subject: tuple[str, ...],
) -> Imprecision:
    """`stock` is the closing inventory's estimate of `pools`."""
    own = _missed(holding, holding.precision, stock, subject)
    rules = (before and before.strictest, holding.precision)
    strictest = min((each for each in rules if each and each.takes_lower_bound), key=_target, default=None)
    outstanding = [(sampled, each) for sampled, each in (before.outstanding if before else ()) if not sampled <= pools]
    standing = own
    if before and strictest and strictest != holding.precision:
        # A looser rule is no new measurement, so it gives nothing back.
        standing = maximum(own, minimum(before.deducted, _missed(holding, strictest, stock, subject)))
    deducted = maximum(standing, *(each for _, each in outstanding)) if outstanding else standing
    if deducted is not own:
        deducted = named(
            deducted, "Deduction for missed precision, with what is not given back", "U_held", MEASURED, subject
        )
    return Imprecision(own, deducted, [*outstanding, (pools, standing)], strictest)


def _target(rule: PrecisionRule) -> float:
    return rule.target_pct
