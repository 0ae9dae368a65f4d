"""Whether a gain, a harvest, or the fall of a baseline's stock, can be explained."""

from collections.abc import Iterator

import numpy as np

from standbook.figures.figure import Figure
from standbook.figures.functions import CO2_PER_CARBON
from standbook.figures.numerals import display
from standbook.forest.periods import in_period, years_between
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.citations import EVIDENCE
from standbook.monitoring.evidence.wording import at_stake, tonnes
from standbook.monitoring.pages.periods import project_start
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.pages.measures import area_in_words
from standbook.quantifying.quantification import NOISE_T
from standbook.questions.entries import Entry

MOST_TIMES_THE_PLAN = 3
_MOST_TIMES_BEFORE = 2
_MOST_IN_SOIL_TC_HA_YR, _LARGE_LOSS = 2, 0.25
_LARGEST_FALL, _LARGE_HARVEST = 0.10, 0.25
# What is taken away is only the stem. Standbook allows as much again, twice, for tops, roots and what dies with it.
_LOST_PER_TONNE_REMOVED = 3


def expected_growth(stock: HeldStock) -> float:
    """In t C, before harvest. A year beyond the plan grows as its mean year does."""
    holding = stock.holding
    trees, cut = holding.planned_trees, holding.planned_harvest
    growth = dict(zip(trees.labels[1:], np.diff(trees.values), strict=True))
    if cut:
        growth = {
            year: growth[year] + each for year, each in zip(cut.labels, cut.values, strict=True) if year in growth
        }
    gross = {year: max(float(each), 0) for year, each in growth.items()}
    mean = sum(gross.values()) / max(len(gross), 1)
    shares = stock.span.share_of_years(project_start(stock.closing.found.scope).require())
    return sum(float(share) * gross.get(year, mean) for year, share in zip(shares.labels, shares.values, strict=True))


def _live_gain(stock: HeldStock) -> float:
    return sum(stock.holding.carbon(pool, stock.change(pool)).value for pool in stock.pools if pool.is_live)


def _live_stock(stock: HeldStock) -> float:
    return sum(stock.holding.carbon(pool, each.closing).value for pool, each in stock.pools.items() if pool.is_live)


def _most_standing(stock: HeldStock, expected: float) -> float:
    """By the day of the period's last event."""
    span, day = stock.span, max(each.day for each in stock.holding.events)
    share = ((day - span.first).days + 1) / ((span.last - span.first).days + 1)
    return _live_stock(stock) - _live_gain(stock) + MOST_TIMES_THE_PLAN * expected * share


def _has_leapt(stock: HeldStock, grown: float, expected: float) -> bool:
    """Biomass that is given as carbon doubles the stock, which can stay within three times the plan's growth."""
    if not stock.before or (planned := expected_growth(stock.before)) <= 0:
        return False
    return grown > _MOST_TIMES_BEFORE * expected * max(_live_gain(stock.before) / planned, 1) + NOISE_T


def growth_checks(stock: HeldStock) -> Iterator[Check]:
    """A plan can be too modest, so these only warn."""
    holding, grown, expected = stock.holding, _live_gain(stock), expected_growth(stock)
    where = holding.page.closing.location
    if (stock.opening or holding.own_start) and grown > MOST_TIMES_THE_PLAN * expected + NOISE_T:
        message = (
            f"The trees gained {display(grown, 0)} t C, over {MOST_TIMES_THE_PLAN} times the {display(expected, 0)} "
            f"that the plan expects. Check the inventory's units and plot sizes.{at_stake(grown - expected)}"
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, where)
    elif _has_leapt(stock, grown, expected):
        message = (
            f"The trees gained {display(grown, 0)} t C, over twice what the plan and the period before lead one to "
            f"expect. Check that {stock.closing.name} has the units and plot sizes of the earlier visits."
            f"{at_stake(grown - expected)}"
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, where)
    for table in dict.fromkeys(each.table for each in holding.events):
        rows = [tuple(getattr(row, each.name) for each in table.columns) for row in table.rows]
        if len(set(rows)) < len(rows):
            yield Check(Verdict.WARNING, f"{table.label}: a row is given twice.", EVIDENCE, table.location)
        struck = max((row.area_ha or 0 for row in table.rows if hasattr(row, "cause")), default=0)
        if 2 * struck >= holding.area.value and grown >= 0.9 * expected > 0:
            message = (
                f"A disturbance struck {area_in_words(struck, stock.closing.found.scope, None)}, yet the trees gained "
                f"about all that the plan expects. Check that {stock.closing.name} was measured after it."
            )
            yield Check(Verdict.WARNING, message, EVIDENCE, table.location)
    if holding.harvest and any(each.day == stock.closing.day for each in holding.events):
        message = (
            "Wood was cut or lost on the day of the closing inventory. If the trees were measured first, they are "
            "counted both as standing and as harvested: end the period the day before."
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, where)


