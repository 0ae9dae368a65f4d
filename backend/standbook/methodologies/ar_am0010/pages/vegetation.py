"""The vegetation that is there at the start, by the strata of table 1 (II.2.1 and II.5.1)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Annotated, NamedTuple

from standbook.figures import CUBIC_METRE, HECTARE, T_C, T_DRY_MATTER, T_DRY_MATTER_PER_HA, YEAR, Unit
from standbook.forest.emissions import NITROGEN_RATIO, T_N
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.quantifying import Scope, offered
from standbook.questions import (
    Ask,
    Choice,
    Condition,
    Entry,
    Item,
    Items,
    Number,
    Offer,
    Page,
    Problem,
    Section,
    Text,
    YesNo,
    is_,
    percent,
    prose,
)

WOODY = ("trees", "shrubs")
PLANTS = (*WOODY, "herbs")
LEAST_HISTORY_YEARS = 10
REGENERATION_PCT = 0.5


class Vegetation(Choice):
    HERBS = "herbs", "Herbs only"
    HERBS_SHRUBS = "herbs_shrubs", "Herbs and shrubs"
    HERBS_TREES = "herbs_trees", "Herbs and trees"
    SHRUBS_TREES = "shrubs_trees", "Shrubs and trees"
    ALL = "herbs_shrubs_trees", "Herbs, shrubs and trees"


class Maturity(Choice):
    UNKNOWN = "unknown", "Not known, so taken to be growing"
    GROWING = "growing", "Still growing"
    MATURE = "mature", "Mature"


class Climax(Choice):
    UNKNOWN = "unknown", "Not known, so taken to be trees and shrubs"
    SAME = "same", "The same kinds of plant as now"
    ALL = "all", "Trees and shrubs"


class Trend(Choice):
    STEADY = "steady", "Steady state"
    GROWING = "growing", "Steady cover, growing biomass"
    REGENERATING = "regenerating", "Regenerating"


class Classed(NamedTuple):
    trend: Trend
    growing: tuple[str, ...]
    """The kinds of plant that add biomass."""
    why: str
    is_assumed: bool = False


class GivenAs(Choice):
    BIOMASS = "biomass", "Biomass"
    VOLUME = "volume", "Merchantable volume"


def _stratum_of(section: Woody, scope: Scope) -> tuple[Stratum, str]:
    _, number, plant = section.location.path.split(".")
    return list(scope.page(BaselineStrata).strata)[int(number)], plant


def _is_there(section: Woody, scope: Scope) -> bool:
    stratum, plant = _stratum_of(section, scope)
    return plant in stratum.plants


def _has_history(section: Woody, scope: Scope) -> bool:
    return _is_there(section, scope) and _stratum_of(section, scope)[0].has_history


def _is(trend: Trend) -> Condition:
    return lambda section, scope: _stratum_of(section, scope)[0].classed().trend is trend


def _unit(section: Woody) -> Unit:
    return CUBIC_METRE / HECTARE if section.is_volume else T_DRY_MATTER_PER_HA


def _for_trees(offers: offered.Offers) -> offered.Offers:
    """The defaults are of forest, and by weight."""

    def if_fitting(section: Section, scope: Scope) -> Iterable[Offer | str]:
        fits = section.location.path.endswith("trees") and not getattr(section, "is_volume", False)
        return offers(section, scope) if fits else ()

    return if_fitting


_BY_VOLUME = is_("given_as", GivenAs.VOLUME)


class Woody(Section):
    given_as: Annotated[
        Entry[GivenAs],
        Ask(
            "Measure of the amounts",
            default=GivenAs.BIOMASS,
            required=False,
            when=lambda section, scope: section.location.path.endswith("trees"),
            says=(),
        ),
    ]
    stock: Annotated[
        Number,
        Ask("Above ground now", "As a mean over the whole stratum.", unit_from=_unit, at_least=0, when=_is_there),
    ]
    cover_then: Annotated[Entry[float], percent("Crown cover on the earlier map", when=_has_history)]
    cover_now: Annotated[Entry[float], percent("Crown cover now", when=_has_history)]
    increment: Annotated[
        Number,
        Ask("Added each year", clause=numbered("B5", "B7"), unit_from=_unit, at_least=0, when=_is(Trend.GROWING)),
    ]
    climax: Annotated[
        Number,
        Ask(
            "Above ground at the climax",
            offers=_for_trees(offered.forest_biomass("climax")),
            taken_for=offered.PLACE,
            clause=numbered("B8", "B9"),
            unit_from=_unit,
            at_least=0,
            when=_is(Trend.REGENERATING),
        ),
    ]
    years_to_climax: Annotated[
        Number,
        Ask(
            "Years to the climax",
            "Left blank, the whole climax is taken to grow in 30 years for trees, and 10 for shrubs. Then give its "
            "maximum.",
            unit=YEAR,
            at_least=1,
            required=False,
            when=_is(Trend.REGENERATING),
        ),
    ]
    density: Annotated[
        Number, Ask("Wood density", unit=T_DRY_MATTER / CUBIC_METRE, above=0, at_most=1.5, when=_BY_VOLUME)
    ]
    bef: Annotated[Number, Ask("Biomass expansion factor", above=0, at_most=20, when=_BY_VOLUME)]
    increment_bef: Annotated[
        Number,
        Ask(
            "The same for the increment",
            "Left blank, the one above.",
            above=0,
            at_most=20,
            required=False,
            when=lambda section, scope: section.is_volume and _is(Trend.GROWING)(section, scope),
        ),
    ]
    is_open_grown: Annotated[
        YesNo,
        Ask(
            "These factors are for trees outside forests",
            "If not, they are raised by 30 %.",
            CDM.section("II.5.1.3"),
            default=False,
            required=False,
            when=_BY_VOLUME,
            says=("These factors are for trees outside forests.", ""),
        ),
    ]

    @property
    def is_volume(self) -> bool:
        return self.given_as.value is GivenAs.VOLUME and self.location.path.endswith("trees")

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if (
            not (self.climax.hidden or self.stock.hidden)
            and self.climax.value is not None
            and self.climax.value < (self.stock.value or 0)
        ):
            yield self.climax.error("This is less than is there now.")


def _is_woody(stratum: Stratum, scope: Scope) -> bool:
    return bool(set(WOODY) & set(stratum.plants))


def _counts(plant: str) -> Condition:
    return lambda stratum, scope: plant in (*stratum.plants, *stratum.classed().growing)


class Stratum(Item):
    name: Annotated[Text, Ask("Name of the stratum")]
    area_ha: Annotated[Number, Ask("Area", unit=HECTARE, above=0)]
    vegetation: Annotated[Entry[Vegetation], Ask("Vegetation now", clause=CDM.clause("step 2.1.1"))]
    herbs: Annotated[Number, Ask("Herbs above ground", unit=T_DRY_MATTER_PER_HA, at_least=0, when=_counts("herbs"))]
    history_years: Annotated[
        Entry[float],
        Ask(
            "Years since an earlier map of its crown cover",
            "With none of ten years ago or more, the stratum is taken to be regenerating.",
            CDM.clause("step 2.1.2"),
            unit=YEAR,
            above=0,
            required=False,
            when=_is_woody,
        ),
    ]
    is_disturbed: Annotated[
        YesNo,
        Ask(
            "It has been disturbed since, and its recovery is not known",
            default=False,
            required=False,
            when=_is_woody,
            says=("It has been disturbed since, and its recovery is not known.", ""),
        ),
    ]
    trees: Annotated[Woody, Ask("Trees", when=_counts("trees"))]
    shrubs: Annotated[Woody, Ask("Shrubs", when=_counts("shrubs"))]
    maturity: Annotated[
        Entry[Maturity],
        Ask(
            "Maturity of the woody plants",
            clause=CDM.clause("step 2.1.3"),
            default=Maturity.UNKNOWN,
            required=False,
            when=lambda stratum, scope: stratum.rise() is not None and not stratum.is_rising(),
            says=(
                "The maturity of its woody plants is not known, so they are taken to be growing.",
                "Its woody plants are still growing.",
                "Its woody plants are mature.",
            ),
        ),
    ]
    climax: Annotated[
        Entry[Climax],
        Ask(
            "Vegetation at the climax",
            clause=CDM.clause("step 2.1.4"),
            default=Climax.UNKNOWN,
            required=False,
            when=lambda stratum, scope: stratum.is_rising(),
            says=(
                "Its climax is not known, and is taken to have trees and shrubs.",
                "Its climax has the same kinds of plant as now.",
                "Its climax has trees and shrubs.",
            ),
        ),
    ]
    evidence: Annotated[Text, prose("Evidence on the vegetation", when=_is_woody)]
    cleared_pct: Annotated[
        Number,
        percent(
            "Share cleared or planted",
            "Whichever is greater.",
            CDM.section("III.5.2.1"),
            heading="Preparing the site",
            default=100.0,
            required=False,
        ),
    ]
    burned_pct: Annotated[
        Number, percent("Share burned", "0 if none is.", CDM.section("III.5.2.2"), default=100.0, required=False)
    ]

    @property
    def plants(self) -> tuple[str, ...]:
        return tuple(each for each in PLANTS if each in (self.vegetation.value or ""))

    @property
    def has_history(self) -> bool:
        return (self.history_years.value or 0) >= LEAST_HISTORY_YEARS and not self.is_disturbed.value

    def rise(self, *plants: str) -> float | None:
        """The fastest rise in crown cover, in points a year. None where the history does not give it."""
        present: list[Woody] = [getattr(self, each) for each in plants or WOODY if each in self.plants]
        rises = [
            now - then
            for each in present
            if (now := each.cover_now.value) is not None and (then := each.cover_then.value) is not None
        ]
        return (
            max(rises) / (self.history_years.value or 1)
            if self.has_history and present and len(rises) == len(present)
            else None
        )

    def is_rising(self, *plants: str) -> bool:
        return (self.rise(*plants) or 0) > REGENERATION_PCT + 1e-9

    def classed(self) -> Classed:
        """By table 1, with the conservative assumption wherever an answer is missing."""
        if not (woody := tuple(each for each in WOODY if each in self.plants)):
            return Classed(Trend.STEADY, (), "It has no woody plants.")
        if (rise := self.rise()) is None:
            return Classed(
                Trend.REGENERATING, WOODY, "There is no undisturbed record of its cover over ten years.", True
            )
        why = f"Crown cover changes by {rise:+.2f} points a year.".replace("-", "−")
        if self.is_rising():
            is_same = self.climax.value is Climax.SAME
            return Classed(Trend.REGENERATING, woody if is_same else WOODY, why, self.climax.value is Climax.UNKNOWN)
        if self.maturity.value is Maturity.MATURE:
            return Classed(Trend.STEADY, (), f"{why} The plants are mature.")
        return Classed(Trend.GROWING, woody, why, self.maturity.value is Maturity.UNKNOWN)

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if self.burned_pct.typed is not None and (self.burned_pct.value or 0) > (self.cleared_pct.value or 0):
            yield self.burned_pct.error("What is burned is cleared too, so this cannot be the greater share.")


class BaselineStrata(Page):
    strata: Annotated[Items[Stratum], Ask("Baseline strata", "Together they make the project area.", item="stratum")]
    shrub_definition: Annotated[
        Text,
        prose(
            "How a shrub is told from a small tree",
            when=lambda page, scope: {*WOODY} <= {plant for each in page.strata for plant in each.plants},
        ),
    ]


def _is_counted(plant: str) -> Condition:
    return lambda page, scope: any(_counts(plant)(each, scope) for each in scope.page(BaselineStrata).strata)


class PlantFactors(Section):
    root_ratio: Annotated[
        Number,
        Ask(
            "Root-to-shoot ratio",
            at_least=0,
            at_most=20,
            offers=_for_trees(offered.root_ratio("root_ratio")),
            taken_for=offered.PLACE,
        ),
    ]
    increment_root_ratio: Annotated[
        Number,
        Ask(
            "The same for new growth",
            "Left blank, the one above.",
            at_least=0,
            at_most=20,
            required=False,
            when=lambda section, scope: section.location.path != "herbs",
        ),
    ]
    carbon_fraction: Annotated[
        Number,
        Ask(
            "Carbon fraction",
            offers=offered.carbon_fraction,
            clause=numbered("M7"),
            unit=T_C / T_DRY_MATTER,
            above=0,
            at_most=1,
            default=0.5,
            required=False,
        ),
    ]
    combustion: Annotated[
        Number,
        Ask(
            "Combustion efficiency", clause=CDM.section("II.6.2.2"), at_least=0, at_most=1, default=0.5, required=False
        ),
    ]


class Factors(Page):
    trees: Annotated[PlantFactors, Ask("Trees that are there already", when=_is_counted("trees"))]
    shrubs: Annotated[PlantFactors, Ask("Shrubs", when=_is_counted("shrubs"))]
    herbs: Annotated[PlantFactors, Ask("Herbs", when=_is_counted("herbs"))]
    nitrogen_ratio: Annotated[
        Number,
        Ask(
            "Nitrogen to carbon in what burns",
            clause=numbered("B19"),
            unit=T_N / T_C,
            above=0,
            at_most=1,
            default=NITROGEN_RATIO,
            required=False,
        ),
    ]
