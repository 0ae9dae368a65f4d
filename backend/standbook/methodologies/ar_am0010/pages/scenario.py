"""The steps that select the baseline scenario (II.3), and additionality (II.4)."""

from typing import Annotated

from standbook.figures import T_CO2E, YEAR, Citation, Unit
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.quantifying import Affirmed
from standbook.questions import (
    Ask,
    Calendar,
    Choice,
    Entry,
    Item,
    Items,
    Number,
    Page,
    Row,
    Table,
    Text,
    is_,
    percent,
    prose,
)

MONEY = Unit.named("currency")


def step(number: int) -> Citation:
    return CDM.clause(f"§II.3, step {number}")


class NoRegeneration(Choice):
    NO_SEED = "no_seed", "There is no seed, on the site or near it"
    NO_SEEDLINGS = "no_seedlings", "Climate, soil, pests or people keep seedlings from growing"
    NONE_ON_SITE = "none_on_site", "Trees have not regenerated on the site for ten years"
    NONE_NEARBY = "none_nearby", "Little like land has regenerated to forest in ten years"
    OTHER = "other", "Other evidence"


class ShownBy(Choice):
    VICINITY = "vicinity", "Like land nearby is put to no other use, and barriers keep it so"
    UNATTRACTIVE = "unattractive", "Forest is unattractive without CDM revenue"
    SLOWER = "slower", "Without the CDM, planting would be slower than the project's"


class Scenario(Page):
    as_grassland: Annotated[
        Text,
        prose(
            "The land stays unmanaged grassland",
            "How likely is each, and does any law bear on it?",
            heading="Step 1: the alternatives",
        ),
    ]
    without_cdm: Annotated[Text, prose("The project goes ahead without the CDM")]
    at_the_usual_rate: Annotated[Text, prose("The land is planted at the non-CDM rate")]
    other_uses: Annotated[Text, prose("Any other plausible use", required=False)]
    no_regeneration_by: Annotated[
        Entry[NoRegeneration],
        Ask(
            "Why forest would not regenerate",
            heading="Step 2: no forest by itself",
            says=(
                "Forest would not regenerate, since there is no seed on the site or near it.",
                "Forest would not regenerate, since climate, soil, pests or people keep seedlings from growing.",
                "Trees have not regenerated on the site for ten years.",
                "Little land of this kind has regenerated to forest in ten years.",
                "Other evidence shows that forest would not regenerate.",
            ),
        ),
    ]
    regenerated_pct: Annotated[
        Number,
        percent(
            "Share of the naturally regenerated land that has become forest",
            bounded=False,
            when=is_("no_regeneration_by", NoRegeneration.NONE_NEARBY),
        ),
    ]
    no_regeneration: Annotated[
        Affirmed, Ask("No natural forest", "Without direct human help, the land will not become forest.", step(2))
    ]
    most_plausible_by: Annotated[
        Entry[ShownBy],
        Ask(
            "Why this baseline is the most plausible",
            heading="Steps 4 and 5: the most plausible use",
            says=(
                "Similar land nearby is put to no other use, and barriers keep it so.",
                "Forest is unattractive without CDM revenue.",
                "Without the CDM, planting would be slower than the project's.",
            ),
        ),
    ]
    most_plausible: Annotated[
        Affirmed,
        Ask(
            "Most plausible use",
            "Without the project the land stays unmanaged grassland, planted at the non-CDM rate at most.",
            step(4),
        ),
    ]
    old_policies: Annotated[
        Affirmed,
        Ask(
            "No older policy",
            "No policy from before 11 November 2001 that favours planting bears on this land.",
            step(5),
        ),
    ]


class Analysis(Choice):
    INVESTMENT = "investment", "Investment analysis"
    BARRIERS = "barriers", "Barrier analysis"
    BOTH = "both", "Both"


class FlowRow(Row):
    year: Annotated[
        int | None, Ask("Year", calendar=Calendar.STOCK, unit=YEAR, whole=True, at_least=0, at_most=100, rising=True)
    ]
    costs: Annotated[float | None, Ask("Costs", at_least=0)]
    revenue: Annotated[float | None, Ask("Revenue without credits", at_least=0, aliases=("revenue",))]


class BarrierKind(Choice):
    INVESTMENT = "investment", "Access to capital"
    INSTITUTIONAL = "institutional", "Institutions or land tenure"
    TECHNOLOGICAL = "technological", "Skills or technology"
    ECOLOGICAL = "ecological", "Ecological conditions"
    SOCIAL = "social", "Social conditions or tradition"


class Barrier(Item):
    name: Annotated[Text, Ask("Barrier")]
    kind: Annotated[Entry[BarrierKind], Ask("Kind")]
    how: Annotated[Text, prose("How it stops the project, and how the CDM overcomes it")]
    document: Annotated[Text, Ask("Evidence", file=True, required=False)]


_INVESTMENT, _BARRIERS = (is_("analysis", each, Analysis.BOTH) for each in (Analysis.INVESTMENT, Analysis.BARRIERS))


class Additionality(Page):
    analysis: Annotated[
        Entry[Analysis],
        Ask(
            "Analysis of additionality",
            says=(
                "Additionality is shown by an investment analysis.",
                "Additionality is shown by a barrier analysis.",
                "Additionality is shown by both an investment and a barrier analysis.",
            ),
        ),
    ]
    currency: Annotated[Text, Ask("Currency", heading="Investment", when=_INVESTMENT)]
    flows: Annotated[Table[FlowRow], Ask("Cash flow", "List each year that has any.", bounded=False, when=_INVESTMENT)]
    benchmark_pct: Annotated[Number, percent("Benchmark rate of return", bounded=False, when=_INVESTMENT)]
    credit_price: Annotated[
        Number,
        Ask(
            "Price of a credit",
            "To show the return with them.",
            unit=MONEY / T_CO2E,
            at_least=0,
            required=False,
            bounded=False,
            when=_INVESTMENT,
        ),
    ]
    barriers: Annotated[Items[Barrier], Ask("Barriers", item="barrier", when=_BARRIERS)]
    baseline_unhindered: Annotated[
        Affirmed,
        Ask(
            "The baseline is not hindered",
            "These barriers would not keep the land from staying as it is.",
            when=_BARRIERS,
        ),
    ]
    common_practice: Annotated[
        Affirmed,
        Ask(
            "Not common practice",
            "Like planting is not widespread in the region, or differs from this in an essential way.",
        ),
    ]
    intervention: Annotated[
        Affirmed,
        Ask(
            "The participants' doing",
            "The faster planting comes from what the participants do, and would not happen otherwise.",
        ),
    ]
