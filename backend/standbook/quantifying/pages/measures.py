"""US or metric units. A step keeps those that it was filled in with, so that no typed number changes its meaning."""

from typing import Annotated, Any, NamedTuple

from standbook.figures.figure import Figure, constant, named
from standbook.figures.numerals import display
from standbook.figures.units import ACRE, CUBIC_METRE, HECTARE, T_C, T_C_PER_HA, Unit
from standbook.forest.conversions import HA_PER_ACRE, M3_PER_CUBIC_FOOT, T_PER_SHORT_TON
from standbook.forest.finance import DOLLAR
from standbook.quantifying.pages.description import described
from standbook.quantifying.project import Scope
from standbook.questions.entries import Entry
from standbook.questions.fields import Ask, Choice, Condition, Filled


class System(Choice):
    US = "us", "US: acres, cubic feet and short tons"
    METRIC = "metric", "Metric: hectares, cubic metres and tonnes"


ProjectUnits = Annotated[
    Entry[System],
    Ask(
        "Units",
        "For the steps, the checks and the reports. Credits are always in tonnes. A step that you have already filled "
        "in keeps its own.",
        required=False,
    ),
]


def units_of(scope: Scope) -> System | None:
    """None where the methodology does not ask, or the project has not said."""
    chosen: Entry[System] | None = getattr(described(scope), "units", None)
    return chosen.value if chosen else None


def area_in_words(hectares: float, scope: Scope, decimals: int | None = 2) -> str:
    is_us = units_of(scope) is System.US
    return f"{display(hectares / HA_PER_ACRE, decimals)} acres" if is_us else f"{display(hectares, decimals)} ha"


def _as_the_project(section: object, scope: Scope) -> Filled | None:
    return Filled(system.value, "As the project's") if (system := units_of(scope)) else None


def ask_units(when: Condition | None = None) -> Ask:
    help_text = "Changing this does not convert what you have typed."
    return Ask("Units", help_text, when=when, fill=_as_the_project, pinned=True)


Units = Annotated[Entry[System], ask_units()]


class Measure(NamedTuple):
    """Its methods take the section that has the `units` question."""

    metric: Unit
    us: Unit
    metric_per_us: float

    def unit(self, section: Any) -> Unit:
        return self.us if section.units.value is System.US else self.metric

    def factor(self, section: Any) -> float:
        return self.metric_per_us if section.units.require() is System.US else 1

    def in_metric(self, section: Any, figure: Figure) -> Figure:
        if section.units.require() is System.METRIC:
            return figure
        name = figure.title
        converted = figure * constant(self.metric_per_us, self.metric / self.us)
        letter, _, suffix = name.symbol.partition("_")
        return named(converted, f"{name.label}, in {self.metric}", f"{letter}′_{suffix}", None)

    def as_entered(self, section: Any, figure: Figure) -> Figure:
        if section.units.value is not System.US:
            return figure
        converted = figure / constant(self.metric_per_us, self.metric / self.us)
        return named(converted, f"{figure.title.label}, in {self.us}", "X_US", None)


_ONE_ACRE = Unit.named("acre")
_CUBIC_FOOT = Unit.named("ft³")
_SHORT_TONS = Unit.named("short tons C")

AREA = Measure(HECTARE, ACRE, HA_PER_ACRE)
VOLUME = Measure(CUBIC_METRE, _CUBIC_FOOT, M3_PER_CUBIC_FOOT)
CARBON = Measure(T_C, _SHORT_TONS, T_PER_SHORT_TON)
VOLUME_PER_AREA = Measure(CUBIC_METRE / HECTARE, _CUBIC_FOOT / _ONE_ACRE, M3_PER_CUBIC_FOOT / HA_PER_ACRE)
CARBON_PER_AREA = Measure(T_C_PER_HA, _SHORT_TONS / _ONE_ACRE, T_PER_SHORT_TON / HA_PER_ACRE)
COST_PER_AREA = Measure(DOLLAR / HECTARE, DOLLAR / _ONE_ACRE, 1 / HA_PER_ACRE)
COST_PER_VOLUME = Measure(DOLLAR / CUBIC_METRE, DOLLAR / _CUBIC_FOOT, 1 / M3_PER_CUBIC_FOOT)
