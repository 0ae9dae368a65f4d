"""Which period is meant, and the field pages that a result rests on."""

from collections.abc import Collection

from standbook.monitoring.pages.equations import Equations
from standbook.monitoring.pages.felled import Felled
from standbook.monitoring.pages.inventories import INVENTORIES, Inventories, InventoryFiles
from standbook.monitoring.pages.land import Land
from standbook.monitoring.pages.period import PeriodPage
from standbook.monitoring.pages.periods import PERIODS, Periods
from standbook.quantifying.project import Project, Scope, Sheet, Status
from standbook.questions.entries import Page
from standbook.questions.problems import InputError


def periods_until(project: Project, identity: str) -> list[Scope]:
    """From the first to this one. Nothing, if there is no such period."""
    scopes = list(project.scopes(PERIODS))
    return next((scopes[: place + 1] for place, each in enumerate(scopes) if each.members[0].value == identity), [])


def dated_periods(project: Project, identity: str) -> list[Scope]:
    """The same, provided that each has its dates, without which a gap could go unseen."""
    periods = project.scope.page(Periods).periods
    if not (scopes := periods_until(project, identity)):
        known = ", ".join(each.id for each in periods) or "none"
        raise InputError([periods.error(f"There is no period “{identity}”. The project has: {known}.")])
    for period in periods.require()[: len(scopes)]:
        period.start.require()
        period.end.require()
    return scopes


def period_sheets(project: Project, identity: str) -> list[Sheet]:
    """Of this period and all before it."""
    members = {each.members[0] for each in periods_until(project, identity)}
    own = (each for each in project.sheets.values() if isinstance(each.page, PeriodPage))
    return [each for each in own if each.scope.members[0] in members]


def inventory_sheets(project: Project, used: Collection[str | None], *, in_period: bool = True) -> list[Sheet]:
    models: list[type[Page]] = [Land, Equations, Inventories, Felled, Periods]
    shared = map(project.scope.sheet, models if in_period else models[:-2])
    return [
        *(each for each in shared if each.status is not Status.NOT_STARTED),
        *(each.sheet(InventoryFiles) for each in project.scopes(INVENTORIES) if each.members[0].value in used),
    ]
