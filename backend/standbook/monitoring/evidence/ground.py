"""Whether soil and lying wood were sampled in the same way as at the first visit that measured them."""

from collections.abc import Iterator

import polars as pl

from standbook.figures.numerals import display
from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.lying_wood import DENSITY_CLASSES
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.citations import LIKE_WITH_LIKE
from standbook.monitoring.pages.inventories import InventoryFiles
from standbook.quantifying.outcome import Check, Verdict

_ALIKE = 0.05
_MOST_TIMES_THE_WOOD, _LEAST_GAIN_M3_HA = 3, 10
# With as many plots at both visits, the eight thinnest pieces are all of one visit by chance once in 256 times.
_THINNER_PLOTS = 8


def _column(survey: Survey, name: str) -> pl.Series:
    plots = survey.found.stocks.inventory.plots
    return plots[name].drop_nulls() if name in plots.columns else pl.Series(dtype=pl.Float64)


def _mean(survey: Survey, name: str) -> float | None:
    mean = _column(survey, name).mean()
    return mean if isinstance(mean, float) else None


def _measuring(stock: HeldStock, part: str) -> list[Survey]:
    """The earlier surveys that count this pool, the first of them last, if the closing one does."""
    found = [each for each in (stock.closing, *stock.earlier_surveys) if any(part in p.parts for p in each.amounts)]
    return found[1:] if stock.closing in found else []


def _layers(survey: Survey) -> list[str]:
    return sorted({name for names in _column(survey, "unsized_layers").to_list() for name in names})


def _soil_findings(closing: Survey, earlier: list[Survey]) -> Iterator[tuple[Verdict, str]]:
    first = earlier[-1]
    sampled = [(each.name, depth) for each in earlier if (depth := _mean(each, "soil_depth"))]
    if sampled and (deep := _mean(closing, "soil_depth")):
        name, depth = sampled[-1]
        message = (
            f"The soil is sampled to {display(depth, 0)} cm in {name}, and to {display(deep, 0)} in {closing.name}, "
            "on average. Leave out the deeper layers."
        )
        if deep > depth * (1 + _ALIKE):
            yield Verdict.FAILED, f"{message} The difference would be credited as growth."
        elif depth > deep * (1 + _ALIKE):
            yield Verdict.WARNING, f"{message} Until then they count as lost."
    # An import by version 0.1.0 kept no layers.
    if len(_column(first, "unsized_layers")) and (now := _layers(closing)) != (then := _layers(first)):
        message = (
            f"The soil's layers of unknown thickness are: {some_of(then) or 'none'} in {first.name}, and "
            f"{some_of(now) or 'none'} in {closing.name}. Give each layer's thickness, to show that both visits "
            "sampled the same soil."
        )
        yield Verdict.WARNING, message
    before, after = _mean(first, "coarse_pct"), _mean(closing, "coarse_pct")
    if before is not None and after is not None and 100 - after > (100 - before) * (1 + _ALIKE):
        message = (
            f"Stones take {display(before, 0)} % of the soil in {first.name}, and {display(after, 0)} % in "
            f"{closing.name}, where a blank is none. The difference is credited as a gain, so give them at both visits."
        )
        yield Verdict.WARNING, message


def _lying_findings(closing: Survey, earlier: list[Survey]) -> Iterator[str]:
    first, last = earlier[-1], earlier[0]
    then, now = (sum(_mean(each, f"lying_{name}") or 0 for name in DENSITY_CLASSES) for each in (last, closing))
    if now > max(_MOST_TIMES_THE_WOOD * then, then + _LEAST_GAIN_M3_HA):
        yield (
            f"Lying wood has risen from {display(then, 1)} m³/ha in {last.name} to {display(now, 1)} in "
            f"{closing.name}. Check the units of its diameters and the length of its transects."
        )
    thinnest = _column(first, "thinnest_piece")
    if len(thinnest) >= _THINNER_PLOTS:
        least = min(thinnest)
        if (thinner := (_column(closing, "thinnest_piece") < least).sum()) >= _THINNER_PLOTS:
            yield (
                f"{first.name} has no lying wood under {display(least, 1)} cm, but {thinner:,} plots of "
                f"{closing.name} have. If the crews counted from different sizes, leave the thinner pieces out."
            )


def ground_checks(stock: HeldStock) -> Iterator[Check]:
    page = stock.closing.found.scope.page(InventoryFiles)
    if earlier := _measuring(stock, "soil"):
        for verdict, message in _soil_findings(stock.closing, earlier):
            yield Check(verdict, message, LIKE_WITH_LIKE, page.samples.file.location)
    if earlier := _measuring(stock, "lying_dead"):
        for message in _lying_findings(stock.closing, earlier):
            yield Check(Verdict.WARNING, message, LIKE_WITH_LIKE, page.transects.file.location)
