"""A submission as this version of Standbook works it out from the raw files, whichever version it was made with."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from pydantic import TypeAdapter

from standbook.figures.figure import CalculationError
from standbook.monitoring.account.outcome import PeriodOutcome
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.filling import boundary_ha
from standbook.quantifying.calculating import quantify
from standbook.quantifying.quantification import Quantification
from standbook.questions.problems import InputError
from standbook.reports.package.corrections import changed_totals, corrections_since
from standbook.web.projects.services.drafts import Draft
from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen
from standbook.web.verification.services.workings import kept


@dataclass(frozen=True)
class Stocks:
    """The live trees, in t C."""

    opening_tc: float
    """At the project's start."""
    closing_tc: float
    baseline_tco2e: float
    """The baseline's removals to date."""
    measured_on: date
    """The last day up to which the closing inventories show every loss."""
    closing_inventories: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Reworked:
    fault: str = ""
    """Why it cannot be quantified, in which case nothing else is known."""
    net_tco2e: float = 0
    to_date_tco2e: float = 0
    changed: list[str] = field(default_factory=list)
    """The totals that are not as they were submitted, each with both figures."""
    corrections: list[str] = field(default_factory=list)
    """The corrected rules that explain that."""
    checks: list[dict[str, Any]] = field(default_factory=list)
    credited_ha: float = 0
    boundary_ha: float | None = None
    stocks: Stocks | None = None


_SHAPE = TypeAdapter(Reworked)


def _day_of(survey: Survey) -> date:
    """Giving an inventory a later date does not make its plots any later."""
    return min(survey.day, survey.found.stocks.inventory.mean_date or survey.day)


def _stocks(outcome: PeriodOutcome[Any]) -> Stocks | None:
    held = list(outcome.stage.stocks.values())
    live = [(each.holding, pool, stock) for each in held for pool, stock in each.pools.items() if pool.is_live]
    if not held:
        return None
    return Stocks(
        sum(holding.carbon(pool, stock.opening).value for holding, pool, stock in live),
        sum(holding.carbon(pool, stock.closing).value for holding, pool, stock in live),
        outcome.totals.baseline.value,
        min(_day_of(each.closing) for each in held),
        [each.closing.found.scope.members[0].value for each in held],
    )


def _boundary_ha(draft: Draft) -> float | None:
    with suppress(InputError):
        return boundary_ha(draft.scope)
    return None


def _rework(submission: Submission, result: Quantification[Any] | None) -> Reworked:
    try:
        result = result or quantify(frozen.from_raw_files(submission), submission.run.period)
    except (InputError, CalculationError) as error:
        return Reworked(fault=str(error))
    checks = result.summary()["checks"]
    found = Reworked(
        net_tco2e=result.totals["net"].value,
        to_date_tco2e=result.whole.value,
        changed=changed_totals(submission.summary, result),
        # Checks that now fail are named one by one, so only what moves the totals is asked for.
        corrections=corrections_since(submission.software_version, submission.summary | {"checks": checks}, result),
        checks=checks,
        credited_ha=(result.as_stated or result).outcome.area.value,
        boundary_ha=_boundary_ha(result.project),
    )
    return replace(found, stocks=_stocks(result.outcome)) if isinstance(result.outcome, PeriodOutcome) else found


def reworked(submission: Submission, result: Quantification[Any] | None = None) -> Reworked:
    """`result` saves time for a caller that has just quantified it from the raw files."""
    return kept(submission, "reworked", _SHAPE, lambda: _rework(submission, result))
