"""What the registry adds to other pages."""

from typing import Any

from django import template

from standbook.web.projects.models import Project
from standbook.web.registry.holds import cautions_of
from standbook.web.registry.public import variances_of
from standbook.web.registry.services.losses import as_told, losses_around

register = template.Library()
register.filter(cautions_of)
register.filter(variances_of)


@register.inclusion_tag("registry/parts/losses_on_record.html")
def losses_on_record(project: Project, period: str = "") -> dict[str, Any]:
    days = project.periods.filter(key=period).values_list("start", "end").first() if period else None
    return {"losses": as_told(losses_around(project, *(days or (None, None))))}
