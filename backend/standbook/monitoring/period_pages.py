"""Which period is meant, and the field pages that a result rests on."""

from collections.abc import Collection

from standbook.monitoring.measuring import Measurement
from standbook.monitoring.pages.equations import Equations
from standbook.monitoring.pages.inventories import INVENTORIES, Inventories, InventoryFiles, visit_of
from standbook.monitoring.pages.land import Land
from standbook.monitoring.pages.periods import PERIODS, Period, Periods, period_of, project_start
from standbook.quantifying.project import Project, Scope, Sheet, Status
from standbook.questions.entries import Page, Text
from standbook.questions.problems import InputError


def periods_until(project: Project, identity: str) -> list[Scope]:
    """From the first to this one. Nothing, if there is no such period."""
    scopes = list(project.scopes(PERIODS))
    return next((scopes[: place + 1] for place, each in enumerate(scopes) if each.members[0].value == identity), [])


def dated_period(project: Project, identity: str) -> Period:
    periods = project.scope.page(Periods).periods
    if not (scopes := periods_until(project, identity)):
        known = ", ".join(each.id for each in periods) or "none"
        raise InputError([periods.error(f"There is no period “{identity}”. The project has: {known}.")])
    # Every earlier period needs its dates, or a gap before this one could go unseen.
    for period in map(period_of, scopes):
        period.start.require()
        period.end.require()
    return period


def inventory_sheets(project: Project, used: Collection[str | None], *, in_period: bool = True) -> list[Sheet]:
    models: list[type[Page]] = [Land, Equations, Inventories, Periods]
    shared = map(project.scope.sheet, models if in_period else models[:-1])
    return [
        *(each for each in shared if each.status is not Status.NOT_STARTED),
        *(each.sheet(InventoryFiles) for each in project.scopes(INVENTORIES) if each.members[0].value in used),
    ]


def require_later(answer: Text, closing: Measurement, opening: Measurement | None) -> None:
    """Refuses a closing inventory that is no later than the stock which its period opens with."""
    since = visit_of(opening.scope).measured_on if opening else project_start(closing.scope)
    if visit_of(closing.scope).measured_on.require() <= since.require():
        message = f"It must be later than the stock that the period opens with, of {since.text}."
        raise InputError([answer.error(message)])
