"""The risks that lie within the project (§2.2)."""

from typing import Annotated

from standbook.figures.units import YEAR
from standbook.monitoring.risk.pages.asking import evidence, grounds, one_of, whether
from standbook.monitoring.risk.standard import LONGEVITY, table
from standbook.quantifying.conditions import Affirmed
from standbook.questions.asking import percent, prose, whole_years
from standbook.questions.entries import Entry, Number, Section, Text, YesNo
from standbook.questions.fields import Ask, Choice, is_

_FARMING = is_("farming", True)


class Management(Section):
    adaptive_plan: Annotated[
        Affirmed,
        Ask(
            "Adaptive management plan",
            "A plan names the project's risks, answers each, and is revised from what monitoring finds.",
            table(1),
        ),
    ]
    unproven_species: Annotated[
        YesNo,
        whether(
            "Is over a quarter of the credited carbon in planted species that are unproven here?",
            "Over a quarter of the credited carbon is in planted species that are neither native nor proven here.",
            "At most a quarter of the credited carbon is in planted species that are neither native nor proven here.",
            "A species is proven if it is native, or is shown to thrive in a similar agro-ecological zone.",
        ),
    ]
    needs_guarding: Annotated[
        YesNo,
        whether(
            "Must over half of the credited carbon be guarded against outsiders?",
            "Over half of the credited carbon must be guarded against outsiders.",
            "At most half of the credited carbon must be guarded against outsiders.",
            "For instance, by patrols against illegal logging.",
        ),
    ]
    lacks_skills: Annotated[
        YesNo,
        whether(
            "Does the work need a skill that no manager has practised for five years?",
            "The work needs a skill that no manager has practised for five years.",
            "Each skill that the work needs has been practised by a manager for five years or more.",
        ),
    ]
    far_away: Annotated[
        YesNo,
        whether(
            "Are the managers all abroad, or over a day's journey from any parcel?",
            "The managers are abroad, or over a day's journey from some of the land.",
            "The managers are in the country, and within a day's journey of all the land.",
        ),
    ]
    late_loss_report: Annotated[
        YesNo,
        whether(
            "Have they ever left a known loss unreported for two years?",
            "They have left a known loss unreported for two years.",
            "They have never left a known loss unreported for two years.",
        ),
    ]
    carbon_experience: Annotated[
        YesNo,
        whether(
            "Has a manager spent over five years designing, running and accounting for land carbon projects?",
            "A manager has spent over five years designing, running and accounting for land carbon projects.",
            "No reduction is claimed for experience of carbon projects.",
            "Under the VCS or another approved programme.",
        ),
    ]
    carbon_experience_evidence: Annotated[Text, evidence("that experience", "carbon_experience")]
    farming: Annotated[
        YesNo,
        whether(
            "Is the project also credited for changing how crops or pasture are farmed?",
            "The project is also credited for changes in farming.",
            "The project is not credited for changes in farming.",
        ),
    ]
    untrained_farmers: Annotated[
        YesNo,
        whether(
            "Is any farmer still untrained in the new practices, or in monitoring them?",
            "Some farmers are untrained in the new practices, or in monitoring them.",
            "Every farmer is trained in the new practices and in monitoring them.",
            when=_FARMING,
        ),
    ]
    unwarned_farmers: Annotated[
        YesNo,
        whether(
            "Does any farmer not know that yields may dip at first?",
            "Some farmers do not know that yields may dip at first.",
            "Every farmer knows that yields may dip at first.",
            when=_FARMING,
        ),
    ]
    training: Annotated[
        YesNo,
        whether(
            "Is there a plan to train every farmer in the practices, the reporting and what both cost?",
            "There is a plan to train every farmer in the practices, the reporting and what both cost.",
            "No reduction is claimed for a training plan.",
            when=_FARMING,
        ),
    ]
    training_evidence: Annotated[Text, evidence("the training plan", "training")]
    grounds: Annotated[Text, grounds("Who manages the project and from where, and how the species are known to suit.")]


class Finance(Section):
    payback_years: Annotated[
        Number,
        Ask(
            "Time until the project breaks even",
            "Counted from this assessment, on cautious prices. 0 if it already has.",
            table(2),
            unit=YEAR,
            at_least=0,
            at_most=1000,
            bounded=False,
        ),
    ]
    secured_pct: Annotated[
        Number,
        percent(
            "Funding secured",
            "As a share of all spending until it breaks even. An option to buy credits is not secured funding.",
            table(2),
            bounded=False,
        ),
    ]
    callable_pct: Annotated[
        Number,
        percent(
            "Further funding on call",
            "Such as a signed line of credit, as a share of the same spending. 0 for none.",
            table(2),
            bounded=False,
        ),
    ]
    callable_evidence: Annotated[
        Text, evidence("the funding on call", lambda section, scope: bool(section.callable_pct.value))
    ]
    grounds: Annotated[Text, grounds("The cash flow, its prices, and the contracts or statements behind the funding.")]


