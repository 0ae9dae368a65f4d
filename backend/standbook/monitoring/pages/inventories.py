"""The inventories, and each one's files."""

from collections.abc import Iterator
from datetime import date
from typing import Annotated, Any

from standbook.figures.units import HECTARE, Unit
from standbook.forest.inventory.answers import READING_LABELS
from standbook.forest.inventory.statuses import STATUSES
from standbook.monitoring.pages.equations import CM
from standbook.monitoring.pages.land import Tracts, strata_of, stratifications
from standbook.quantifying.pages.rows import repeated_names
from standbook.quantifying.project import Collection, Population, Scope, per_scope
from standbook.questions.asking import TABLES
from standbook.questions.entries import Entry, Item, Items, Page, Row, Section, Table, Text, YesNo
from standbook.questions.fields import Ask, Choice, Option, Suggestion, is_
from standbook.questions.problems import Problem

IN_THE_FILES = "*files"
SQUARE_METRE = Unit.named("m²")


def _first_inventory(scope: Scope) -> list[Suggestion]:
    return [] if inventories(scope) else [Suggestion("Opening inventory", {"name": "Opening inventory"})]


class Visit(Item):
    name: Annotated[Text, Ask("Name of the inventory")]
    measured_on: Annotated[
        Entry[date],
        Ask(
            "Date of the inventory",
            "The middle of the field work. Leave it blank if the files date the plots.",
            for_a_number=False,
        ),
    ]


class Inventories(Page):
    inventories: Annotated[
        Items[Visit],
        Ask(
            "Inventories",
            "Each gets a page of its own on the left, for its files.",
            item="inventory",
            suggestions=_first_inventory,
        ),
    ]


@per_scope
def _listed(scope: Scope) -> list[Option]:
    return [Option(each.id, each.location.trail[-1]) for each in scope.page(Inventories).inventories]


def inventories(scope: Scope) -> list[Option]:
    return list(_listed(scope.project.scope))


INVENTORIES = Collection("inventory", inventories)


def inventory_scope(scope: Scope, identity: str) -> Scope:
    return next(each for each in scope.project.scopes(INVENTORIES) if each.members[0].value == identity)


def visit_of(scope: Scope) -> Visit:
    return next(each for each in scope.page(Inventories).inventories if each.id == scope.members[0].value)


class ColumnRow(Row):
    heading: Annotated[str | None, Ask("Heading")]
    meaning: Annotated[str | None, Ask("Meaning")]


class DecimalMark(Choice):
    POINT = "point", "Point"
    COMMA = "comma", "Comma"


def _is_chosen(section: "FieldFile", scope: Scope) -> bool:
    return bool(section.file.value)


_ADVANCED = is_("advanced", True)


class FieldFile(Section):
    file: Annotated[Text, Ask("CSV or xlsx file", file=True, endings=TABLES, required=False)]
    columns: Annotated[
        Table[ColumnRow], Ask("Columns", required=False, sourced=False, maps_headings=True, when=_is_chosen)
    ]
    advanced: Annotated[
        YesNo, Ask("Set the worksheet, decimal mark or encoding", default=False, required=False, when=_is_chosen)
    ]
    sheet: Annotated[Text, Ask("Worksheet", required=False, when=_ADVANCED)]
    decimal: Annotated[Entry[DecimalMark], Ask("Decimal mark", required=False, when=_ADVANCED)]
    encoding: Annotated[Text, Ask("Encoding", "For instance cp1250.", required=False, when=_ADVANCED)]


class MoreTrees(FieldFile, Item):
    pass


class Status(Choice):
    LIVE = "live", STATUSES["live"]
    DEAD = "dead", STATUSES["dead"]
    FALLEN = "fallen", STATUSES["fallen"]
    CUT = "cut", STATUSES["cut"]
    GAP = "gap", STATUSES["gap"]
    PRE_EXISTING = "pre_existing", STATUSES["pre_existing"]
    NOT_SAMPLED = "not_sampled", STATUSES["not_sampled"]


class StatusRow(Row):
    code: Annotated[str | None, Ask("Code in the file")]
    status: Annotated[Status | None, Ask("Status")]


Reading = Choice("Reading", {name.upper(): (name, label) for name, label in READING_LABELS.items()})  # type: ignore[arg-type]


class ReadingRow(Row):
    reading: Annotated[Reading | None, Ask("Reading")]  # type: ignore[valid-type]


class NestRow(Row):
    from_dbh_cm: Annotated[float | None, Ask("Smallest DBH", aliases=("trees from",), unit=CM, at_least=0, rising=True)]
    area_m2: Annotated[float | None, Ask("Plot area", unit=SQUARE_METRE, above=0, required=False)]
    baf_m2_ha: Annotated[
        float | None, Ask("Or basal area factor", unit=SQUARE_METRE / HECTARE, above=0, required=False)
    ]


