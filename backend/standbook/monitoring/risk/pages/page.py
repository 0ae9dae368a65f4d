"""The step's page: the questionnaire, or a rating from Verra's own tool."""

from typing import Annotated

from standbook.monitoring.risk.pages.asking import whether
from standbook.monitoring.risk.pages.climate import Climate
from standbook.monitoring.risk.pages.external import Politics, Stakeholders, Tenure, Wetland
from standbook.monitoring.risk.pages.hazards import Coast, Hazard, MayWorsen, OtherHazard
from standbook.monitoring.risk.pages.internal import Finance, Longevity, Management, Opportunity
from standbook.monitoring.risk.standard import CLIMATE, RATING, SEA_LEVEL, table
from standbook.quantifying.project import Scope
from standbook.questions.asking import percent
from standbook.questions.entries import Entry, Items, Number, Page, Text, YesNo
from standbook.questions.fields import Ask, Choice, is_

KEY = "risk"


class Source(Choice):
    QUESTIONNAIRE = "questionnaire", "Answer the questions here"
    VERRA = "verra", "Enter a rating from Verra's own tool"


_ASKED, _TYPED = is_("source", Source.QUESTIONNAIRE), is_("source", Source.VERRA)


def _is_wetland(page: "Risk", scope: Scope) -> bool:
    return is_("tenure.wetland", Wetland.SAFE, Wetland.EXPOSED)(page, scope)


class Risk(Page):
    source: Annotated[
        Entry[Source],
        Ask(
            "Where the rating comes from",
            "Verra itself accepts only a report from its own tool.",
            says=(
                "The risk is rated by Standbook's questionnaire, which follows version 4.2 of Verra's AFOLU "
                "Non-Permanence Risk Tool.",
                "The developer rated the risk with Verra's own AFOLU Non-Permanence Risk Tool.",
            ),
        ),
    ]
    rating_pct: Annotated[Number, percent("Rating from Verra's tool", clause=RATING, bounded=False, when=_TYPED)]
    report: Annotated[Text, Ask("The tool's report", file=True, when=_TYPED)]

    management: Annotated[Management, Ask("Management", clause=table(1), heading="Internal risk", when=_ASKED)]
    finance: Annotated[Finance, Ask("Financial viability", clause=table(2), when=_ASKED)]
    opportunity: Annotated[Opportunity, Ask("Opportunity cost", clause=table(3), when=_ASKED)]
    longevity: Annotated[Longevity, Ask("Longevity", clause=table(4), when=_ASKED)]

    tenure: Annotated[Tenure, Ask("Land tenure", clause=table(6), heading="External risk", when=_ASKED)]
    stakeholders: Annotated[Stakeholders, Ask("Stakeholders", clause=table(7), when=_ASKED)]
    politics: Annotated[Politics, Ask("Political risk", clause=table(8), when=_ASKED)]

    fire: Annotated[Hazard, Ask("Fire", clause=table(10), heading="Natural risk", when=_ASKED)]
    pests: Annotated[Hazard, Ask("Pests and disease", clause=table(10), when=_ASKED)]
    weather: Annotated[Hazard, Ask("Extreme weather", "Such as drought, storm or frost.", table(10), when=_ASKED)]
    geology: Annotated[
        MayWorsen, Ask("Geological hazards", "Such as earthquakes, volcanoes or landslides.", table(10), when=_ASKED)
    ]
    water_table: Annotated[
        MayWorsen,
        Ask("Changes in the water table", "Add storm debris on a tidal wetland below.", table(10), when=_is_wetland),
    ]
    others: Annotated[
        Items[OtherHazard], Ask("Other natural hazards", clause=table(10), item="hazard", required=False, when=_ASKED)
    ]
    climate: Annotated[Climate, Ask("Climate change", clause=CLIMATE, when=_ASKED)]
    coastal: Annotated[
        YesNo,
        whether(
            "Is any of the land in a coastal zone?",
            "Some of the land is in a coastal zone.",
            "None of the land is in a coastal zone.",
            clause=SEA_LEVEL,
            when=_ASKED,
        ),
    ]
    coast: Annotated[Coast, Ask("Sea level rise", clause=SEA_LEVEL, when=is_("coastal", True))]

    @property
    def hazards(self) -> list[Hazard]:
        """Those that the project has to assess, and those that it has added."""
        fixed = (self.fire, self.pests, self.weather, self.geology, self.water_table)
        return [each for each in (*fixed, *self.others) if not each.loss.hidden]


def risk_page(scope: Scope) -> Risk:
    page = scope.project.sheets[KEY].page
    if not isinstance(page, Risk):
        raise TypeError("The step that rates the risk comes from risk_step")
    return page