class Alternative(Choice):
    DOUBLE = "double", "The best other use is worth at least twice the project"
    FAR_BETTER = "far_better", "The best other use is worth over 50 % more than the project, but under twice it"
    BETTER = "better", "The best other use is worth over 20 % and up to 50 % more than the project"
    ALIKE = "alike", "Neither the project nor the best other use is worth over 20 % more than the other"
    WORSE = "worse", "The project is worth over 20 % and up to 50 % more than the best other use"
    FAR_WORSE = "far_worse", "The project is worth over 50 % more than the best other use"


class Opportunity(Section):
    subsistence: Annotated[
        YesNo,
        whether(
            "Without the project, would the land mostly be used for subsistence?",
            "Without the project, the land would mostly be used for subsistence.",
            "Without the project, the land would not mostly be used for subsistence.",
        ),
    ]
    alternative: Annotated[
        Entry[Alternative],
        one_of(
            "Net present value, against the baseline's most profitable use of the land",
            Alternative,
            "Over the crediting period, to whoever owns or rents the land, with cautious prices for credits.",
            when=is_("subsistence", False),
        ),
    ]
    communities_gain: Annotated[
        YesNo,
        whether(
            "Has a study of the last five years found that those who live off the land gain on balance?",
            "A study has found that those who live off the land gain on balance.",
            "It is not shown that those who live off the land gain on balance.",
            when=is_("subsistence", True),
        ),
    ]
    communities_gain_evidence: Annotated[Text, evidence("the communities' gain", "communities_gain")]
    supported: Annotated[
        YesNo,
        whether(
            "Is income that is forgone made up by grants or other support, or is the developer a non-profit?",
            "Income that is forgone is made up by other support, or the developer is a non-profit.",
            "No reduction is claimed for support that makes up for income forgone.",
            "A government body does not count as a non-profit.",
            when=lambda section, scope: (
                not is_("alternative", Alternative.WORSE, Alternative.FAR_WORSE)(section, scope)
            ),
        ),
    ]
    supported_evidence: Annotated[Text, evidence("the support or the non-profit status", "supported")]
    grounds: Annotated[Text, grounds("The uses that were compared, with their prices and discount rates.")]


class Longevity(Section):
    years: Annotated[
        Number,
        whole_years(
            "Project longevity",
            "For how long from the start the carbon will be kept up and monitored.",
            LONGEVITY,
            bounded=False,
        ),
    ]
    before_2024: Annotated[
        YesNo,
        whether(
            "Was registration with Verra requested before 2024?",
            "Registration with Verra was requested before 2024.",
            "Registration with Verra was not requested before 2024.",
            "If so, 30 years are enough. Otherwise it takes 40.",
            for_a_number=False,
        ),
    ]
    before_2024_evidence: Annotated[Text, prose("Evidence of the request's date", when=is_("before_2024", True))]
    plans: Annotated[
        Affirmed,
        Ask(
            "Plans for the whole longevity",
            "The right to the project can be kept for all those years, and plans for management, money and monitoring "
            "cover them. The plans are public, or lodged with local government or a financial institution.",
            LONGEVITY,
        ),
    ]
    harvests: Annotated[
        YesNo,
        whether("Will trees be harvested?", "Trees will be harvested.", "No harvest is planned.", for_a_number=False),
    ]
    regrowth: Annotated[
        Affirmed,
        Ask(
            "Trees after the last harvest",
            "The developer is committed to carrying on, replanting or letting the trees grow back after harvest.",
            table(4),
            when=is_("harvests", True),
        ),
    ]
    bound: Annotated[
        YesNo,
        whether(
            "Does a law or an enforceable agreement require that the carbon go on being protected?",
            "A law or an enforceable agreement requires that the carbon go on being protected.",
            "No law or enforceable agreement requires that the carbon go on being protected.",
            "Such as an easement or a protected area, over all the land. It bears on opportunity cost and tenure too.",
        ),
    ]
    bound_years: Annotated[
        Number,
        whole_years(
            "Term of the legal protection",
            "From the project's start. Of several, give the shortest, and for one without end, 1,000.",
            LONGEVITY,
            bounded=False,
            when=is_("bound", True),
        ),
    ]
    bound_evidence: Annotated[Text, evidence("the legal protection", "bound")]
    short_contracts: Annotated[
        YesNo,
        whether(
            "Is it a grouped project in which a member's contract ends before the longevity does?",
            "It is a grouped project in which a member's contract ends before the longevity does.",
            "No member of a group has a contract that ends before the longevity does.",
        ),
    ]
    group_plan: Annotated[
        Affirmed,
        Ask(
            "Plan for members who leave",
            "The developer is committed for the whole longevity, and has a plan to keep members, to monitor the land "
            "of those who leave, and to add new ones.",
            LONGEVITY,
            when=is_("short_contracts", True),
        ),
    ]
