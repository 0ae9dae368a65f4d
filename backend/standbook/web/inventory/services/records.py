"""Keeps the rows for periods in step with a project's pages."""

from standbook.monitoring.pages.periods import Periods
from standbook.quantifying import project as model
from standbook.web.inventory.models import MonitoringPeriod
from standbook.web.projects.models import Project


def keep_in_step(project: Project, draft: model.Project) -> None:
    periods = [
        {"key": each.id, "name": each.location.trail[-1], "start": each.start.value, "end": each.end.value}
        for each in draft.scope.page(Periods).periods
    ]
    if list(project.periods.values("key", "name", "start", "end")) != periods:
        project.periods.all().delete()
        MonitoringPeriod.objects.bulk_create(MonitoringPeriod(project=project, **each) for each in periods)
