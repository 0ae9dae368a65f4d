"""The cohorts: the land that starts in one year, under one approach."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import Annotated, Any, NamedTuple

from standbook.figures import HECTARE, T_C_PER_HA, shortened
from standbook.forest.benchmark.sources import File
from standbook.forest.inventory.codes import key_of
from standbook.forest.land.tract import Tract
from standbook.forest.periods import anniversary
from standbook.methodologies.vm0047.pages.description import Description
from standbook.methodologies.vm0047.pages.growth import Approach, Curve, Growth
from standbook.methodologies.vm0047.standard import GROUPING, VM0047
from standbook.monitoring import (
    PERIODS,
    area_of_boundary,
    parcel_layer,
    parcels_of,
    period_of,
    periods_of,
    project_start,
)
from standbook.quantifying import Collection, Scope, per_scope
from standbook.questions import (
    TABLES,
    Ask,
    Choice,
    Entry,
    Filled,
    InputError,
    Item,
    Items,
    Number,
    Option,
    Page,
    Problem,
    Suggestion,
    Text,
    is_,
    read_date,
)

START = VM0047.section("4.2(2)")


class DatesFrom(Choice):
    COHORTS = "cohorts", "The cohorts below"
    ATTRIBUTE = "attribute", "An attribute of the parcels' GIS file"
    TABLE = "table", "A table of the parcels"


class Preparation(Choice):
    UNDISTURBED = "undisturbed", "No vegetation or soil is much disturbed"
    CLEARED = "cleared", "Vegetation is cleared or burned, or the soil is turned"


class Enrolled(NamedTuple):
    parcel: Tract
    start: date
    approach: Approach | None


def file_of(scope: Scope, answer: Text) -> File:
    if (sha256 := scope.project.stored.files.get(answer.require())) is None:
        raise InputError([answer.missing("Upload this file.")])
    return File(answer.text, sha256)


def _day(text: str, first: date | None) -> date:
    """A bare year is its first day in the project."""
    if len(text) == 4 and text.isdecimal():
        return first if first and first.year == int(text) else read_date(f"{text}-01-01")
    return read_date(
        f"{text[:4]}-{text[4:6]}-{text[6:]}" if len(text) == 8 and text.isdecimal() else text.partition("T")[0] or text
    )


def _from_the_table(scope: Scope, page: "Cohorts") -> list[tuple[Tract, str, str]]:
    file, parcels = file_of(scope, page.table), {key_of(each.name): each for each in parcels_of(scope)}
    try:
        rows = scope.project.field_data.instances(file)
    except ValueError as error:
        raise InputError([page.table.error(str(error))]) from None
    if not parcels:
        if rows[0].area_ha is None:
            raise InputError([page.table.error("Give the parcels under “Land”, or add a column “area_ha”.")])
        return [(Tract(each.parcel, each.area_ha or 0), each.start, each.approach) for each in rows]
    listed = {key_of(each.parcel): each for each in rows}
    if strange := next((each.parcel for key, each in listed.items() if key not in parcels), None):
        raise InputError(
            [page.table.error(f"It lists “{shortened(strange)}”, which is not among the parcels under “Land”.")]
        )
    return [(parcel, *listed.get(key, ("", "", ""))[1:3]) for key, parcel in parcels.items()]


def _from_the_attributes(scope: Scope, page: "Cohorts") -> list[tuple[Tract, str, str]]:
    if (layer := parcel_layer(scope)) is None:
        raise InputError([page.dates_from.error("Give the parcels as a GIS file under “Land”.")])
    dates, approaches = page.date_attribute.require(), page.approach_attribute.value or ""
    pairs = zip(parcels_of(scope), layer.features, strict=True)
    return [(parcel, each.attributes.get(dates, ""), each.attributes.get(approaches, "")) for parcel, each in pairs]


@per_scope
def _register(scope: Scope) -> list[Enrolled]:
    page, first = scope.page(Cohorts), project_start(scope).value
    is_table = page.dates_from.value is DatesFrom.TABLE
    where, found, days = page.table if is_table else page.date_attribute, [], dict[str, date]()
    for parcel, start, approach in (_from_the_table if is_table else _from_the_attributes)(scope, page):
        try:
            if not start:
                raise ValueError("It has no start date.")
            day = days.get(start) or days.setdefault(start, _day(start, first))
            if first and day < first:
                raise ValueError(f"It starts on {day}, before the project does.")
            way = next((each for each in Approach if each.value in approach.lower()), None)
            if approach and not way:
                raise ValueError(f"Its approach is “{shortened(approach)}”, and has to be area or census.")
        except ValueError as error:
            raise InputError([where.error(f"The parcel “{shortened(parcel.name)}”: {error}")]) from None
        found.append(Enrolled(parcel, day, way))
    return found


def register(scope: Scope) -> list[Enrolled] | None:
    """Each parcel with its start, where the parcels have their own. Raises InputError if that cannot be read."""
    is_dated = scope.page(Cohorts).dates_from.value in (DatesFrom.ATTRIBUTE, DatesFrom.TABLE)
    return _register(scope.project.scope) if is_dated else None


def _attributes(name: str) -> Any:
    def options(page: "Cohorts", scope: Scope) -> list[Option]:
        names = []
        with suppress(InputError):
            names = list(layer.attributes) if (layer := parcel_layer(scope)) else []
        # One that the file has lost is still an answer. The check of the cohorts' land then says what is wrong.
        return [Option(each, each) for each in dict.fromkeys([*names, *filter(None, [getattr(page, name).value])])]

    return options


def _suggested(scope: Scope) -> list[Suggestion]:
    starts: dict[tuple[int, Approach], date] = {}
    with suppress(InputError):
        for _, day, approach in sorted(unclaimed(scope), key=lambda each: each.start):
            starts.setdefault((day.year, approach or Approach.AREA), day)
    if not (starts or cohorts_of(scope)):
        return [Suggestion("All of the land, as one cohort", {"name": "All of the land"})]
    return [
        Suggestion(
            name := f"{year}, {approach.label.lower()}",
            {"name": f"Cohort {name}", "approach": approach.value, "start_date": str(day)},
        )
        for (year, approach), day in starts.items()
    ]


def _its_area(cohort: "Cohort", scope: Scope) -> Filled | None:
    if (enrolled := enrolled_in(cohort, scope)) is None:
        return area_of_boundary(cohort, scope)
    hectares = int(sum(each.parcel.area_ha for each in enrolled) * 1e4 + 1e-6) / 1e4
    return Filled(hectares, f"The area of its {len(enrolled):,} parcels") if hectares else None


def _its_start(cohort: "Cohort", scope: Scope) -> Filled:
    return Filled(project_start(scope).require().isoformat(), "The project's start date")


def _curves(cohort: "Cohort", scope: Scope) -> list[Option]:
    own = (each for each in scope.page(Growth).curves if each.approach.value is cohort.approach.value)
    return [Option(each.id, each.location.trail[-1]) for each in own]


def _the_only_curve(cohort: "Cohort", scope: Scope) -> Filled | None:
    return Filled(own[0].value, "The only one") if len(own := _curves(cohort, scope)) == 1 else None


_BY_AREA = is_("approach", Approach.AREA)


class Cohort(Item):
    name: Annotated[Text, Ask("Name of the cohort")]
    approach: Annotated[
        Entry[Approach],
        Ask(
            "Approach",
            "By census is for scattered trees, up to 50 on a hectare, on land that stays in its present use.",
            VM0047.section("4"),
            default=Approach.AREA,
            says=("It is quantified by area.", "It is quantified by census."),
        ),
    ]
    start_date: Annotated[
        Entry[date],
        Ask(
            "Start date",
            "By area, the day that the site was first prepared or its use changed. By census, the day of the census.",
            fill=_its_start,
        ),
    ]
    area_ha: Annotated[Number, Ask("Area", unit=HECTARE, above=0, fill=_its_area)]
    curve: Annotated[Text, Ask("Growth curve", options_from=_curves, fill=_the_only_curve)]
    preparation: Annotated[
        Entry[Preparation],
        Ask(
            "Site preparation",
            "If it disturbs the site, the opening stock has to be measured before it.",
            START,
            when=_BY_AREA,
            says=(
                "Site preparation disturbs no pool significantly.",
                "Site preparation disturbs the vegetation or the soil.",
            ),
        ),
    ]
    cleared_tc_ha: Annotated[
        Number,
        Ask(
            "Woody carbon that is cleared",
            "Above ground, for the ex-ante estimate.",
            unit=T_C_PER_HA,
            at_least=0,
            when=is_("preparation", Preparation.CLEARED),
        ),
    ]
    joins: Annotated[
        Text,
        Ask(
            "First period that counts it",
            "Left blank, the one in which it starts. If it is a later one, what grew before that earns nothing.",
            GROUPING,
            options=periods_of,
            required=False,
            when=lambda cohort, scope: cohort.start_date.value not in (None, project_start(scope).value),
        ),
    ]

    @property
    def title(self) -> str:
        return self.location.trail[-1]

    @property
    def is_census(self) -> bool:
        return self.approach.value is Approach.CENSUS

    def starts(self, scope: Scope) -> date | None:
        """Also before the blank is filled in."""
        return self.start_date.value or project_start(scope).value

    def growth(self, scope: Scope) -> Curve:
        curves = {each.id: each for each in scope.sound(Growth).curves}
        if (chosen := self.curve.require()) not in curves:
            raise InputError([self.curve.error("It is not among the growth curves any more. Choose again.")])
        return curves[chosen]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        first, years, own = (
            project_start(scope).value,
            scope.page(Description).duration_years.value,
            self.start_date.value,
        )
        if first and own and own < first:
            yield self.start_date.error("This is before the project's start date.")
        elif first and own and years and first.year + years <= date.max.year and own >= anniversary(first, years - 1):
            yield self.start_date.error("This leaves it less than a year of the crediting period.")
        joined = next(
            (each for each in scope.project.scopes(PERIODS) if each.members[0].value == self.joins.value), None
        )
        if joined and own and not self.joins.hidden and (period_of(joined).end.value or own) < own:
            yield self.joins.error("That period ends before the cohort starts.")


class Cohorts(Page):
    dates_from: Annotated[
        Entry[DatesFrom],
        Ask(
            "Source of the start dates",
            "In a grouped project each parcel has its own, and those of one calendar year make a cohort.",
            GROUPING,
            default=DatesFrom.COHORTS,
            says=(
                "",
                "Each parcel's start date is an attribute of the GIS file.",
                "A table gives each parcel's start date.",
            ),
        ),
    ]
    date_attribute: Annotated[
        Text,
        Ask(
            "Attribute that holds the start dates",
            options_from=_attributes("date_attribute"),
            when=is_("dates_from", DatesFrom.ATTRIBUTE),
        ),
    ]
    approach_attribute: Annotated[
        Text,
        Ask(
            "Attribute that says area or census",
            "Only if the project uses both approaches.",
            options_from=_attributes("approach_attribute"),
            required=False,
            when=is_("dates_from", DatesFrom.ATTRIBUTE),
        ),
    ]
    table: Annotated[
        Text,
        Ask(
            "Table of the parcels",
            "With the columns parcel and start_date, and if both approaches are used, approach.",
            file=True,
            endings=TABLES,
            when=is_("dates_from", DatesFrom.TABLE),
        ),
    ]
    cohorts: Annotated[
        Items[Cohort], Ask("Cohorts", "Each gets pages of its own on the left.", item="cohort", suggestions=_suggested)
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        names, years = set(), set()
        for each in self.cohorts:
            if each.name.value and key_of(each.name.text) in names:
                yield each.name.error("Another cohort has this name.")
            year = (start := each.starts(scope)) and (start.year, each.approach.value)
            if year in years and year and self.dates_from.value is not DatesFrom.COHORTS:
                yield each.start_date.error("Another cohort has the parcels of this year and approach.")
            names.add(key_of(each.name.text))
            years.add(year)
        starts = [start for each in self.cohorts if (start := each.starts(scope))]
        if starts and (first := project_start(scope).value) and min(starts) > first:
            yield self.cohorts.error(
                "The project starts with its first cohort, so one has to have the project's start date."
            )


def cohorts_of(scope: Scope) -> list[Cohort]:
    return list(scope.page(Cohorts).cohorts)


COHORTS = Collection("cohort", lambda scope: [Option(each.id, each.title) for each in cohorts_of(scope)])


def cohort_in(scope: Scope) -> Cohort:
    """For the scope of a cohort's page, in the plan or in a period."""
    return next(each for each in cohorts_of(scope) if each.id == scope.members[-1].value)


