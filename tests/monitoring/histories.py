"""Made-up histories of two blocks of land, North and South, which any methodology can be asked to account for."""

import random
from dataclasses import dataclass, replace
from datetime import date, timedelta

START = date(2010, 1, 1)
BLOCKS = ("North", "South")
PLOT_PATTERN = (-1.5, 0.5, -0.5, 1.5)


@dataclass(frozen=True)
class Visit:
    day: date
    trees: dict[str, float]
    """Each block's mean, in t C/ha."""
    spread: float
    soil: dict[str, float] | None
    soil_spread: float = 0
    is_restratified: bool = False

    def plots(self, block):
        return [self.trees[block] * (1 + self.spread * each) for each in PLOT_PATTERN]

    def soil_plots(self, block):
        return [self.soil[block] * (1 + self.soil_spread * each) for each in PLOT_PATTERN]


@dataclass(frozen=True)
class Period:
    first: date
    last: date
    closing: Visit
    target_pct: float = 10
    interpolated: bool = False
    written_off: bool = False
    emitted: float = 0
    """In t CO₂e, more or less."""
    breaks_a_condition: bool = False


@dataclass(frozen=True)
class History:
    opening: Visit
    periods: tuple[Period, ...]
    baseline_loss: float
    """The t C/ha that the baseline would lose, which can be more than the site turns out to hold."""
    south_joins: int = 0
    """The place of the period that South is first counted in."""
    south_has_opening: bool = True
    is_bounded: bool = False

    @property
    def visits(self):
        return [self.opening, *(each.closing for each in self.periods)]

    def blocks_in(self, place):
        return BLOCKS if place >= self.south_joins else BLOCKS[:1]

    def with_period(self, place, **changes):
        periods = list(self.periods)
        periods[place] = replace(periods[place], **changes)
        return replace(self, periods=tuple(periods))


def _next_visit(draw, before, day, has_soil):
    fate = draw.choice(["growth", "growth", "growth", "loss", "all dead", "the same", "the same"])
    if fate == "the same":
        return replace(before, day=day, soil=before.soil if draw.random() < 0.5 else None)
    change = {"growth": lambda stock: stock + draw.uniform(1, 9), "loss": lambda stock: stock * draw.uniform(0.3, 0.9)}
    return Visit(
        day,
        {block: change[fate](stock) if fate in change else 0 for block, stock in before.trees.items()},
        draw.choice([0.01, 0.01, 0.2]),
        {block: draw.uniform(40, 46) for block in BLOCKS} if has_soil and draw.random() < 0.7 else None,
        draw.choice([0.01, 0.3]),
        draw.random() < 0.3,
    )


def history(seed):
    draw = random.Random(seed)
    has_soil = draw.random() < 0.6
    soil = {"North": 40, "South": 42} if has_soil else None
    visit = opening = Visit(START, {block: draw.uniform(12, 20) for block in BLOCKS}, 0.01, soil)
    periods, first = [], START
    for _ in range(draw.randint(2, 6)):
        last = date(first.year + draw.randint(0, 1), 12, 31)
        visit = _next_visit(draw, visit, last + timedelta(draw.choice([0, 0, -120, 90, 170])), has_soil)
        periods.append(
            Period(
                first,
                last,
                visit,
                target_pct=draw.choice([5, 10, 60]),
                interpolated=draw.random() < 0.3,
                written_off=draw.random() < 0.3,
                emitted=draw.choice([0, 20]),
                breaks_a_condition=draw.random() < 0.15,
            )
        )
        first = last + timedelta(1)
    south_joins = draw.choice([0, 0, draw.randrange(1, len(periods))])
    # In its first year land can still be bare, and then needs no opening inventory.
    has_opening = draw.random() < 0.5 or periods[south_joins - 1].closing.day.year == START.year
    return History(
        opening,
        tuple(periods),
        baseline_loss=draw.choice([0, 5, 60]),
        south_joins=south_joins,
        south_has_opening=has_opening,
        is_bounded=draw.random() < 0.4,
    )


FIRST, SECOND = date(2011, 12, 31), date(2013, 12, 31)


def visit(day, trees, soil=None, spread=0.01):
    return Visit(day, {"North": trees, "South": trees}, spread, soil and {"North": soil, "South": soil}, 0.01)


SOUND = History(
    visit(START, 12), (Period(START, FIRST, visit(FIRST, 16)), Period(date(2012, 1, 1), SECOND, visit(SECOND, 20))), 0
)
"""Its land holds 12 t C/ha, then 16 after two years, and 20 after four."""
