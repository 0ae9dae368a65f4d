"""The growth curves of the ex-ante estimate."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.figures import T_C_PER_HA, Unit
from standbook.forest.defaults.growth import Series
from standbook.methodologies.vm0047.pages.description import Description
from standbook.methodologies.vm0047.standard import AVERAGE, CARBON_FRACTION, VM0047, numbered
from standbook.monitoring import OwnPlots, Planted, Yield, ask_survival, by_age, curve_offers
from standbook.quantifying import Scope, offered
from standbook.questions import (
    Ask,
    Choice,
    Entry,
    Item,
    Items,
    Number,
    Offer,
    Page,
    Problem,
    Row,
    Table,
    Text,
    YesNo,
    cited_table,
    is_,
    percent,
    time_problems,
    uneven_steps,
    whole_years,
)

KG = Unit.named("kg d.m.")
EX_ANTE = VM0047.section("8.7")


class Approach(Choice):
    AREA = "area", "By area"
    CENSUS = "census", "By census"


class YieldRow(Row):
    age: Annotated[int | None, whole_years("Age", rising=True, aliases=("year",))]
    stock: Annotated[
        float | None,
        Ask(
            "Above ground",
            unit_from=lambda curve: KG if curve.approach.value is Approach.CENSUS else T_C_PER_HA,
            at_least=0,
            at_most=100_000,
            aliases=("carbon", "biomass"),
        ),
    ]


def curve_answers(kind: Yield, stocks: Series, source: str) -> dict[str, Any]:
    if kind is Yield.BIOMASS:
        stocks, source = stocks * CARBON_FRACTION, f"{source}. Its carbon is {CARBON_FRACTION} of it"
    return {"yields": cited_table(by_age(stocks, "stock"), source)}


def _offers(curve: "Curve", scope: Scope) -> Iterator[Offer | str]:
    if curve.approach.value is Approach.CENSUS:
        return iter(["Default curves are of whole stands, so none is offered for single trees."])
    if curve.own_plots.given.value and curve.own_plots.measure.value is Yield.VOLUME:
        return iter(["A curve here is of carbon, so give the stocks of your own plots as carbon or biomass."])
    planted = Planted(
        curve.species.text, curve.last_age(scope), curve.survival_pct.value, curve.own_plots, curve_answers, [(1, 1)]
    )
    return curve_offers(planted, scope)


_BY_AREA = is_("approach", Approach.AREA)


class Curve(Item):
    name: Annotated[Text, Ask("Name of the curve")]
    approach: Annotated[
        Entry[Approach],
        Ask(
            "What it describes",
            "By area, a hectare of the stand. By census, one of up to 50 scattered trees on a hectare.",
            default=Approach.AREA,
            says=("The curve is of a hectare.", "The curve is of one live planting unit."),
        ),
    ]
    species: Annotated[Text, Ask("Species")]
    harvested: Annotated[
        YesNo,
        Ask(
            "Will it be harvested?",
            "Yes, if cutting will take over a fifth of its carbon in any five years. Credits then stop at the "
            "long-term average.",
            AVERAGE,
            says=("It is harvested, so the long-term average applies.", "It is not harvested."),
        ),
    ]
    rotation_years: Annotated[
        Entry[int],
        whole_years(
            "Age at which it is felled and replanted",
            "Leave it blank for selective cutting, and show the cuts in the table.",
            at_least=2,
            at_most=100,
            required=False,
            when=is_("harvested", True),
        ),
    ]
    survival_pct: Annotated[Entry[float], ask_survival(_BY_AREA)]
    own_plots: Annotated[OwnPlots, Ask("Your own measurements", required=False, when=_BY_AREA)]
    surviving_pct: Annotated[
        Number,
        percent("Planting units expected to survive", clause=numbered(24), when=is_("approach", Approach.CENSUS)),
    ]
    yields: Annotated[
        Table[YieldRow],
        Ask(
            "Yield table",
            "From age 0 to the end of the crediting period, or of the rotation.",
            EX_ANTE,
            offers=_offers,
            taken_for=("zone", "species", "survival_pct"),
        ),
    ]
    uneven: Annotated[YesNo, uneven_steps("ages", lambda curve, scope: True)]

    @property
    def rotation(self) -> int | None:
        return None if self.rotation_years.hidden else self.rotation_years.value

    def last_age(self, scope: Scope) -> int | None:
        return self.rotation or scope.page(Description).duration_years.value

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from time_problems(
            self.yields, "age", until=self.last_age(scope), uneven=bool(self.uneven.value), zero_implied=False
        )


class Growth(Page):
    curves: Annotated[
        Items[Curve], Ask("Growth curves", "One for each kind of planting. Cohorts can share one.", item="curve")
    ]
    root_ratio: Annotated[
        Number, offered.ask_root_ratio("root_ratio", clause=numbered(4), above=0, heading="For every curve")
    ]
    uncertainty_pct: Annotated[
        Number,
        percent(
            "Deduction for uncertainty",
            "At least 10 %.",
            EX_ANTE,
            at_least=10,
            default=10.0,
            required=False,
            bounded=False,
        ),
    ]
