"""What every methodology asks first."""

from datetime import date
from typing import Annotated

from standbook.figures.citation import Citation
from standbook.forest.defaults.zones import CONTINENTS, ZONES
from standbook.quantifying.methodology import Deviation
from standbook.quantifying.pages.warming import WarmingPotentials
from standbook.quantifying.project import FIRST_STEP, Scope
from standbook.questions.asking import PICTURES, prose
from standbook.questions.entries import Entry, Page, Section, Text
from standbook.questions.fields import Ask, Condition, Option, is_

_LISTS = "Begin a line with a dash or a number to make a list."


class Context(Section):
    """What auditors look for, and no number needs."""

    conditions: Annotated[Text, prose("Site conditions", f"Climate, soils and terrain. {_LISTS}", required=False)]
    tenure: Annotated[Text, prose("Land tenure and carbon rights", required=False)]
    stakeholders: Annotated[Text, prose("Stakeholders and their consultation", required=False)]
    effects: Annotated[Text, prose("Environmental and social effects", required=False)]
    picture: Annotated[Text, Ask("Photograph of the site", "PNG or JPEG.", file=True, endings=PICTURES, required=False)]


InContext = Annotated[Context, Ask("More for the report, if you wish", required=False)]


class Described(Page):
    name: Annotated[Text, Ask("Project name")]
    notice: Annotated[
        Text, Ask("Notice for the cover", "For instance, that the project is illustrative.", required=False)
    ]
    developer: Annotated[Text, Ask("Developer and contact", personal=True)]
    description: Annotated[Text, Ask("Description", "What the project does, where, and why.", long=True)]
    site: Annotated[Text, Ask("Location of the site", "Country, region and nearest town.")]
    zone: Annotated[
        Text,
        Ask(
            "Ecological zone",
            "FAO's. With it, later steps offer default growth curves and factors.",
            options=lambda scope: [Option(key, f"{each.name}: {each.description}") for key, each in ZONES.items()],
            required=False,
        ),
    ]
    continent: Annotated[
        Text, Ask("Continent", options=lambda scope: [*map(Option._make, CONTINENTS.items())], required=False)
    ]
    start_date: Annotated[
        Entry[date], Ask("Start date", "Year 1 begins on this day.", heading="Dates", for_a_number=False)
    ]

    def years(self, scope: Scope) -> int | None:
        """How many are quantified."""
        raise NotImplementedError


def described(scope: Scope) -> Described:
    page = scope.project.sheets[FIRST_STEP].page
    if not isinstance(page, Described):
        raise TypeError("A methodology's first step describes the project")
    return page


IS_LATER_SET: Condition = is_("warming_potentials", *list(WarmingPotentials)[1:])
WhyLaterSet = Annotated[Text, Ask("Why a later set", long=True, when=IS_LATER_SET)]


def ask_warming_potentials(used_for: str, clause: Citation) -> Ask:
    """For a page's `warming_potentials`, which `warming_potentials_reason` follows."""
    return Ask(
        "Global warming potentials",
        f"Used for {used_for}. A later set is reported as a deviation.",
        clause,
        heading="Reporting",
        default=WarmingPotentials.SAR,
    )


def deviations_in(section: Section, *choices: str) -> list[Deviation]:
    """Each choice is followed by its `…_reason`, which is asked only where the default is not taken."""
    pairs = ((getattr(section, name), getattr(section, f"{name}_reason")) for name in choices)
    return [Deviation(choice, reason) for choice, reason in pairs if not reason.hidden]
