"""What each step's answers work out to, shown beneath them as they are typed."""

from contextlib import suppress

from standbook.chapters import notices
from standbook.documents import Block
from standbook.methodologies.ghg_protocol.calculation import checks
from standbook.methodologies.ghg_protocol.calculation.baseline import baseline_by, unadjusted_baseline
from standbook.methodologies.ghg_protocol.calculation.reductions import activity_result
from standbook.methodologies.ghg_protocol.calculation.secondary_effects import estimates
from standbook.methodologies.ghg_protocol.calculation.significance import significance_checks
from standbook.methodologies.ghg_protocol.calculation.stocks import area_of, scenario
from standbook.methodologies.ghg_protocol.calculation.stringency import stringency_levels
from standbook.methodologies.ghg_protocol.pages.procedure import Procedure, ProcedureChoice
from standbook.methodologies.ghg_protocol.pages.stocks import CandidateStocks, ProjectStocks
from standbook.methodologies.ghg_protocol.report import exhibits
from standbook.quantifying import Inputs, Scope
from standbook.questions import InputError


def secondary_effects(scope: Scope, inputs: Inputs) -> list[Block]:
    found = estimates(scope, inputs)
    if not found:
        return []
    try:
        result = activity_result(scope, inputs)
    except InputError:
        return [exhibits.effects_table(found, None)]
    return [exhibits.effects_table(found, result.primary), *notices(significance_checks(result))]


def barriers(scope: Scope, inputs: Inputs) -> list[Block]:
    return [*exhibits.ranking_table(scope), *notices(checks.barrier_checks(scope, inputs))]


def performance_standard(scope: Scope, inputs: Inputs) -> list[Block]:
    levels = stringency_levels(scope, inputs)
    blocks = [*notices(checks.stringency_checks(scope, levels)), *exhibits.stringency_exhibits(scope, levels)]
    with suppress(InputError):
        baseline = unadjusted_baseline(scope, inputs, Procedure.PERFORMANCE_STANDARD)
        blocks += exhibits.baseline_totals("Baseline at the chosen level", baseline, area_of(scope, inputs))
    return blocks


def trend(scope: Scope, inputs: Inputs) -> list[Block]:
    baseline = baseline_by(scope, inputs, scope.page(ProcedureChoice).procedure.require())
    return [*notices(checks.trend_checks(scope, baseline)), *exhibits.trend_exhibits(baseline)]


def project_stocks(scope: Scope, inputs: Inputs) -> list[Block]:
    return exhibits.stock_exhibits(scope.subject[-1], scenario(scope, scope.page(ProjectStocks), inputs))


def candidate_stocks(scope: Scope, inputs: Inputs) -> list[Block]:
    return exhibits.stock_exhibits(scope.subject[-1], scenario(scope, scope.page(CandidateStocks), inputs))
