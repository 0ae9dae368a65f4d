"""The risks that come from other people and from the state (§2.3)."""

from typing import Annotated

from standbook.monitoring.risk.pages.asking import evidence, grounds, one_of, whether
from standbook.monitoring.risk.standard import table
from standbook.quantifying.conditions import Affirmed
from standbook.questions.entries import Entry, Number, Section, Text, YesNo
from standbook.questions.fields import Ask, Choice, Context, is_


class Intervention(Choice):
    EXPROPRIATED = "expropriated", "Government has taken a tenth or more of the project's land in the last 20 years"
    CHANGED = "changed", "Government has upset land rights in the jurisdiction in the last 20 years"
    NONE = "none", "Government has upset no land rights in 20 years, or has finally lost each such case in court"


class Disputed(Choice):
    MUCH = "over_5_pct", "Over 5 % of the land"
    LITTLE = "up_to_5_pct", "Up to 5 % of the land"
    NONE = "none", "None of the land"


class Wetland(Choice):
    NO = "no", "The project does not restore or conserve wetland"
    SAFE = "safe", "It is a wetland project, shown to be safe from upstream and from the sea for ten years"
    EXPOSED = "exposed", "It is a wetland project, not shown to be safe from upstream and from the sea"


def _ask_disputed(what: str, help_text: str = "") -> Ask:
    says = tuple(f"{each.label} is in dispute over {what}." for each in Disputed)
    return Ask(f"Land in dispute over {what}", help_text, says=says)


def _has_disputes(section: "Tenure", scope: Context) -> bool:
    return bool({section.ownership_disputes.value, section.use_disputes.value} & {Disputed.MUCH, Disputed.LITTLE})


class Tenure(Section):
    searched: Annotated[
        Affirmed,
        Ask(
            "Search for disputes",
            "A proper search has been made for rival claims to own, enter or use the land.",
            table(6),
        ),
    ]
    agreed: Annotated[
        Affirmed,
        Ask(
            "Agreement of all who hold rights",
            "Everyone with a verified right to the land, customary ones included, has signed a binding agreement that "
            "lets the project run on all of it.",
            table(6),
        ),
    ]
    split_rights: Annotated[
        YesNo,
        whether(
            "Does anyone but the owner hold rights to enter or use the land?",
            "Someone other than the owner holds rights to enter or use the land.",
            "The owner alone holds the rights to enter and use the land.",
            "A lease or a concession is such a right, even if it is the developer's.",
        ),
    ]
    intervention: Annotated[
        Entry[Intervention],
        one_of(
            "Government's record on land rights",
            Intervention,
            "At any level. Cancelling or blocking titles, taking land and issuing overlapping titles all count.",
        ),
    ]
    ownership_disputes: Annotated[Entry[Disputed], _ask_disputed("ownership")]
    use_disputes: Annotated[
        Entry[Disputed],
        _ask_disputed(
            "access or use", "Felling or clearing by others since the start, in the last five years, counts."
        ),
    ]
    resolving: Annotated[
        YesNo,
        whether(
            "Is the project working to settle the disputes?",
            "The project is working to settle the disputes.",
            "No reduction is claimed for work to settle the disputes.",
            when=_has_disputes,
        ),
    ]
    resolving_evidence: Annotated[Text, evidence("the work to settle them", "resolving")]
    wetland: Annotated[Entry[Wetland], one_of("Wetland", Wetland)]
    wetland_evidence: Annotated[Text, evidence("the wetland's safety", is_("wetland", Wetland.SAFE))]
    grounds: Annotated[Text, grounds("The titles, registers and records that were consulted.")]


class Inside(Choice):
    MOST = "over_half", "Over half of those who live on the land and rely on it have been consulted"
    FEW = "fewer", "At most half of those who live on the land and rely on it have been consulted"
    NOBODY = "nobody", "Nobody who relies on the land lives on it"


class Nearby(Choice):
    ENOUGH = "over_a_fifth", "Over a fifth of those who live within 20 km and rely on the land have been consulted"
    FEW = "fewer", "At most a fifth of those who live within 20 km and rely on the land have been consulted"
    NOBODY = "nobody", "Nobody who relies on the land lives within 20 km outside it"


class Stakeholders(Section):
    reliant: Annotated[
        YesNo,
        whether(
            "Does anyone on the land, or within 20 km of it, rely on it?",
            "People on the land, or within 20 km of it, rely on it.",
            "Nobody on the land, or within 20 km of it, relies on it.",
            "For instance, for food, fuel, fodder, medicine or timber for their houses.",
        ),
    ]
    inside: Annotated[
        Entry[Inside],
        one_of(
            "Consultation on the land",
            Inside,
            "Meeting and planning with a body that legally represents households counts for them.",
            when=is_("reliant", True),
        ),
    ]
    nearby: Annotated[Entry[Nearby], one_of("Consultation around it", Nearby, when=is_("reliant", True))]
    grounds: Annotated[Text, grounds("The surveys and the records of meetings.")]


class Politics(Section):
    governance: Annotated[
        Number,
        Ask(
            "Governance score",
            "The mean of the country's six Worldwide Governance Indicators, from the World Bank, over the latest five "
            "years. Use the estimates from −2.5 to 2.5, and not the percentile ranks.",
            table(8),
            at_least=-2.5,
            at_most=2.5,
            bounded=False,
        ),
    ]
    committed: Annotated[
        YesNo,
        whether(
            "Has the country made land use part of its Paris pledge, with a plan that covers this activity?",
            "The country has made land use part of its Paris pledge, and has a climate plan that covers this activity.",
            "No reduction is claimed for the country's climate policy.",
            "It must be a party to the Paris Agreement, have filed a national contribution with land use in it in the "
            "last five years, and have a written climate plan in force.",
        ),
    ]
    committed_evidence: Annotated[Text, evidence("the pledge and the plan", "committed")]
    grounds: Annotated[Text, grounds("The country, and the years of the indicators.")]
