"""The stands that a growth model follows, and the limits on cutting them (C1)."""

from collections.abc import Iterator
from typing import Annotated, Any

from standbook.methodologies.acr_ifm.pages.growth import is_fvs, is_totals, is_yields
from standbook.quantifying import AREA, VOLUME, Scope, Units, repeated_names
from standbook.questions import Ask, Number, Page, Problem, Row, Table, Text, YesNo, percent, prose, whole_years


class OfAModel(Page):
    def why_not_needed(self, scope: Scope) -> str:
        return "Both scenarios are given as totals." if is_totals(self, scope) else ""


def _has_areas(page: "Stands", scope: Scope) -> bool:
    return not (is_fvs(page, scope) and page.areas_from_output.value)


class StandRow(Row):
    stand: Annotated[str | None, Ask("Stand", aliases=("standid", "name", "id"))]
    stratum: Annotated[str | None, Ask("Stratum", required=False)]
    area: Annotated[float | None, Ask("Area", unit_from=AREA.unit, above=0, at_most=1e8, when=_has_areas)]
    table: Annotated[str | None, Ask("Yield table", required=False, when=is_yields)]
    age: Annotated[int | None, whole_years("Age at the start", when=is_yields, aliases=("age",))]
    no_cut_pct: Annotated[float | None, percent("In no-cut zones", required=False)]
    limited_pct: Annotated[float | None, percent("In limited zones", required=False)]


class Stands(OfAModel):
    units: Units
    areas_from_output: Annotated[
        YesNo,
        Ask(
            "Take every stand of the output, with SamplingWt as its area",
            "Then list a stand only to give its stratum or its zones.",
            default=False,
            required=False,
            when=is_fvs,
            says=("Every stand of the model's output is used, with its sampling weight as its area.", ""),
        ),
    ]
    stands: Annotated[
        Table[StandRow],
        Ask(
            "Stands",
            "A zone is the share of the stand where the law or an easement forbids or limits cutting. The stratum and "
            "the yield table can be blank if there is only one.",
            required=False,
            bounded=False,
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if self.stands.is_blank and _has_areas(self, scope):
            yield self.stands.missing()
        yield from repeated_names(self.stands, "stand")
        for number, zones in enumerate(
            zip(self.stands.cells("no_cut_pct"), self.stands.cells("limited_pct"), strict=True)
        ):
            if sum(filter(None, zones)) > 100 + 1e-9:
                yield Problem(self.stands.cell(number, "limited_pct"), "The two zones are more than the whole stand.")


def _optional(label: str, help_text: str = "", **more: Any) -> Ask:
    return Ask(label, help_text, required=False, bounded=False, at_least=0, **more)


class Limits(OfAModel):
    legal_basis: Annotated[Text, prose("The laws, easements and practical limits behind these")]
    units: Units
    limited_pct: Annotated[
        Number,
        percent(
            "Heaviest cut in a limited zone",
            "As a share of the standing timber.",
            bounded=False,
            when=lambda page, scope: any(scope.page(Stands).stands.cells("limited_pct")),
        ),
    ]
    largest_cut: Annotated[
        Number, _optional("Largest cut in a period", heading="Size of the cut", unit_from=VOLUME.unit)
    ]
    smallest_cut: Annotated[
        Number, _optional("Smallest cut in a period", "For instance, to supply a mill.", unit_from=VOLUME.unit)
    ]
    largest_clearing: Annotated[Number, _optional("Largest area cleared in a period", unit_from=AREA.unit)]
    rise_pct: Annotated[
        Number,
        percent(
            "Largest rise in volume",
            "From one period to the next. 0 and 0 make an even flow.",
            heading="Flow",
            at_most=1000,
            required=False,
            bounded=False,
        ),
    ]
    fall_pct: Annotated[Number, percent("Largest fall in volume", required=False, bounded=False)]
    ending_pct: Annotated[
        Number,
        percent(
            "Least live carbon at the horizon",
            "As a share of the opening stock.",
            heading="Ending stock",
            at_most=1000,
            required=False,
            bounded=False,
        ),
    ]
