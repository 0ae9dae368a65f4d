"""Keeps the rows for parcels, strata and periods in step with a project's pages."""

from contextlib import suppress
from typing import Any

from django.db.models import Model

from standbook.monitoring.pages.land import Land, Tracts
from standbook.monitoring.pages.periods import Periods
from standbook.quantifying import project as model
from standbook.questions.problems import InputError
from standbook.web.inventory.models import MonitoringPeriod, Parcel, Stratum
from standbook.web.projects.models import Project

Record = dict[str, Any]


def keep_in_step(project: Project, draft: model.Project) -> None:
    scope = draft.scope
    land = scope.page(Land)
    strata = [
        record | {"stratification": each.id} for each in land.stratifications for record in _tracts(scope, each.strata)
    ]
    periods = [
        {"key": each.id, "name": each.location.trail[-1], "start": each.start.value, "end": each.end.value}
        for each in scope.page(Periods).periods
    ]
    for kind, records in ((Parcel, _tracts(scope, land.parcels)), (Stratum, strata), (MonitoringPeriod, periods)):
        _replace(kind, project, records)


def _tracts(scope: model.Scope, section: Tracts) -> list[Record]:
    with suppress(InputError):
        return [
            {"name": each.name, "area_ha": each.area_ha, "shape": each.shape.wkb if each.shape else None}
            for each in section.tracts(scope)
        ]
    return []


def _replace(kind: type[Model], project: Project, records: list[Record]) -> None:
    existing = kind._default_manager.filter(project=project)
    if list(existing.values(*records[0]) if records else existing.values("pk")) != records:
        existing.delete()
        kind._default_manager.bulk_create((kind(project=project, **each) for each in records), batch_size=500)
