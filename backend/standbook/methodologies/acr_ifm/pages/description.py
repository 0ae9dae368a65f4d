"""The project, its dates and its renewal (A4, B3 and C4)."""

from datetime import date
from typing import Annotated

from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS, TERM_YEARS
from standbook.quantifying import (
    Affirmed,
    Described,
    InContext,
    ProjectUnits,
    Scope,
    WarmingPotentials,
    WhyLaterSet,
    ask_warming_potentials,
)
from standbook.questions import Ask, Entry, Text, YesNo, is_, whole_years

_RENEWED = is_("is_renewal", True)


def _on_renewal(name: str, statement: str) -> Ask:
    return Ask(name, statement, ACR.section("C4"), when=_RENEWED)


class Description(Described):
    plan_date: Annotated[
        Entry[date], Ask("Date of this GHG plan", "When it is to be submitted.", ACR.section("B3"), for_a_number=False)
    ]
    term_years: Annotated[
        Entry[int],
        whole_years(
            "Minimum project term",
            f"{TERM_YEARS} years at least, from the first start date. The crediting period is {CREDITING_YEARS}.",
            ACR.section("B3"),
            for_a_number=False,
        ),
    ]
    units: ProjectUnits
    is_renewal: Annotated[
        YesNo,
        Ask(
            "This plan renews an earlier crediting period",
            "The start date above is then the first day of the new period.",
            default=False,
            required=False,
            says=("This plan renews an earlier crediting period.", ""),
        ),
    ]
    first_start_date: Annotated[Entry[date], Ask("Start date of the first crediting period", when=_RENEWED)]
    earlier_plan: Annotated[Text, Ask("GHG plan of the period before", file=True, when=_RENEWED)]
    current_rules: Annotated[
        Affirmed,
        _on_renewal("Current rules", "This plan meets the programme's present standards, methods and factors."),
    ]
    new_baseline: Annotated[
        Affirmed,
        _on_renewal("New baseline", "The baseline was worked out afresh, from today's forest, law and prices."),
    ]
    new_additionality: Annotated[
        Affirmed, _on_renewal("Additional still", "All three tests were made again, against today's law and practice.")
    ]
    warming_potentials: Annotated[
        Entry[WarmingPotentials], ask_warming_potentials("the CH₄ from burning slash", ACR.clause("equation 9"))
    ]
    warming_potentials_reason: WhyLaterSet
    context: InContext

    def years(self, scope: Scope) -> int:
        return CREDITING_YEARS

    @property
    def first_start(self) -> Entry[date]:
        return self.start_date if self.first_start_date.hidden else self.first_start_date
