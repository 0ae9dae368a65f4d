"""Tests of whether a period's measurements can stand for it."""

from collections.abc import Iterator

from standbook.figures import Figure, display
from standbook.methodologies.ghg_protocol.monitoring.page import Monitored, activity_scope
from standbook.methodologies.ghg_protocol.monitoring.stocks import Ends
from standbook.methodologies.ghg_protocol.pages.pools import Pool, is_counted
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import activity_checks, coverage_checks, date_checks, period_of
from standbook.quantifying import Check, Scope, Verdict

_MONITORING = GHG.section("10.1.1")
_SAMPLING = GHG.clause("annex C.1")


def period_checks(scope: Scope, ends: Ends, area: Figure) -> Iterator[Check]:
    page = scope.page(Monitored)
    span = period_of(scope).span
    yield _precision(page, ends)
    for found, day, end in ((ends.opening, span.first, "start"), (ends.closing, span.last, "end")):
        if found:
            yield from coverage_checks(found, area, _SAMPLING, "activity")
            yield from date_checks(found, day, end, _MONITORING)
    yield from activity_checks(page.data, ends.closing, _MONITORING)
    for pool in Pool:
        if is_counted(activity_scope(scope), pool) and pool not in (*ends.measured, Pool.WOOD_PRODUCTS):
            message = f"{pool.label}: counted, but not measured at both ends, so a loss from it would go unseen."
            yield Check(Verdict.WARNING, message, _MONITORING, page.unmeasured.location)


def _precision(page: Monitored, ends: Ends) -> Check:
    precision, target = ends.stock.precision, f"±{page.target_pct.text} %"
    if precision is None:
        return Check(
            Verdict.FAILED,
            "The closing stock has no precision, since a stratum has only one plot.",
            _MONITORING,
            page.closing.location,
        )
    reached = display(precision.half_width_pct.value if precision.half_width_pct else 0, 1)
    message = (
        f"The closing stock is known to ±{reached} % at {display(ends.closing.stocks.sample.confidence_pct)} "
        "% confidence"
    )
    if ends.is_precise:
        return Check(Verdict.PASSED, f"{message}, within the {target} required.", _MONITORING, page.target_pct.location)
    taken = "lower bound" if ends.deduction else "mean"
    return Check(
        Verdict.WARNING,
        f"{message}, which misses {target}. Its {taken} is reported.",
        _MONITORING,
        page.target_pct.location,
    )
