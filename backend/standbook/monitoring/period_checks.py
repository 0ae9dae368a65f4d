"""Tests of whether the land and its measurements can stand for a project or a period, whatever the standard."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import date
from typing import Any, Protocol

from standbook.figures.citation import Citation
from standbook.figures.figure import Figure
from standbook.figures.numerals import display
from standbook.monitoring.exhibits.inventory import position_warnings
from standbook.monitoring.exhibits.land import AREA_TOLERANCE, land_warnings
from standbook.monitoring.measuring import Measurement
from standbook.monitoring.pages.activity_data import Cause
from standbook.monitoring.pages.inventories import InventoryFiles, visit_of
from standbook.monitoring.pages.land import Land, parcels_of, strata_of
from standbook.monitoring.pages.periods import Period
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.project import Scope
from standbook.questions.entries import Table, YesNo, in_words
from standbook.questions.problems import InputError, Location

# More than this, and a growing season can lie between an inventory and the day that it stands for.
_DAYS_APART = 183


def coverage_checks(found: Measurement, area: Figure, clause: Citation, whose: str = "project") -> Iterator[Check]:
    where = found.scope.page(InventoryFiles).stratification
    covered = found.stocks.sample.area.value
    if abs(covered - area.value) > AREA_TOLERANCE * area.value:
        message = (
            f"The strata of {found.name} cover {display(covered, 2)} ha, but the {whose} has "
            f"{display(area.value, 2)} ha. Their mean was applied to the {whose}'s area."
        )
        yield Check(Verdict.FAILED, message, clause, where.location)
    yield from position_checks(found, clause)


def position_checks(found: Measurement, clause: Citation) -> Iterator[Check]:
    where = found.scope.page(InventoryFiles).stratification
    land = land_warnings(found.scope, strata_of(found.scope, where.require())) if found.strata else []
    for message in (*land, *position_warnings(found)):
        yield Check(Verdict.WARNING, message, clause, where.location)


def area_checks(what: str, hectares: float, area: Figure, clause: Citation, where: Location) -> Iterator[Check]:
    """Land that is held but not quantified, such as a road, earns nothing. More cannot be quantified than is held."""
    if abs(hectares - area.value) > AREA_TOLERANCE * area.value:
        message = f"The {what} add up to {display(hectares, 2)} ha, but {display(area.value, 2)} ha are quantified."
        yield Check(Verdict.FAILED if hectares < area.value else Verdict.WARNING, message, clause, where)


def parcel_checks(scope: Scope, area: Figure, clause: Citation) -> Iterator[Check]:
    with suppress(InputError):
        if parcels := parcels_of(scope):
            yield from area_checks(
                "parcels", sum(each.area_ha for each in parcels), area, clause, scope.page(Land).parcels.location
            )


def date_checks(found: Measurement, day: date, end: str, clause: Citation) -> Iterator[Check]:
    measured_on = visit_of(found.scope).measured_on
    if (apart := abs((measured_on.require() - day).days)) > _DAYS_APART:
        message = f"{found.name} is {apart:,} days from the period's {end}, and is not adjusted for growth in between."
        yield Check(Verdict.WARNING, message, clause, measured_on.location)


def unseen_losses(closing: Measurement, tables: Iterable[Table[Any]], clause: Citation) -> Iterator[Check]:
    measured_on = visit_of(closing.scope).measured_on.require()
    for table in tables:
        if not table.hidden and (late := [day for day in table.cells("day") if day and day > measured_on]):
            message = (
                f"{table.label}: that of {in_words(min(late))} came after the closing inventory, so its loss is "
                "not in the stock."
            )
            yield Check(Verdict.FAILED, message, clause, table.location)


class Events(Protocol):
    """A period's answers on what took carbon off the land."""

    @property
    def harvests(self) -> Table[Any]: ...
    @property
    def burned(self) -> YesNo: ...
    @property
    def burns(self) -> Table[Any]: ...
    @property
    def disturbances(self) -> Table[Any]: ...


def activity_checks(data: Events, closing: Measurement, clause: Citation) -> Iterator[Check]:
    yield from unseen_losses(closing, (data.harvests, data.burns, data.disturbances), clause)
    if not data.disturbances.hidden and Cause.FIRE in data.disturbances.cells("cause") and not data.burned.value:
        message = "A fire is recorded, but no burning, so its gases are not counted."
        yield Check(Verdict.FAILED, message, clause, data.burned.location)


def reversal_checks(net: Figure, period: Period, clause: Citation) -> Iterator[Check]:
    if (tonnes := float(net.values.sum())) < 0:
        message = (
            f"The period is a net loss of {display(-tonnes, 0)} t CO₂e. Nothing can be issued for it, and it has "
            "to be made good."
        )
        yield Check(Verdict.WARNING, message, clause, period.name.location)