def other_pool_checks(stock: HeldStock) -> Iterator[Check]:
    """Of gains beside the trees, which the plan says little of."""
    holding, where = stock.holding, stock.holding.page.closing.location
    for pool, each in stock.pools.items():
        if not (each.is_measured and each.is_compared and {"soil", "litter"}.issuperset(pool.parts)):
            continue
        earlier, later = each.points[-2:]
        most = _MOST_IN_SOIL_TC_HA_YR * holding.area.value * max(years_between(earlier.day, later.day), 1)
        if (gain := later.amount.value - earlier.amount.value) > most + NOISE_T:
            message = (
                f"{pool.label} gained over {_MOST_IN_SOIL_TC_HA_YR} t C/ha a year. Check that both visits give carbon, "
                f"and not organic or dry matter, in the same units.{at_stake(gain)}"
            )
            yield Check(Verdict.WARNING, message, EVIDENCE, where)
    lost = -_live_gain(stock)
    left = _live_stock(stock)
    is_struck = any(hasattr(row, "cause") for each in holding.events for row in each.table.rows)
    if is_struck or (holding.events and holding.harvest is None):
        return
    harvested = _LOST_PER_TONNE_REMOVED * holding.harvest.value if holding.harvest else 0
    if lost - harvested > _LARGE_LOSS * (left + lost) + NOISE_T:
        message = (
            f"The live trees have lost {display(100 * lost / (left + lost), 0)} % of their carbon, which no recorded "
            "harvest or disturbance explains. Record what happened."
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, where)


def harvest_checks(stock: HeldStock) -> Iterator[Check]:
    holding = stock.holding
    if holding.harvest is None or holding.harvest.value <= 0:
        return
    cut = holding.harvest.value
    grown = cut + _live_gain(stock)
    if grown > MOST_TIMES_THE_PLAN * (expected := expected_growth(stock)) + NOISE_T:
        message = (
            f"To give a harvest of {display(cut, 0)} t C and still hold its closing stock, the forest must have grown "
            f"{display(grown, 0)} t C, over {MOST_TIMES_THE_PLAN} times the {display(expected, 0)} that the plan "
            "expects. Check the amounts and units of the harvest and the inventories. Up to "
            f"{tonnes(min(cut, grown - expected) * CO2_PER_CARBON.value)} "
            "of wood are in doubt. If the amounts are right, ask the registry for a variance."
        )
        yield Check(Verdict.FAILED, message, EVIDENCE, holding.page.events[0].location)
    elif holding.events and cut > (most := _most_standing(stock, expected)) + NOISE_T:
        message = (
            f"The harvest of {display(cut, 0)} t C is more than the {display(most, 0)} that can have stood by its "
            f"date, at {MOST_TIMES_THE_PLAN} times the plan's growth. Check its date and amount, and the opening "
            f"stock.{at_stake(cut - most)}"
        )
        yield Check(Verdict.FAILED, message, EVIDENCE, holding.page.events[0].location)
    elif cut > _LARGE_HARVEST * stock.mean.value and cut > MOST_TIMES_THE_PLAN * _planned_harvest(stock):
        message = (
            f"The harvest of {display(cut, 0)} t C is over {MOST_TIMES_THE_PLAN} times the plan's, and over a quarter "
            f"of what is left standing. Check its amounts and units.{at_stake(cut - _planned_harvest(stock))}"
        )
        yield Check(Verdict.WARNING, message, EVIDENCE, holding.page.events[0].location)


def _planned_harvest(stock: HeldStock) -> float:
    planned = stock.holding.planned_harvest
    shares = stock.span.share_of_years(project_start(stock.closing.found.scope).require())
    return in_period(planned, shares).value if planned else 0


def baseline_fall_checks(stock: Figure, removed: Figure | None, cause: Entry[str]) -> Iterator[Check]:
    """`stock` runs from year 0 in t C, and `removed` from year 1: what is harvested or burned in each year."""
    years = len(removed.values) if removed else len(stock.values) - 1
    falls = stock.values[0] - stock.values[1 : years + 1]
    explained = _LOST_PER_TONNE_REMOVED * np.cumsum(removed.values) if removed else 0
    if (unexplained := float((falls - explained).max())) > _LARGEST_FALL * stock.values[0] + NOISE_T:
        message = (
            f"The baseline's stock falls by {display(unexplained, 0)} t C, or "
            f"{display(100 * unexplained / max(stock.values[0], unexplained), 0)} %, "
            "that no harvest or burning explains."
        )
        if cause.value:
            yield Check(
                Verdict.WARNING,
                f"{message} The developer states a cause.{at_stake(unexplained)}",
                EVIDENCE,
                cause.location,
            )
        else:
            advice = f"Enter its harvest, or state the cause under “{cause.label}”."
            yield Check(Verdict.FAILED, f"{message} {advice}{at_stake(unexplained)}", EVIDENCE, cause.location)
