"""Whether permanent plots are measured again at the same size and weight, and down to the same trees."""

from collections.abc import Iterator

import numpy as np
import polars as pl
from numpy.typing import NDArray

from standbook.figures.numerals import display
from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.codes import key_of
from standbook.forest.inventory.visits import plots_without_rows
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.citations import LIKE_WITH_LIKE
from standbook.monitoring.evidence.permanent import permanent_plots, plot_sizes
from standbook.monitoring.evidence.wording import at_stake
from standbook.quantifying.outcome import Check, Verdict

# These limits are Standbook's own.
_SAME_SIZE, _MOST_INGROWTH = 0.02, 0.05
_MOST_BY_WEIGHTS = 0.01
_SMALLEST_EXPECTED_CM = 13


def permanent_plot_checks(stock: HeldStock) -> Iterator[Check]:
    if not (opening := stock.opening) or opening.found is stock.closing.found:
        return
    if shared := permanent_plots(opening.found, stock.closing.found):
        yield from _size_checks(stock, opening, shared)
        yield from _weight_checks(stock, opening, shared)
        yield from _transect_checks(stock, opening, shared)
        yield from _empty_plot_checks(stock, opening, shared)
        yield from _emptied_plot_checks(stock, opening, shared)
    elif (
        (first := stock.before and stock.before.opening)
        and first.found is not opening.found
        and permanent_plots(first.found, opening.found)
    ):
        message = (
            f"The plots of {opening.name} were permanent, but {stock.closing.name} has others. If they were only "
            "renamed, give them their old names. New ones have to be drawn at random, or better ground would be "
            "credited as growth."
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, stock.holding.page.closing.location)


def _weights(survey: Survey, places: list[int], stratum: str, *, alone: bool = True) -> NDArray[np.float64]:
    """The hectares that each of these plots stands for, `alone` as if there were no others. With a stratum, in it."""
    sample = survey.found.stocks.sample
    groups = np.array(sample.groups)[places]
    is_counted = np.array([not stratum or key_of(each) == key_of(stratum) for each in sample.strata.names])
    return np.asarray(
        (sample.areas.values * is_counted)[groups] / np.bincount(groups if alone else sample.groups)[groups]
    )


def _weight_checks(stock: HeldStock, opening: Survey, shared: dict[int, int]) -> Iterator[Check]:
    """Of plots that have changed their stratum, and strata that have changed their area."""
    main, stratum = stock.closing.found.stocks.main_estimate, stock.holding.stratum or ""
    if not (main and main.by_plot):
        return
    values = dict(zip(main.by_plot.labels, main.by_plot.values, strict=True))
    shared = {then: now for then, now in shared.items() if now in values}
    then, now = _weights(opening, [*shared], stratum), _weights(stock.closing, [*shared.values()], stratum)
    if not (then.any() and now.any()):
        return
    stocks = np.array([values[each] for each in shared.values()])
    # Land that joins a stratum with plots of its own adds nothing to what the old plots stand for.
    actual = _weights(stock.closing, [*shared.values()], stratum, alone=False)
    before, after = stocks @ then / then.sum(), min(stocks @ now / now.sum(), stocks @ actual / then.sum())
    if before and after > before * (1 + _MOST_BY_WEIGHTS):
        message = (
            f"The same plots give {display(100 * (after / before - 1), 0)} % more under the strata of "
            f"{stock.closing.name} than under those of {opening.name}, which is credited as growth. Check each plot's "
            f"stratum, and the strata's areas.{at_stake(stock.mean.value * (1 - before / after))}"
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, stock.holding.page.closing.location)


def _rows_in(survey: Survey, places: list[int]) -> int:
    trees = survey.found.stocks.inventory.trees
    return 0 if trees is None else int(trees["plot_place"].is_in(places).sum())


def _size_checks(stock: HeldStock, opening: Survey, shared: dict[int, int]) -> Iterator[Check]:
    before, after = plot_sizes(opening.found), plot_sizes(stock.closing.found)
    pairs = ((then, now, before[then], after[now]) for then, now in shared.items())
    if not (
        shrunk := [
            (then, now, new / old) for then, now, old, new in pairs if old and new and new < old * (1 - _SAME_SIZE)
        ]
    ):
        return
    thens, nows, ratios = (list(each) for each in zip(*shrunk, strict=True))
    ratio, names = sum(ratios) / len(ratios), stock.closing.found.stocks.sample.plots.names
    # A plot that really is smaller has fewer trees.
    has_its_trees = _rows_in(stock.closing, nows) > _rows_in(opening, thens) * (1 + ratio) / 2
    message = (
        f"These plots are {display(100 * (1 - ratio), 0)} % smaller than in {opening.name}"
        f"{', but have as many trees' * has_its_trees}: {some_of(names[each] for each in nows)}. Check their sizes."
        f"{at_stake(stock.mean.value * (1 - ratio) * len(nows) / len(names))}"
    )
    verdict = Verdict.FAILED if has_its_trees else Verdict.WARNING
    yield Check(verdict, message, LIKE_WITH_LIKE, stock.holding.page.closing.location)


