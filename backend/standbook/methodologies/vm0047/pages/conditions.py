"""Applicability, the pools that are counted, and additionality."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import T_CO2E, Unit
from standbook.methodologies.vm0047.pages.cohorts import uses
from standbook.methodologies.vm0047.pages.description import Description
from standbook.methodologies.vm0047.pages.growth import Approach
from standbook.methodologies.vm0047.standard import SIGNIFICANCE, VM0047
from standbook.quantifying import Affirmed, MayBeConfidential, Scope, repeated_names
from standbook.questions import (
    Ask,
    Choice,
    Condition,
    Entry,
    Number,
    Page,
    Problem,
    Row,
    Table,
    Text,
    YesNo,
    percent,
    prose,
    time_problems,
    whole_years,
)

MONEY = Unit.named("currency")


def by_area(page: object, scope: Scope) -> bool:
    return uses(scope, Approach.AREA)


def by_census(page: object, scope: Scope) -> bool:
    return uses(scope, Approach.CENSUS)


def _condition(title: str, claim: str, clause: str, when: Condition | None = None, heading: str = "") -> Ask:
    return Ask(title, claim, VM0047.section(clause), when=when, heading=heading)


class LandUse(Choice):
    CROPPED = "cropped", "Cropped every year, for ten years or more"
    SETTLEMENT = "settlement", "A settlement, or the IPCC's “other land”"
    OTHER = "other", "Something else, such as pasture or fallow"


class Applicability(Page):
    more_cover: Annotated[
        Affirmed, _condition("More vegetation", "The project increases the cover of vegetation.", "4.1(1)")
    ]
    start: Annotated[
        Affirmed,
        _condition(
            "The start date",
            "Each start date is that of the first site preparation or change of land use, whichever came first.",
            "4.1(4)",
        ),
    ]
    mineral_soil: Annotated[
        Affirmed,
        _condition(
            "No wetland or organic soil",
            "No land is wetland or organic soil, or else a wetland methodology accounts for its other pools.",
            "4.1(5)",
        ),
    ]
    not_managed_forest: Annotated[
        Affirmed,
        _condition(
            "No managed forest",
            "The land was not managed forest in the ten years before its start.",
            "4.4.1(1)",
            by_area,
            "By area",
        ),
    ]
    clearing: Annotated[
        Affirmed,
        _condition(
            "No timber cleared",
            "Any woody plants that are cleared are waste with no sale value, and no native tree, natural forest or "
            "timber is cut.",
            "4.4.1(2)",
            by_area,
        ),
    ]
    not_scattered: Annotated[
        Affirmed,
        _condition(
            "Not a case for a census",
            "The land gets 50 planting units on a hectare or more, or for another reason cannot use a census.",
            "4.4.1(3)",
            by_area,
        ),
    ]
    land_use: Annotated[
        Entry[LandUse],
        Ask(
            "Use of the land",
            clause=VM0047.section("6.2"),
            heading="By census",
            when=by_census,
            for_a_number=False,
            says=(
                "The land has been cropped every year for ten years or more.",
                "The land is a settlement, or other land as the IPCC defines it.",
                "The land is neither cropped every year, nor a settlement or other land.",
            ),
        ),
    ]
    woody_cover_pct: Annotated[
        Number,
        percent(
            "Woody cover before the project",
            clause=VM0047.section("6.2"),
            when=by_census,
            for_a_number=False,
            bounded=False,
        ),
    ]
    planted: Annotated[
        Affirmed,
        _condition(
            "Planted directly",
            "The project only plants, and its census lists no plant that was there before.",
            "4.3(1)",
            by_census,
        ),
    ]
    use_goes_on: Annotated[
        Affirmed,
        _condition(
            "The land's use goes on",
            "The land will stay in its present use for the project's life.",
            "4.3(2)",
            by_census,
        ),
    ]
    little_disturbance: Annotated[
        Affirmed,
        _condition(
            "Little soil disturbed",
            "The project disturbs soil only as it plants. If it ploughs, it does so once, and to 25 cm at most.",
            "4.3(9)",
            by_census,
        ),
    ]
    none_removed: Annotated[
        Affirmed,
        _condition(
            "No like trees removed",
            "No woody plants that served the same purpose were removed in the last ten years.",
            "4.4.2(1)",
            by_census,
        ),
    ]


class Pool(Choice):
    HERB = "herb", "Non-woody biomass"
    DEAD_WOOD = "dead_wood", "Dead wood"
    LITTER = "litter", "Litter"
    SOIL = "soil", "Soil organic carbon"


class SoilWork(Choice):
    NONE = "none", "Not at all"
    ONCE = "once", "Once, and turned to 25 cm at most"
    MORE = "more", "More than once, or turned deeper"


class DecreaseRow(Row):
    pool: Annotated[Pool | None, Ask("Pool")]
    tonnes: Annotated[float | None, Ask("Expected decrease", unit=T_CO2E, at_least=0)]


def _counted(pool: Pool, heading: str = "", help_text: str = "") -> Ask:
    says = (f"{pool.label} is counted.", "")
    return Ask(
        f"Count {pool.label.lower()}",
        help_text,
        VM0047.clause("table 1"),
        heading,
        default=False,
        required=False,
        says=says,
    )


class Pools(Page):
    herb: Annotated[
        YesNo,
        _counted(Pool.HERB, help_text="Each pool that you count has to be measured at the start and in every period."),
    ]
    dead_wood: Annotated[YesNo, _counted(Pool.DEAD_WOOD)]
    litter: Annotated[YesNo, _counted(Pool.LITTER)]
    soil: Annotated[YesNo, _counted(Pool.SOIL)]
    removes_dead_wood: Annotated[
        YesNo,
        Ask(
            "Is dead wood removed to prepare the site?",
            heading="What has to be counted",
            for_a_number=False,
            says=("Dead wood is removed to prepare the site.", "No dead wood is removed."),
        ),
    ]
    soil_work: Annotated[
        Entry[SoilWork],
        Ask(
            "How does the project disturb the soil?",
            for_a_number=False,
            says=(
                "The project does not disturb the soil.",
                "The project disturbs the soil once, and turns it to 25 cm at most.",
                "The project disturbs the soil more than once, or turns it deeper than 25 cm.",
            ),
        ),
    ]
    decreases: Annotated[
        Table[DecreaseRow],
        Ask(
            "Decreases that the project will cause",
            "Over the crediting period. List each pool that falls.",
            SIGNIFICANCE,
            required=False,
            bounded=False,
        ),
    ]

    def why_not_needed(self, scope: Scope) -> str:
        return "A census counts woody biomass alone." * (by_census(self, scope) and not by_area(self, scope))

    def problems(self, scope: Scope) -> Iterator[Problem]:
        return repeated_names(self.decreases, "pool")


class FlowRow(Row):
    year: Annotated[int | None, whole_years("Year", rising=True)]
    revenue: Annotated[float | None, Ask("Revenue without credits", unit=MONEY, at_least=0, aliases=("revenue",))]
    costs: Annotated[float | None, Ask("Costs", unit=MONEY, at_least=0)]


def needs_investment(page: "Additionality", scope: Scope) -> bool:
    return by_census(page, scope) or bool(page.other_revenue.value)


INVESTMENT, PRACTICE = VM0047.section("7.3.3"), VM0047.section("7.3.4")


class Additionality(MayBeConfidential):
    surplus: Annotated[
        Affirmed,
        _condition("Regulatory surplus", "No law or regulation that is enforced requires the planting.", "7.3.1"),
    ]
    other_revenue: Annotated[
        YesNo,
        Ask(
            "Has the project any revenue or subsidy besides credits?",
            "Timber, fruit and grants count. If so, it needs an investment analysis.",
            VM0047.section("7.1"),
            when=by_area,
            says=(
                "The project has revenue or incentives besides credits.",
                "The project has no revenue or incentive but credits.",
            ),
        ),
    ]
    flows: Annotated[
        Table[FlowRow],
        Ask(
            "Cash flow",
            "For each year from 0 to the crediting period's end.",
            INVESTMENT,
            "Investment analysis",
            when=needs_investment,
            bounded=False,
        ),
    ]
    required_return_pct: Annotated[
        Number, percent("Return that an investor requires", clause=INVESTMENT, when=needs_investment, bounded=False)
    ]
    alternative_npv: Annotated[
        Number,
        Ask(
            "Net present value of the best alternative",
            "For an investment comparison. Left blank, the project is held against the required return alone.",
            INVESTMENT,
            unit=MONEY,
            required=False,
            when=needs_investment,
            bounded=False,
        ),
    ]
    sensitivity: Annotated[
        Text,
        prose(
            "Sensitivity", "What other likely prices, costs and yields would do to the result.", when=needs_investment
        ),
    ]
    adopters: Annotated[
        Text,
        prose(
            "The activity, the region and the landowners compared",
            "With the survey or the statistics, which must be from within five years of the start.",
            PRACTICE,
            heading="Common practice",
            when=by_census,
        ),
    ]
    adoption_pct: Annotated[
        Number,
        percent("Of those, the share who plant without carbon finance", clause=PRACTICE, when=by_census, bounded=False),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        until = scope.page(Description).duration_years.value
        yield from time_problems(self.flows, "year", until=until, uneven=True, zero_implied=False)
        years = [] if self.flows.hidden else self.flows.cells("year")
        if years and None not in years and years == sorted(set(years)) and len(years) <= years[-1] - years[0]:
            yield self.flows.error("Give a row for every year, since one that is left out would count as nothing.")
