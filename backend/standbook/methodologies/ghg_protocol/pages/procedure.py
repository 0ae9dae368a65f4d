"""The choice of baseline procedure (chapter 4)."""

from __future__ import annotations

from typing import Annotated

from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Scope
from standbook.questions import Ask, Choice, Entry, Page, Text, YesNo

_CRITERIA = GHG.section("4.2")


class Procedure(Choice):
    PROJECT_SPECIFIC = "project_specific", "Project-specific (chapter 6)"
    PERFORMANCE_STANDARD = "performance_standard", "Performance standard (chapter 7)"


def _advice(page: ProcedureChoice, scope: Scope) -> str:
    if page.carbon_data_available.value is False:
        return "Your answers point to the project-specific procedure: a standard needs data on every candidate."
    if None in (each.value for each in page.criteria):
        return "Answer the four questions to see which procedure they point to."
    reasons = [
        reason
        for applies, reason in (
            (page.many_similar_activities.value, "it can serve several activities"),
            (not page.barriers_verifiable.value, "barriers could not be verified"),
            (page.costs_confidential.value, "it discloses no costs"),
        )
        if applies
    ]
    if reasons:
        return f"Your answers point to a performance standard: {'; '.join(reasons)}."
    return "Your answers point to the project-specific procedure, though either is open to you."


class ProcedureChoice(Page):
    many_similar_activities: Annotated[
        YesNo,
        Ask(
            "Are several similar activities likely in this area?",
            clause=_CRITERIA,
            says=("Several similar activities are likely in the area.", "Similar activities are unlikely in the area."),
            for_a_number=False,
        ),
    ]
    barriers_verifiable: Annotated[
        YesNo,
        Ask(
            "Are there verifiable facts on the barriers that other land uses face?",
            clause=_CRITERIA,
            says=(
                "The barriers to other land uses can be verified.",
                "The barriers to other land uses cannot be verified.",
            ),
            for_a_number=False,
        ),
    ]
    costs_confidential: Annotated[
        YesNo,
        Ask(
            "Are the activity's costs and benefits confidential?",
            clause=_CRITERIA,
            says=(
                "The activity's costs and benefits are confidential.",
                "The activity's costs and benefits are not confidential.",
            ),
            for_a_number=False,
        ),
    ]
    carbon_data_available: Annotated[
        YesNo,
        Ask(
            "Are there reliable carbon data for every baseline candidate?",
            clause=_CRITERIA,
            says=(
                "Every baseline candidate has reliable carbon data.",
                "Not every baseline candidate has reliable carbon data.",
            ),
            for_a_number=False,
        ),
    ]
    procedure: Annotated[
        Entry[Procedure],
        Ask(
            "Baseline procedure",
            clause=GHG.section("4.1"),
            advice=_advice,
            says=(
                "The baseline is found by the project-specific procedure of chapter 6.",
                "The baseline is a performance standard, by chapter 7.",
            ),
        ),
    ]
    justification: Annotated[Text, Ask("Why this procedure", long=True)]
    compare: Annotated[
        YesNo,
        Ask("Work through the other procedure too", "It is reported for comparison and earns nothing.", default=False),
    ]

    @property
    def criteria(self) -> tuple[YesNo, ...]:
        return (
            self.many_similar_activities,
            self.barriers_verifiable,
            self.costs_confidential,
            self.carbon_data_available,
        )


def works_through(scope: Scope, procedure: Procedure) -> bool:
    page = scope.page(ProcedureChoice)
    return page.procedure.value is procedure or (page.procedure.value is not None and bool(page.compare.value))


def why_not(scope: Scope, procedure: Procedure) -> str:
    """Until a procedure is chosen, either may turn out to be needed."""
    chosen = scope.page(ProcedureChoice).procedure.value
    if chosen is None or works_through(scope, procedure):
        return ""
    return f"This activity's baseline procedure is: {chosen.label}."
