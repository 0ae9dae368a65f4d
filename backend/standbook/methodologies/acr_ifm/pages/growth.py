"""Where growth and yield come from (C3.1)."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated

from standbook.figures import PERCENT, YEAR
from standbook.forest.conversions import HA_PER_ACRE, T_PER_SHORT_TON
from standbook.forest.growth.fvs import FvsFile, FvsOutput
from standbook.methodologies.acr_ifm.standard import ACR, CREDITING_YEARS
from standbook.quantifying import CARBON_PER_AREA, VOLUME_PER_AREA, Affirmed, Scope, Units
from standbook.questions import (
    TABLES,
    Ask,
    Choice,
    Entry,
    InputError,
    Item,
    Items,
    Page,
    Problem,
    Row,
    Section,
    Severity,
    Table,
    Text,
    is_,
    percent,
    prose,
    whole_years,
)


class Source(Choice):
    FVS = "fvs", "Output of the Forest Vegetation Simulator"
    YIELD_TABLES = "yield_tables", "Yield tables"
    TOTALS = "totals", "Totals for both scenarios, worked out elsewhere"


class FvsUnit(Choice):
    SHORT_TONS_ACRE = "short_tons_acre", "short tons C/acre"
    TONNES_HA = "tonnes_ha", "t C/ha"
    TONNES_ACRE = "tonnes_acre", "t C/acre"

    @property
    def to_tc_ha(self) -> float:
        return {"short_tons_acre": T_PER_SHORT_TON / HA_PER_ACRE, "tonnes_ha": 1, "tonnes_acre": 1 / HA_PER_ACRE}[self]


class RunLabel(Choice):
    MGMT_ID = "mgmt_id", "MgmtID"
    RUN_TITLE = "run_title", "RunTitle"
    KEYWORD_FILE = "keyword_file", "KeywordFile"
    FILE = "file", "The name of the uploaded file"


class HarvestFrom(Choice):
    MERCHANTABLE = "merch_removed", "Merchantable carbon removed (FVS_Hrv_Carbon)"
    VOLUME = "volume", "Merchantable volume removed (FVS_Summary2)"
    TOTAL = "removed", "All carbon removed (FVS_Carbon)"


class Use(Choice):
    USE = "use", "Use"
    LEAVE_OUT = "leave_out", "Leave out"


class RunRow(Row):
    run: Annotated[str | None, Ask("Label or CaseID", required=False)]
    of_stand: Annotated[str | None, Ask("StandID", required=False)]
    use: Annotated[Use | None, Ask("Use", default=Use.USE, required=False)]
    stand: Annotated[str | None, Ask("As stand", required=False)]
    prescription: Annotated[str | None, Ask("As prescription", required=False)]


class MoreOutput(Item):
    file: Annotated[Text, Ask("Database, CSV or xlsx", file=True, endings=TABLES, for_a_number=True)]


class Fvs(Section):
    file: Annotated[
        Text,
        Ask(
            "Database, CSV or xlsx",
            "It needs FVS_Carbon. A database is only ever read.",
            file=True,
            endings=TABLES,
            for_a_number=True,
        ),
    ]
    more: Annotated[Items[MoreOutput], Ask("Further tables or runs", item="file", required=False)]
    unit: Annotated[
        Entry[FvsUnit], Ask("Unit of the output's carbon", "FVS does not record it. The keyword CarbCalc sets it.")
    ]
    label: Annotated[
        Entry[RunLabel], Ask("Column that names a prescription", default=RunLabel.MGMT_ID, required=False, says=())
    ]
    runs: Annotated[
        Table[RunRow],
        Ask(
            "Runs to rename or leave out",
            "A row applies to every run with that label, that StandID, or both.",
            required=False,
            sourced=False,
        ),
    ]
    start_year: Annotated[
        Entry[int],
        Ask(
            "Model year at project start",
            "Left blank, that of the start date.",
            whole=True,
            at_least=1900,
            at_most=2200,
            required=False,
        ),
    ]
    harvest_from: Annotated[
        Entry[HarvestFrom],
        Ask(
            "Source of the harvest for wood products",
            default=HarvestFrom.MERCHANTABLE,
            required=False,
            says=(
                "Wood products are worked out from the merchantable carbon that the model removes.",
                "Wood products are worked out from the merchantable volume that the model removes.",
                "Wood products are worked out from all the carbon that the model removes.",
            ),
        ),
    ]
    clearing_pct: Annotated[
        Entry[float],
        percent(
            "Share of the timber that makes a clear-cut",
            "A cut of this much, or more, clears the stand. Reforestation is paid after it.",
            default=90.0,
            required=False,
        ),
    ]

    def output(self, scope: Scope) -> FvsOutput:
        stored = scope.project.stored.files
        names = list(dict.fromkeys([self.file.require(), *(each.file.value for each in self.more if each.file.value)]))
        if absent := [name for name in names if name not in stored]:
            raise InputError([self.file.missing(f"Upload {absent[0]}.")])
        try:
            return scope.project.field_data.fvs(tuple(FvsFile(name, stored[name]) for name in names))
        except ValueError as error:
            raise InputError([self.file.error(str(error))]) from None

    def problems(self, scope: Scope) -> Iterator[Problem]:
        try:
            if self.file.value:
                self.output(scope)
        except InputError as error:
            yield from error.problems


class YieldRow(Row):
    table: Annotated[str | None, Ask("Table", aliases=("name", "curve", "yield table"))]
    age: Annotated[int | None, whole_years("Age")]
    volume: Annotated[
        float | None,
        Ask("Merchantable volume", unit_from=VOLUME_PER_AREA.unit, at_least=0, at_most=1e5, aliases=("volume",)),
    ]
    sawlog: Annotated[
        float | None,
        Ask("Of that, sawlogs", unit_from=VOLUME_PER_AREA.unit, at_least=0, aliases=("sawlogs", "sawlog volume")),
    ]
    live: Annotated[
        float | None,
        Ask(
            "Live trees and roots",
            unit_from=CARBON_PER_AREA.unit,
            at_least=0,
            at_most=1e4,
            when=lambda section, scope: section.carbon_from.value is CarbonFrom.TABLE,
        ),
    ]
    dead: Annotated[
        float | None, Ask("Dead wood", unit_from=CARBON_PER_AREA.unit, at_least=0, at_most=1e4, required=False)
    ]


class CarbonFrom(Choice):
    TABLE = "table", "A column of the tables"
    RATIO = "ratio", "Volume × wood density × a ratio"


class ThinningRow(Row):
    age: Annotated[int | None, whole_years("At age", at_least=1)]
    share_pct: Annotated[float | None, percent("Share taken", at_least=1, at_most=90)]
    every_years: Annotated[int | None, whole_years("Repeated every", at_least=1, required=False)]


class Yields(Section):
    units: Units
    carbon_from: Annotated[
        Entry[CarbonFrom],
        Ask(
            "Source of live carbon",
            default=CarbonFrom.TABLE,
            required=False,
            says=(
                "The tables give live carbon directly.",
                "Live carbon is worked out from volume, wood density and an expansion ratio.",
            ),
        ),
    ]
    ratio: Annotated[
        Entry[float],
        Ask(
            "Whole tree with its roots ÷ merchantable wood",
            "By dry weight, from the component ratios of your trees. The densities are under Wood products.",
            ACR.section("C3.1.1"),
            at_least=1,
            at_most=5,
            when=is_("carbon_from", CarbonFrom.RATIO),
        ),
    ]
    tables: Annotated[
        Table[YieldRow],
        Ask(
            "Yield tables",
            "One beneath the other, each from age 0. The last row holds for greater ages. Dead wood is needed only "
            "if it is counted.",
            bounded=False,
        ),
    ]
    shortest_rotation: Annotated[Entry[int], whole_years("Shortest rotation", heading="Prescriptions", at_least=1)]
    longest_rotation: Annotated[Entry[int], whole_years("Longest rotation", at_least=1)]
    rotation_step: Annotated[
        Entry[int], whole_years("Step between rotations", "Left blank, one period.", at_least=1, required=False)
    ]
    longest_delay: Annotated[
        Entry[int],
        whole_years(
            "Longest delay of the first clear-cut",
            "This lets mature stands be cut in turn.",
            at_most=200,
            default=0,
            required=False,
        ),
    ]
    thinnings: Annotated[
        Table[ThinningRow],
        Ask(
            "Thinnings",
            "Each is tried alone, and before each clear-cut. One that is repeated goes on for ever, with no clear-cut.",
            required=False,
            bounded=False,
        ),
    ]
    recovery_pct: Annotated[
        Entry[float],
        Ask(
            "Yearly recovery of a thinned stand",
            "As a share of the table's yield, until the stand is full again.",
            unit=PERCENT / YEAR,
            at_least=0,
            at_most=100,
            when=lambda section, scope: not section.thinnings.is_blank,
        ),
    ]
    horizon: Annotated[
        Entry[int],
        whole_years(
            "Horizon",
            "Later rotations are valued at its end.",
            at_least=CREDITING_YEARS,
            at_most=300,
            default=100,
            required=False,
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        period = scope.page(Growth).period_years.value
        for entry in (
            self.shortest_rotation,
            self.longest_rotation,
            self.rotation_step,
            self.longest_delay,
            self.horizon,
        ):
            if period and entry.value and entry.value % period:
                yield entry.error(f"Cuts fall at the end of a period, so this must be a multiple of {period}.")
        with suppress(InputError):
            if self.longest_rotation.require() < self.shortest_rotation.require():
                yield self.longest_rotation.error("This is less than the shortest.")
        ages: dict[str | None, int] = {}
        for number, row in enumerate(self.tables.rows):
            if row.age is not None and row.table not in ages and row.age:
                yield Problem(self.tables.cell(number, "age"), "A table begins at age 0.", Severity.ERROR)
            elif row.age is not None and row.age <= ages.get(row.table, -1):
                yield Problem(self.tables.cell(number, "age"), "List a table's ages once each, in rising order.")
            ages[row.table] = row.age or 0
            if row.sawlog is not None and row.volume is not None and row.sawlog > row.volume:
                yield Problem(self.tables.cell(number, "sawlog"), "This is more than the whole volume.")


_MODELLED = is_("source", Source.FVS, Source.YIELD_TABLES)


class Growth(Page):
    source: Annotated[
        Entry[Source],
        Ask(
            "Source of growth and yield",
            says=(
                "Growth and yield were modelled with the Forest Vegetation Simulator.",
                "Growth and yield come from yield tables.",
                "Both scenarios were modelled elsewhere, and are given as totals.",
            ),
        ),
    ]
    model: Annotated[Text, Ask("The model, with its variant and version")]
    model_fit: Annotated[
        Affirmed,
        Ask("A fit model", "The model is peer reviewed, used within its scope, and calibrated for this forest."),
    ]
    silviculture: Annotated[
        Text,
        prose(
            "Where the prescriptions come from",
            "The state or federal guides that recommend them for keeping the present timber species.",
            ACR.section("C1"),
        ),
    ]
    period_years: Annotated[
        Entry[int],
        whole_years(
            "Length of a period",
            "Limits on the cut apply to each. For FVS, take its cycle.",
            at_least=1,
            at_most=CREDITING_YEARS,
            default=5,
            required=False,
            when=_MODELLED,
        ),
    ]
    fvs: Annotated[Fvs, Ask("FVS output", when=is_("source", Source.FVS))]
    yields: Annotated[Yields, Ask("Yield tables and prescriptions", when=is_("source", Source.YIELD_TABLES))]


def source_of(scope: Scope) -> Source | None:
    return scope.page(Growth).source.value


def is_modelled(section: object, scope: Scope) -> bool:
    return source_of(scope) in (Source.FVS, Source.YIELD_TABLES)


def is_totals(section: object, scope: Scope) -> bool:
    return source_of(scope) is Source.TOTALS


def is_fvs(section: object, scope: Scope) -> bool:
    return source_of(scope) is Source.FVS


def is_yields(section: object, scope: Scope) -> bool:
    return source_of(scope) is Source.YIELD_TABLES
