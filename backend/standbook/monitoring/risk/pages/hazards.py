"""Natural hazards as they have been (§2.4.2–2.4.3), and the rising sea (§2.4.5)."""

from typing import Annotated

from standbook.monitoring.risk.pages.asking import evidence, grounds, one_of, whether
from standbook.questions.entries import Entry, Item, Section, Text, YesNo
from standbook.questions.fields import Ask, Choice, is_


class Loss(Choice):
    CATASTROPHIC = "catastrophic", "One event would take 70 % or more of the carbon"
    DEVASTATING = "devastating", "One event would take 50 % to under 70 % of the carbon"
    MAJOR = "major", "One event would take 25 % to under 50 % of the carbon"
    MINOR = "minor", "One event would take 5 % to under 25 % of the carbon"
    INSIGNIFICANT = "insignificant", "One event would take under 5 % of the carbon, or all would be back in ten years"
    NONE = "none", "This hazard does not exist on the land"


class Frequency(Choice):
    UNDER_10 = "under_10_years", "Events come less than 10 years apart"
    UNDER_25 = "10_to_25_years", "Events come 10 to under 25 years apart"
    UNDER_50 = "25_to_50_years", "Events come 25 to under 50 years apart"
    UNDER_100 = "50_to_100_years", "Events come 50 to under 100 years apart"
    RARER = "100_years_or_more", "Events come 100 or more years apart"


class Defence(Choice):
    NONE = "none", "No reduction is claimed for prevention or containment"
    PREVENTION = "prevention", "Measures to prevent it are in place"
    RECORD = "record", "The project has a record of containing it"
    BOTH = "both", "Measures to prevent it are in place, and the project has a record of containing it"


_EXISTS = is_("loss", *(each for each in Loss if each is not Loss.NONE))


class Hazard(Section):
    loss: Annotated[Entry[Loss], one_of("Size of a loss", Loss, "As a share of the project's average stock.")]
    frequency: Annotated[
        Entry[Frequency],
        one_of(
            "How often",
            Frequency,
            "Over the last 100 years. Extend a record of 20 years or more cautiously, or else go by the region's.",
            when=_EXISTS,
        ),
    ]
    defence: Annotated[Entry[Defence], one_of("Mitigation", Defence, when=_EXISTS)]
    defence_evidence: Annotated[
        Text, evidence("the mitigation", is_("defence", Defence.PREVENTION, Defence.RECORD, Defence.BOTH))
    ]
    grounds: Annotated[Text, grounds("The records, imagery, studies or local knowledge.")]


class MayWorsen(Hazard):
    """One for which the tool leaves it to the project to say whether climate change bears on it."""

    climatic: Annotated[
        YesNo,
        whether(
            "Does climate change bear on it?",
            "Climate change bears on it.",
            "Climate change does not bear on it.",
            "It does on landslides, and on whatever follows heat or rainfall.",
            when=_EXISTS,
        ),
    ]


class _Named(Item):
    name: Annotated[Text, Ask("Hazard")]


class OtherHazard(MayWorsen, _Named):
    pass


class Degree(Choice):
    NONE = "none", "None"
    LOW = "low", "Low"
    MEDIUM = "medium", "Medium"
    HIGH = "high", "High"


class Adaptation(Choice):
    NONE = "none", "No reduction is claimed for adapting to the sea"
    ECOSYSTEM = "ecosystem", "The project restores natural buffers, or helps coastal plants to move inland"
    PLANNING = "planning", "The project adapts through land use planning, participation and settling conflicts"
    BARRIERS = "barriers", "The project has barriers against flooding and erosion"
    SEVERAL = "several", "The project uses at least two of natural buffers, planning and barriers"


def _ask_degree(label: str, help_text: str) -> Ask:
    return Ask(label, help_text, says=tuple(f"{label} is {each}." for each in ("absent", "low", "medium", "high")))


class Coast(Section):
    degradation: Annotated[
        Entry[Degree],
        _ask_degree(
            "Damage to the ecosystem",
            "Low if one trait, such as density, height or cover, has suffered, and medium if several have. High if "
            "the damage is serious and the ecosystem can neither move inland nor keep its extent.",
        ),
    ]
    flooding: Annotated[
        Entry[Degree],
        _ask_degree("Flooding by the sea", "Low on under 10 % of the land, medium on up to 50 %, and high on more."),
    ]
    erosion: Annotated[
        Entry[Degree],
        _ask_degree("Erosion of the shore", "Low at under 1 m a year, medium at up to 3 m, and high when faster."),
    ]
    salt: Annotated[
        Entry[Degree],
        _ask_degree(
            "Intrusion of salt",
            "Low if plants are barely affected, medium if it is near what they can bear, and high if growth suffers.",
        ),
    ]
    adaptation: Annotated[Entry[Adaptation], one_of("Adaptation", Adaptation)]
    adaptation_evidence: Annotated[Text, evidence("the adaptation", is_("adaptation", *list(Adaptation)[1:]))]
    grounds: Annotated[Text, grounds("The surveys of the shore, its water and its vegetation.")]
