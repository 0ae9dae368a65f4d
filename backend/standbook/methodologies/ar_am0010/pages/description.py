"""The project, its crediting period and its kind of credit (I.2 and II.8.1)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.methodologies.ar_am0010.pages.forestry import renewals_of
from standbook.methodologies.ar_am0010.standard import CDM, numbered
from standbook.quantifying import Described, InContext, Scope, WarmingPotentials, WhyLaterSet, ask_warming_potentials
from standbook.questions import Ask, Choice, Entry, Problem, whole_years


class Crediting(Choice):
    RENEWABLE = "renewable", "Up to 20 years, renewable twice"
    FIXED = "fixed", "Up to 30 years, not renewable"


class Credit(Choice):
    TCER = "tCER", "Temporary: tCERs"
    LCER = "lCER", "Long-term: lCERs"


class Description(Described):
    crediting: Annotated[
        Entry[Crediting],
        Ask(
            "Kind of crediting period",
            default=Crediting.RENEWABLE,
            says=("The crediting period can be renewed twice.", "The crediting period cannot be renewed."),
        ),
    ]
    duration_years: Annotated[Entry[int], whole_years("Length of the crediting period", at_least=1, at_most=30)]
    first_verification: Annotated[
        Entry[int],
        whole_years(
            "Year of the first verification",
            "The others follow every five years.",
            CDM.section("III.2.7"),
            at_least=1,
            at_most=30,
            for_a_number=False,
        ),
    ]
    credit: Annotated[
        Entry[Credit],
        Ask(
            "Credits claimed",
            "Only tCERs, if like land is being planted anyway.",
            CDM.section("I.2"),
            default=Credit.TCER,
            says=("Temporary credits (tCERs) are claimed.", "Long-term credits (lCERs) are claimed."),
        ),
    ]
    warming_potentials: Annotated[
        Entry[WarmingPotentials], ask_warming_potentials("burning and fertiliser", numbered("B19", "B20"))
    ]
    warming_potentials_reason: WhyLaterSet
    context: InContext

    def years(self, scope: Scope) -> int | None:
        first = self.duration_years.value
        return first and first + sum(each.years.value or 0 for each in renewals_of(scope))

    def problems(self, scope: Scope) -> Iterator[Problem]:
        years = self.duration_years.value
        if years and years > 20 and self.crediting.value is Crediting.RENEWABLE:
            yield self.duration_years.error("A renewable period lasts 20 years at most.")
        if years and (self.first_verification.value or 0) > years:
            yield self.first_verification.error("This is after the crediting period.")
