"""What is reported for one cohort in one period."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Annotated, Any

from standbook.figures import HECTARE, PERCENT, T_C_PER_HA, T_CO2E, YEAR
from standbook.forest.periods import years_between
from standbook.methodologies.vm0047.pages.cohorts import COHORTS, START, cohort_in, cohorts_of, has_joined
from standbook.methodologies.vm0047.pages.emissions import (
    FACTORS_HELP,
    OUTPUT,
    Kind,
    Leakage,
    Mass,
    Methane,
    Nitrogen,
    NitrousOxide,
)
from standbook.methodologies.vm0047.pages.imagery import Exclusion, Imagery
from standbook.methodologies.vm0047.standard import VM0047, VMD0054, numbered
from standbook.monitoring import (
    PERIODS,
    Day,
    Disturbances,
    Disturbed,
    PeriodNotes,
    PeriodPage,
    inventories,
    outside_the_period,
    period_before,
    period_of,
)
from standbook.quantifying import Affirmed, Collection, Scope, repeated_names
from standbook.questions import Ask, Entry, Items, Number, Option, Page, Problem, Row, Table, Text, YesNo, is_, prose

REMOTE = "*remote"
LEAKAGE_YEARS = 5
COHORTS_IN_A_PERIOD = Collection("cohort", COHORTS.members, PERIODS)
_FROM_ABOVE = VM0047.section("8.2.1.2")


def joins_now(scope: Scope) -> bool:
    """`scope` is that of a cohort in a period."""
    earlier = period_before(scope)
    return not (earlier and has_joined(cohort_in(scope), earlier))


def is_leakage_monitored(scope: Scope) -> bool:
    """Until a period has ended five years after the start of the last cohort by area."""
    earlier = period_before(scope)
    if earlier is None or not (end := period_of(earlier).end.value) or end == date.max:
        return True
    return any(
        not has_joined(each, earlier) or years_between(each.starts(scope) or end, end + timedelta(1)) < LEAKAGE_YEARS
        for each in cohorts_of(scope)
        if not each.is_census and has_joined(each, scope)
    )


def _by_area(page: object, scope: Scope) -> bool:
    return not cohort_in(scope).is_census


def _by_census(page: object, scope: Scope) -> bool:
    return cohort_in(scope).is_census


def _has_commodities(page: object, scope: Scope) -> bool:
    try:
        return bool(scope.page(Leakage).rows_of(cohort_in(scope), scope)) and is_leakage_monitored(scope)
    except ValueError:
        return False


def _is_mitigated(page: object, scope: Scope) -> bool:
    return _has_commodities(page, scope) and bool(scope.page(Leakage).mitigated.value)


class HarvestRow(Row):
    day: Day
    removed_pct: Annotated[float | None, Ask("Share of the cohort's carbon", unit=PERCENT, at_least=0, at_most=100)]
    description: Annotated[str | None, Ask("Where and how", required=False)]


class BurnRow(Row):
    day: Day
    area_ha: Annotated[float | None, Ask("Area burned", unit=HECTARE, at_least=0, when=_by_area)]
    combustion: Annotated[float | None, Ask("Combustion factor", above=0, at_most=1, is_factor=True, when=_by_area)]
    units: Annotated[float | None, Ask("Sampled units that burned", at_least=0, when=_by_census)]
    ch4: Methane
    n2o: NitrousOxide


class FertiliserRow(Row):
    day: Day
    kind: Kind
    tonnes: Mass
    nitrogen_pct: Nitrogen


class ProductionRow(Row):
    name: Annotated[str | None, Ask("Commodity", aliases=("commodity and its unit",))]
    produced: Annotated[float | None, Ask("On the cohort's land", unit=OUTPUT / YEAR, at_least=0)]
    elsewhere: Annotated[
        float | None, Ask("In the mitigation area", unit=OUTPUT / YEAR, at_least=0, when=_is_mitigated)
    ]


class InvalidRow(Row):
    plot: Annotated[str | None, Ask("Control plot", aliases=("control",))]
    reason: Annotated[str | None, Ask("The programme or project that it now lies in")]


def _openings(scope: Scope) -> list[Option]:
    return [*inventories(scope), Option(REMOTE, "An estimate from remote sensing")]


_IS_REMOTE = is_("opening", REMOTE)


class _Opening(Page):
    opening: Annotated[
        Text,
        Ask(
            "Stock at t = 0",
            "From within two years of the cohort's start, and from before it if site preparation disturbed the site.",
            START,
            options=_openings,
            when=lambda page, scope: _by_area(page, scope) and joins_now(scope),
        ),
    ]
    remote_tc_ha: Annotated[
        Number,
        Ask(
            "Woody carbon above ground, upper bound",
            "Of the model's 90 % prediction interval.",
            _FROM_ABOVE,
            unit=T_C_PER_HA,
            at_least=0,
            when=_IS_REMOTE,
        ),
    ]
    remote_model: Annotated[
        Affirmed,
        Ask(
            "A sound model",
            "The model is a published or locally validated regression on a stocking index, at the benchmark's "
            "resolution or finer.",
            _FROM_ABOVE,
            when=_IS_REMOTE,
        ),
    ]
    remote_only: Annotated[
        Affirmed,
        Ask(
            "Only woody plants were disturbed",
            "Site preparation affected no other significant pool.",
            _FROM_ABOVE,
            when=_IS_REMOTE,
        ),
    ]


_STEP_4 = VM0047.clause("appendix 1, step 4")
_HAS_INVALID = is_("has_invalid", True)


class Monitored(PeriodPage, _Opening):
    sample_size: Annotated[
        Entry[int],
        Ask(
            "Units for Standbook to draw",
            "Then download the list below. Leave it blank if you drew the sample yourself.",
            whole=True,
            at_least=2,
            required=False,
            when=_by_census,
        ),
    ]
    seed: Annotated[
        Entry[int],
        Ask(
            "Seed of that draw",
            whole=True,
            at_least=0,
            default=1,
            required=False,
            when=lambda page, scope: _by_census(page, scope) and bool(page.sample_size.value),
        ),
    ]
    own_sample: Annotated[
        Text,
        prose(
            "How the sample was drawn", when=lambda page, scope: _by_census(page, scope) and not page.sample_size.value
        ),
    ]
    has_imagery: Annotated[
        YesNo,
        Ask(
            "Is there imagery of new years?",
            "The benchmark needs each year to the period's last. Say no if it has been given already.",
            _STEP_4,
            "The benchmark",
            when=_by_area,
            says=("", "The stocking index of the period's years was given earlier."),
        ),
    ]
    imagery: Annotated[Imagery, Ask("New imagery", when=is_("has_imagery", True))]
    has_invalid: Annotated[
        YesNo,
        Ask(
            "Has any control come under a planting programme or a carbon project?",
            "It is then replaced. One on this project's own land is replaced in any case.",
            _STEP_4,
            when=_by_area,
            says=(
                "Some controls have come under a planting programme or a carbon project.",
                "No control has come under another programme.",
            ),
        ),
    ]
    invalid_areas: Annotated[
        Items[Exclusion], Ask("Land that is no longer valid", item="area", required=False, when=_HAS_INVALID)
    ]
    invalid: Annotated[
        Table[InvalidRow], Ask("Or the controls by name", required=False, sourced=False, when=_HAS_INVALID)
    ]
    harvested: Annotated[
        YesNo,
        Ask(
            "Was any wood harvested?",
            heading="On the land",
            says=("Wood was harvested in the period.", "No wood was harvested."),
        ),
    ]
    harvests: Annotated[
        Table[HarvestRow],
        Ask(
            "Harvests", "The carbon removed shows in the closing inventory.", bounded=False, when=is_("harvested", True)
        ),
    ]
    burned: Annotated[
        YesNo,
        Ask(
            "Did anything burn?",
            "On purpose or in a wildfire.",
            says=("There was burning in the period.", "Nothing burned."),
        ),
    ]
    burns: Annotated[Table[BurnRow], Ask("Burning", FACTORS_HELP, when=is_("burned", True))]
    fertilised: Annotated[
        YesNo, Ask("Was any fertiliser spread?", says=("Fertiliser was spread.", "No fertiliser was spread."))
    ]
    fertiliser: Annotated[Table[FertiliserRow], Ask("Fertiliser", when=is_("fertilised", True))]
    disturbed: Disturbed
    disturbances: Disturbances
    production: Annotated[
        Table[ProductionRow],
        Ask(
            "Production",
            "The period's yearly mean of each commodity in the plan.",
            numbered(2, VMD0054),
            when=_has_commodities,
        ),
    ]
    mitigation_fuel: Annotated[
        Number,
        Ask(
            "Emissions from fuel in the mitigation area",
            "In all of the period.",
            numbered(8, VMD0054),
            unit=T_CO2E,
            at_least=0,
            when=_is_mitigated,
        ),
    ]
    management: Annotated[Text, prose("Planting and management as they were carried out")]
    notes: PeriodNotes

    @property
    def events(self) -> list[Table[Any]]:
        return [self.harvests, self.burns, self.disturbances]

    @property
    def burning(self) -> YesNo:
        return self.burned

    def why_not_needed(self, scope: Scope) -> str:
        return "The cohort is not counted yet." * (not has_joined(cohort_in(scope), scope))

    def problems(self, scope: Scope) -> Iterator[Problem]:
        since = cohort_in(scope).starts(scope) if joins_now(scope) else None
        yield from outside_the_period(scope, [*self.events, self.fertiliser], since)
        if not self.production.hidden:
            yield from repeated_names(self.production, "name")
        if not self.invalid.hidden and self.invalid.is_blank and self.invalid_areas.is_blank:
            yield self.invalid.missing("Give the land, or name the controls.")