def scope_of(cohort: Cohort, scope: Scope) -> Scope:
    """Within the project's scope, or within a period's."""
    return scope.within(Option(cohort.id, cohort.title))


def uses(scope: Scope, approach: Approach) -> bool:
    return any(each.approach.value is approach for each in cohorts_of(scope))


@per_scope
def _shared_out(scope: Scope) -> dict[str, list[Enrolled]]:
    """By the cohort's id, and under no id what is left. A parcel with no approach takes that of its year, or area."""
    takers: dict[tuple[int, Approach | None], str] = {}
    for each in sorted(cohorts_of(scope), key=lambda cohort: cohort.is_census):
        if start := each.starts(scope):
            takers[start.year, each.approach.value] = each.id
            takers.setdefault((start.year, None), each.id)
    found: dict[str, list[Enrolled]] = {}
    for parcel in register(scope) or ():
        found.setdefault(takers.get((parcel.start.year, parcel.approach), ""), []).append(parcel)
    return found


def enrolled_in(cohort: Cohort, scope: Scope) -> list[Enrolled] | None:
    return None if register(scope) is None else _shared_out(scope.project.scope).get(cohort.id, [])


def unclaimed(scope: Scope) -> Sequence[Enrolled]:
    return _shared_out(scope.project.scope).get("", [])


def land_of(cohort: Cohort, scope: Scope) -> tuple[Tract, ...]:
    """Nothing, where it is not known which parcels are the cohort's."""
    if (enrolled := enrolled_in(cohort, scope)) is not None:
        return tuple(each.parcel for each in enrolled)
    return parcels_of(scope) if len(cohorts_of(scope)) == 1 else ()


def mapped_land_of(cohort: Cohort, scope: Scope) -> tuple[Tract, ...]:
    return tuple(each for each in land_of(cohort, scope) if each.pieces)


def has_joined(cohort: Cohort, scope: Scope) -> bool:
    """By the end of the scope's period."""
    start, end = cohort.starts(scope), period_of(scope).end.value
    listed = [each.value for each in periods_of(scope)]
    if cohort.joins.value in listed and start != project_start(scope).value:
        return listed.index(cohort.joins.value) <= listed.index(scope.members[0].value)
    return not (start and end) or start <= end
