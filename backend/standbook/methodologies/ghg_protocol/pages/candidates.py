"""The baseline candidates (chapter 5)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import HECTARE
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure, works_through
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Collection, Scope
from standbook.questions import MAPS, Ask, Choice, Entry, Option, Page, Problem, Row, Severity, Table, Text

USUAL_RANGE_YEARS = 10


class Standing(Choice):
    CANDIDATE = "candidate", "Candidate"
    NEGLIGIBLE = "negligible", "Negligible area"
    ILLEGAL = "excluded_by_law", "Excluded by law"
    EXCLUDED = "excluded", "Excluded"


class Candidate(Row):
    id: str
    name: Annotated[str | None, Ask("Land use or practice", aliases=("candidate", "land use"))]
    product: Annotated[str | None, Ask("Product", required=False)]
    area_ha: Annotated[
        float | None,
        Ask("Area in the region", clause=GHG.section("5.5"), unit=HECTARE, above=0, required=False, aliases=("area",)),
    ]
    standing: Annotated[Standing | None, Ask("Standing", default=Standing.CANDIDATE)]
    reason: Annotated[str | None, Ask("Reason, if left out", required=False, long=True)]

    @property
    def remains(self) -> bool:
        return self.standing in (Standing.CANDIDATE, Standing.NEGLIGIBLE)


def final_list(scope: Scope) -> list[Option]:
    rows = scope.page(Candidates).candidates.rows
    return [Option(row.id, row.name or f"candidate {number}") for number, row in enumerate(rows, 1) if row.remains]


CANDIDATES = Collection("candidate", final_list, within=ACTIVITIES)


def _range_is_short(page: Candidates, scope: Scope) -> bool:
    first, last = page.range_from.value, page.range_to.value
    return first is not None and last is not None and last - first < USUAL_RANGE_YEARS


def _calendar_year(label: str) -> Ask:
    return Ask(label, clause=GHG.section("5.3.2"), whole=True, at_least=1800, at_most=2200, for_a_number=False)


def _or_none(label: str, value: str) -> Ask:
    return Ask(label, options=lambda scope: [*final_list(scope), Option("NONE", value)], for_a_number=False)


class Candidates(Page):
    product: Annotated[
        Text,
        Ask(
            "Product or service",
            "What the activity yields, and how much. Say so if the candidates yield something else.",
            GHG.section("5.1"),
            long=True,
        ),
    ]
    geographic_area: Annotated[
        Text,
        Ask(
            "Geographic area",
            "The land that is like the site, and what marks it out: borders, ecological zone, soils, history.",
            GHG.section("5.3.1"),
            long=True,
        ),
    ]
    area_map: Annotated[
        Text, Ask("Map of the geographic area", "A PNG or JPEG is printed in the report.", file=True, endings=MAPS)
    ]
    range_from: Annotated[Entry[int], _calendar_year("First year of the temporal range")]
    range_to: Annotated[Entry[int], _calendar_year("Last year of the temporal range")]
    short_range_reason: Annotated[Text, Ask("Why the range is under ten years", long=True, when=_range_is_short)]
    legal_requirements: Annotated[
        Text,
        Ask(
            "Legal requirements and other criteria",
            "The laws that rule a land use out, and how well they are enforced.",
            GHG.section("5.4"),
            long=True,
        ),
    ]
    candidates: Annotated[
        Table[Candidate],
        Ask(
            "Baseline candidates",
            "List every alternative considered. A performance standard needs each one's area, and passes over "
            "those whose area is negligible.",
            GHG.section("5.5"),
        ),
    ]
    current_use: Annotated[Text, _or_none("Current use of the site", "None of these: it cannot continue")]
    common_practice: Annotated[Text, _or_none("Common practice", "None can be defined")]
    common_practice_reason: Annotated[Text, Ask("Evidence on common practice", clause=GHG.section("5.6"), long=True)]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        first, last = self.range_from.value, self.range_to.value
        if first is not None and last is not None and last < first:
            yield self.range_to.error(f"{last} is before {first}.")
        table, names = self.candidates, set()
        needs_areas = works_through(scope, Procedure.PERFORMANCE_STANDARD)
        for number, row in enumerate(table.rows):
            if row.name and row.name.casefold() in names:
                yield Problem(table.cell(number, "name"), f"“{row.name}” is listed twice.")
            names.add((row.name or "").casefold())
            if row.standing is not Standing.CANDIDATE and not row.reason:
                yield Problem(table.cell(number, "reason"), "Say why it is left out.", Severity.MISSING)
            if row.standing is Standing.CANDIDATE and needs_areas and "area_ha" not in table.stored_rows[number]:
                yield Problem(table.cell(number, "area_ha"), "The performance standard needs it.", Severity.MISSING)
        if table.rows and not any(row.standing is Standing.CANDIDATE for row in table.rows):
            yield table.missing("At least one must remain a candidate.")
