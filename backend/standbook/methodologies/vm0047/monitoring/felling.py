"""Whether a recorded harvest is the one that the growth curve plans (VCS Standard, the long-term average)."""

import math

from standbook.forest.periods import years_between
from standbook.methodologies.vm0047.pages.cohorts import Cohort
from standbook.methodologies.vm0047.pages.period import Monitored
from standbook.monitoring import project_start
from standbook.quantifying import Scope

MOST_CUT_PCT = 20
"""Up to this share of the carbon, cutting is no harvest."""


def felled_year(cohort: Cohort, scope: Scope, earlier: int | None) -> int | None:
    """A harvest is due from its rotation's last year, for half a rotation. An early one undoes the last."""
    page, start, rotation = scope.page(Monitored), cohort.start_date.require(), cohort.growth(scope).rotation
    if not (page.harvested.require() and rotation):
        return earlier
    lag = years_between(project_start(scope).require(), start)
    for day, cut_pct in sorted((row.day, row.removed_pct or 0) for row in page.harvests.rows if row.day):
        rotations, since = divmod(years_between(start, day) + 1, rotation) if day >= start else (0, 0)
        if rotations and since <= 1 + rotation / 2:
            earlier = math.floor(lag + rotations * rotation + 1e-9) + 1
        elif cut_pct > MOST_CUT_PCT:
            earlier = None
    return earlier