class Slopes(Choice):
    ALONG = "along", "Along the slope: correct them"
    HORIZONTAL = "horizontal", "Horizontally, or corrected in the field"


class DateOrder(Choice):
    DAY_FIRST = "day_first", "Day first"
    MONTH_FIRST = "month_first", "Month first"


def _strata_options(scope: Scope) -> list[Option]:
    populations = (each.option for each in scope.project.methodology.populations(scope))
    return [Option(IN_THE_FILES, "As this inventory's files give them"), *stratifications(scope), *populations]


def population_of(scope: Scope) -> Population | None:
    """`scope` is the inventory's."""
    chosen = scope.page(InventoryFiles).stratification.value
    return next((each for each in scope.project.methodology.populations(scope) if each.option.value == chosen), None)


def strata_on_the_land(scope: Scope) -> Tracts | None:
    """None where the inventory's files give its strata, or it samples a part of the project as one."""
    chosen = scope.page(InventoryFiles).stratification.require()
    return None if chosen == IN_THE_FILES or population_of(scope) else strata_of(scope, chosen)


def _advice(text: str) -> dict[str, Any]:
    return {"advice": lambda section, scope: text}


class InventoryFiles(Page):
    trees: Annotated[
        FieldFile,
        Ask(
            "Trees",
            **_advice(
                "A row for each tree, or a sheet that holds plots and strata too, or a total for each plot. "
                "An export from "
                "ODK Central, KoboToolbox or NEON goes here as it is, and so does FVS's input database."
            ),
        ),
    ]
    more_trees: Annotated[
        Items[MoreTrees],
        Ask(
            "Further tree files",
            item="extra file",
            required=False,
            when=lambda page, scope: bool(page.trees.file.value),
        ),
    ]
    plots: Annotated[
        FieldFile, Ask("Plots", **_advice("Every plot visited, so that one with no trees counts as a zero."))
    ]
    stratification: Annotated[
        Text, Ask("Strata and their areas", options=_strata_options, default=IN_THE_FILES, required=False)
    ]
    strata: Annotated[FieldFile, Ask("Strata", when=is_("stratification", IN_THE_FILES))]
    transects: Annotated[FieldFile, Ask("Lying dead wood", **_advice("A row for each piece that a transect crosses."))]
    transect_m: Annotated[
        Entry[float],
        Ask(
            "Total length of transect on each plot",
            "Unless the file has it.",
            unit=Unit.named("m"),
            above=0,
            required=False,
            when=lambda page, scope: bool(page.transects.file.value),
        ),
    ]
    samples: Annotated[FieldFile, Ask("Soil and litter samples", **_advice("Clipped non-woody plants go here too."))]
    nests: Annotated[
        Table[NestRow],
        Ask(
            "Plot sizes",
            "Unless the files have them, or trees per hectare. A nested plot has a row for each size of "
            "tree; smaller trees are left out.",
            heading="Plot design and codes",
            required=False,
            sourced=False,
        ),
    ]
    plots_within_strata: Annotated[
        YesNo, Ask("Plots are numbered afresh in each stratum", default=False, required=False)
    ]
    slopes: Annotated[
        Entry[Slopes],
        Ask(
            "Measurement of plots on slopes",
            "Asked only if a file has slopes.",
            required=False,
            says=(
                "Plot sizes were measured along the slope, and are corrected to the horizontal.",
                "Plot sizes were measured horizontally, or corrected in the field.",
            ),
        ),
    ]
    statuses: Annotated[
        Table[StatusRow],
        Ask(
            "Status codes",
            "FIA's codes and plain words are known. Write (blank) for an empty cell. Those of earlier "
            "inventories are remembered.",
            required=False,
            sourced=False,
        ),
    ]
    readings: Annotated[
        Table[ReadingRow],
        Ask(
            "Readings of what has two meanings",
            "Needed only where a question about the files asks for one. The report lists them.",
            required=False,
            sourced=False,
        ),
    ]
    visit: Annotated[
        Text,
        Ask(
            "Visit to take",
            "For a file with several: a value of its visit column, a year, first or last.",
            required=False,
        ),
    ]
    date_order: Annotated[Entry[DateOrder], Ask("Order of day and month in dates such as 03/04/2020", required=False)]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if not self.trees.file.value:
            yield self.trees.file.missing()
        yield from repeated_names(self.statuses, "code")
        for number, row in enumerate(self.nests.rows):
            if row.area_m2 and row.baf_m2_ha:
                yield Problem(self.nests.cell(number, "baf_m2_ha"), "Give an area or a factor, not both.")
