"""Whether permanent plots have been dropped or added in a way that would be credited."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from standbook.figures.citation import Citation
from standbook.figures.numerals import display
from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.change import change_between
from standbook.forest.sampling.stratified import Estimate
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.citations import LIKE_WITH_LIKE
from standbook.monitoring.evidence.permanent import permanent_plots
from standbook.monitoring.evidence.wording import at_stake
from standbook.monitoring.measuring import Measurement
from standbook.quantifying.outcome import Check, Verdict
from standbook.questions.problems import Location

# These limits are Standbook's own.
_MOST_BIAS, _MOST_BY_NEW_PLOTS = 0.10, 0.02


class _Sampled(NamedTuple):
    """What one visit found of a pool, or of all that every plot has."""

    found: Measurement
    estimate: Estimate | None

    @property
    def places(self) -> set[int]:
        return set(self.estimate.by_plot.labels) if self.estimate and self.estimate.by_plot else set()

    def names(self, places: Collection[int]) -> str:
        names = self.found.stocks.sample.plots.names
        return some_of(names[each] for each in sorted(places))

    def excess(self, places: Collection[int]) -> float:
        """How much more these plots hold than their strata's means, as a share of those."""
        if not (self.estimate and (plots := self.estimate.by_plot) and (strata := self.estimate.by_stratum)):
            return 0
        values, groups = dict(zip(plots.labels, plots.values, strict=True)), self.found.stocks.sample.groups
        usual = sum(strata[groups[each]] for each in places)
        return float(sum(values[each] for each in places) / usual - 1) if usual else 0


def selection_checks(stock: HeldStock) -> Iterator[Check]:
    """Soil and litter may be sampled on only some plots, so each is held against its own last sample."""
    closing, where = stock.closing.found, stock.holding.page.closing.location
    if stock.opening and stock.opening.found is not closing:
        ends = (_Sampled(each, each.stocks.main_estimate) for each in (stock.opening.found, closing))
        yield from _checks(*ends, what="measured", carbon=stock.mean.value, where=where)
    for pool, held in stock.pools.items():
        earlier = next((each.found for each in stock.earlier_surveys if pool in each.amounts), None)
        if pool.is_live or not (earlier and held.is_measured):
            continue
        for part in pool.parts:
            if not all(part in each.stocks.on_every_plot for each in (earlier, closing)):
                ends = (_Sampled(each, each.stocks.pools[part]) for each in (earlier, closing))
                what = f"sampled for {pool.label.lower()}"
                yield from _checks(*ends, what=what, carbon=held.closing.value, where=where)


def _checks(*ends: _Sampled, what: str, carbon: float, where: Location) -> Iterator[Check]:
    earlier, later = ends
    if not (permanent := permanent_plots(earlier.found, later.found)):
        return
    before, after = earlier.places, later.places
    shared = {then: now for then, now in permanent.items() if then in before and now in after}
    if dropped := before - shared.keys():
        bias = earlier.excess(shared.keys())
        message = f"These permanent plots were not {what} again: {earlier.names(dropped)}."
        if bias > _MOST_BIAS:
            message += (
                f" The rest held {display(100 * bias, 0)} % more than their strata, which would be credited as growth. "
                f"Measure them all{', or list them as empty' * (what == 'measured')}."
            )
        verdict = Verdict.FAILED if bias > _MOST_BIAS else Verdict.WARNING
        yield Check(verdict, message + at_stake(carbon * bias / (1 + bias) if bias > 0 else 0), LIKE_WITH_LIKE, where)
    if (added := after - {*shared.values()}) and (share := -later.excess(shared.values())) > _MOST_BY_NEW_PLOTS:
        message = (
            f"These plots were not {what} before, and hold more than the permanent ones: {later.names(added)}. The "
            f"difference is credited as growth, so show that they were drawn at random.{at_stake(carbon * share)}"
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, where)


def control_plot_checks(earlier: Measurement, later: Measurement, clause: Citation, where: Location) -> Iterator[Check]:
    """For plots whose growth is a baseline's, so that it pays to lose the best of them."""
    change = change_between(earlier.stocks, later.stocks, ["live_above", "live_below"])
    counts = [len(each.stocks.sample.plots) for each in (earlier, later)]
    if not change.on_common_plots or 2 * change.common_plots <= min(counts) or change.common_plots == max(counts):
        return
    paired, area = change.on_common_plots.mean.value, later.stocks.sample.area.value
    hidden = max(paired, 0) - max(change.difference.mean.value, 0)
    message = f"{earlier.name} and {later.name} do not have all the same control plots."
    if hidden > _MOST_BIAS * max(paired, 0):
        message += " Those that both have grew more than the baseline shows. Measure the same plots at both visits."
    verdict = Verdict.FAILED if hidden > _MOST_BIAS * max(paired, 0) else Verdict.WARNING
    yield Check(verdict, message + at_stake(hidden * area), clause, where)
