"""What an upgrade leaves to do. An import is keyed by the version that made it, so each has to be made again."""

import uuid
from contextlib import suppress
from dataclasses import asdict
from functools import cache

from django.db import transaction
from django.db.models import Max
from pydantic import TypeAdapter, ValidationError

from standbook.forest.inventory.spec import InventorySpec
from standbook.monitoring.pages.inventories import INVENTORIES
from standbook.monitoring.specs import spec_of
from standbook.questions.problems import InputError
from standbook.web.inventory.models import InventoryVersion
from standbook.web.jobs.services import enqueue
from standbook.web.projects.models import Project
from standbook.web.projects.services import drafts

_SPEC = TypeAdapter(InventorySpec)


def _is_current(version: InventoryVersion) -> bool:
    with suppress(ValidationError):
        return _SPEC.validate_python(version.spec).key == version.key
    return False


@transaction.atomic
def _import_again(project: Project, stale: dict[str, InventoryVersion]) -> None:
    """Nobody asked for this, so it is held to no limit, and an archived project gets it too."""
    Project.objects.select_for_update().get(pk=project.pk)
    for scope in drafts.load(project).scopes(INVENTORIES):
        if earlier := stale.get(scope.members[0].value):
            with suppress(InputError):
                spec, identity = spec_of(scope), uuid.uuid4()
                if not project.imports.filter(key=spec.key).exists():
                    project.imports.create(
                        id=identity,
                        number=1 + project.imports.aggregate(last=Max("number"))["last"],
                        inventory=earlier.inventory,
                        key=spec.key,
                        spec=asdict(spec),
                        job=enqueue(
                            earlier.job.started_by, project.organisation, "import", identity, is_follow_up=True
                        ),
                    )


def import_again() -> None:
    """Every inventory that only an earlier version has imported."""
    for project in list(Project.objects.filter(pk__in=InventoryVersion.objects.values("project"))):
        latest = {each.inventory: each for each in project.imports.order_by("number")}
        if stale := {name: each for name, each in latest.items() if not _is_current(each)}:
            _import_again(project, stale)


@cache
def catch_up() -> None:
    """At a worker's first sweep, since an upgrade starts every worker anew."""
    import_again()