def _empty_plot_checks(stock: HeldStock, opening: Survey, shared: dict[int, int]) -> Iterator[Check]:
    """A plot that is listed counts as empty until it has rows, though the crew may not have reached it."""
    then, now = opening.found.stocks.main_estimate, stock.closing.found.stocks.main_estimate
    if not (then and now and now.by_plot and then.by_plot and (then.by_plot.values == 0).any()):
        return
    # What the other plots gained is as much as an empty one could have grown.
    gains = {later: now.by_plot.values[later] - then.by_plot.values[earlier] for earlier, later in shared.items()}
    bare = {shared[each] for each in plots_without_rows(opening.found.stocks.inventory)["place"] if each in shared}
    most = max((gain for place, gain in gains.items() if place not in bare), default=None)
    if most is not None and (leapt := [each for each in sorted(bare) if gains[each] > max(most, 0)]):
        names = stock.closing.found.stocks.sample.plots.names
        share = sum(gains[each] for each in leapt) / now.by_plot.values.sum()
        message = (
            f"These plots have no rows in {opening.name}, and have since gained more than any other: "
            f"{some_of(names[each] for each in leapt)}. If they were not measured then, take them off its plot list."
            f"{at_stake(stock.mean.value * share)}"
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, stock.holding.page.closing.location)


def _emptied_plot_checks(stock: HeldStock, opening: Survey, shared: dict[int, int]) -> Iterator[Check]:
    """Trees that died or were cut would still have their rows."""
    before, after = (plots_without_rows(each.found.stocks.inventory) for each in (opening, stock.closing))
    had_none = set(before["place"])
    emptied = after.filter(pl.col("place").is_in([now for then, now in shared.items() if then not in had_none]))
    if len(emptied):
        message = (
            f"These plots had trees in {opening.name}, but have no rows in {stock.closing.name}, and count as empty: "
            f"{some_of(emptied['plot'].to_list())}. If they were not measured, take them off its plot list."
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, stock.holding.page.closing.location)


def _transect_checks(stock: HeldStock, opening: Survey, shared: dict[int, int]) -> Iterator[Check]:
    """The same pieces give more wood on a shorter line, and a plot with no row is taken to have none."""
    pool = next((each for each in stock.pools if "lying_dead" in each.parts), None)
    if not pool or not all(pool in each.amounts for each in (opening, stock.closing)):
        return
    then, now = (
        each.found.stocks.inventory.plots["transect_m"].gather([*places])
        for each, places in ((opening, shared.keys()), (stock.closing, shared.values()))
    )
    names, where = stock.closing.found.stocks.sample.plots.names, stock.holding.page.closing.location
    doubts = {
        f"have a shorter transect than in {opening.name}. Check its length at both visits": now
        < then * (1 - _SAME_SIZE),
        f"have lying wood, but had no row for any in {opening.name}. Check that they were searched then": (
            then.is_null() & now.is_not_null() & (2 * then.count() < now.count())
        ),
    }
    for what, is_so in doubts.items():
        if is_so.any() and (gain := stock.change(pool).value) > 0:
            plots = some_of(names[each] for each in pl.Series([*shared.values()]).filter(is_so))
            yield Check(Verdict.WARNING, f"These plots {what}: {plots}.{at_stake(gain)}", LIKE_WITH_LIKE, where)


def small_tree_checks(stock: HeldStock) -> Iterator[Check]:
    """Of a threshold that the opening crew used, and nobody declared."""
    if stock.before or not stock.opening or (then := stock.opening.found.stocks.inventory.trees) is None:
        return
    smallest = then["dbh"].min()
    if not isinstance(smallest, float) or smallest < _SMALLEST_EXPECTED_CM:
        return
    if (now := stock.closing.found.stocks.inventory.trees) is None or "above_kg" not in now.columns:
        return
    weight = pl.col("above_kg") * pl.col("expansion")
    share = now.select(weight.filter(pl.col("dbh") < smallest).sum() / weight.sum()).item()
    if share and share > _MOST_INGROWTH:
        message = (
            f"{stock.opening.name} has no tree under {display(smallest, 1)} cm, and {stock.closing.name} has "
            f"{display(100 * share, 0)} % of its biomass in smaller ones. If they were there before and not measured, "
            f"count both from the same diameter.{at_stake(stock.mean.value * share)}"
        )
        yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, stock.holding.page.closing.location)
