"""What the Guidance asks to be monitored beside the stocks: secondary effects (10.1.1) and the baseline (10.1.2)."""

from collections.abc import Iterator

from standbook.figures import CO2_PER_CARBON
from standbook.forest.periods import in_period
from standbook.methodologies.ghg_protocol.monitoring.effects import RETESTING, is_replaced
from standbook.methodologies.ghg_protocol.monitoring.page import EffectUse, Monitored
from standbook.methodologies.ghg_protocol.monitoring.period import ActivityTotals, Totals
from standbook.methodologies.ghg_protocol.monitoring.stocks import parts_of
from standbook.methodologies.ghg_protocol.pages.pools import Pool
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import EVIDENCE, Cause, Emitter, Stage, at_stake, tonnes
from standbook.quantifying import NOISE_T, Check, Correction, Verdict

_BASELINE = GHG.section("10.1.2")
_FREE_REVISION = 0.10


def conditions(stage: Stage, totals: Totals) -> Iterator[Check]:
    for activity in totals.activities.values():
        yield from _effect_checks(stage, activity)
        yield from _baseline_checks(stage, activity)


def _effect_checks(stage: Stage, activity: ActivityTotals) -> Iterator[Check]:
    page, effects = activity.scope.page(Monitored), activity.effects
    where = page.effects.location
    for estimate, emitted in ((each, figure.value) for each, figure in effects.estimated if each.counted):
        name, source = estimate.effect.location.trail[-1], estimate.effect.emitter
        kind, recorded = source.label.lower(), effects.recorded.get(source)
        if is_replaced(page, estimate, effects.recorded):
            if recorded and recorded.value < emitted / 2:
                message = (
                    f"{name}: {tonnes(recorded.value)} of recorded {kind} replace an estimate of {tonnes(emitted)}. "
                    "Check that the records are complete."
                )
                yield Check(Verdict.WARNING, message, RETESTING, where)
        elif page.effects.of(estimate.effect.id) is EffectUse.REPLACED:
            stage.inputs.note(Correction.REPLACED_EFFECTS)
            why = (
                "only an effect whose source is given as fuel, fertiliser or burning can be"
                if source is Emitter.OTHER
                else f"no {kind} is recorded"
            )
            message = (
                f"{name} cannot be replaced by the activity data, since {why}. Its estimate of {tonnes(emitted)} is "
                "counted. Choose “As estimated ex ante”, or correct the effect's source."
            )
            yield Check(Verdict.FAILED, message, EVIDENCE, where)
        elif recorded and emitted > 0:
            message = (
                f"{name} is counted as estimated, at {tonnes(emitted)}, and {kind} is recorded too. If they are the "
                "same emissions, replace the estimate."
            )
            yield Check(Verdict.WARNING, message, RETESTING, where)
    if (readmitted := effects.readmitted) and readmitted.value > NOISE_T:
        message = (
            "The effects that were left out as small have proved significant beside the measured primary effect. "
            f"They are counted from the start, and come to {tonnes(readmitted.value)}."
        )
        yield Check(Verdict.WARNING, message, RETESTING, page.closing.location)
    elif effects.left_out and effects.is_large_so_far and effects.is_large_so_far.value:
        message = (
            f"The effects left out as small come to {tonnes(effects.left_out.value)} so far, which is over the "
            "threshold. They are not deducted, since at the measured rate they stay within it over all years."
        )
        yield Check(Verdict.WARNING, message, RETESTING, page.closing.location)


def _baseline_checks(stage: Stage, activity: ActivityTotals) -> Iterator[Check]:
    page = activity.scope.page(Monitored)
    causes = () if page.data.disturbances.hidden else page.data.disturbances.cells("cause")
    if page.revised.value:
        page.revised_reason.require()
        raised = in_period(activity.planned.baseline_removals, stage.shares).value - page.revised_removals.require()
        message = (
            f"The baseline of {activity.planned.name} is revised, which {'adds' if raised > 0 else 'takes away'} "
            f"{tonnes(abs(raised))}."
        )
        stock = stage.stocks[activity.scope.members[1].value]
        opening = stock.before.mean.value if stock.before else stock.first.value
        # Whatever struck the baseline's land struck the project's too.
        borne_out = max(opening - stock.mean.value, _FREE_REVISION * opening) * CO2_PER_CARBON.value
        is_more = min(raised, -page.revised_removals.require()) > borne_out + NOISE_T
        if is_more:
            message += (
                " Its loss is more than the project's own, and over a tenth of the stock. Revise it by less, or amend "
                "the plan."
            )
        yield Check(Verdict.FAILED if is_more else Verdict.WARNING, message, _BASELINE, page.revised.location)
    elif Cause.FIRE in causes or Cause.PESTS in causes:
        message = "Fire, pests or disease would have struck the baseline too. Revise it, or say why it still holds."
        yield Check(Verdict.WARNING, message, _BASELINE, page.revised.location)


def sampling(stage: Stage, totals: Totals) -> Iterator[Check]:
    for key, activity in totals.activities.items():
        for estimate, co2e in activity.effects.estimated:
            page = activity.scope.page(Monitored)
            if estimate.counted and co2e.value <= -0.5 and not is_replaced(page, estimate, activity.effects.recorded):
                message = (
                    f"{estimate.effect.location.trail[-1]}: {tonnes(-co2e.value)} are credited from the plan's "
                    "estimate, and not measured."
                )
                yield Check(Verdict.WARNING, message, RETESTING, page.effects.location)
        followed = stage.stocks[key].pools
        for pool, each in activity.unsampled.items():
            parts = [followed[part] for part in parts_of(pool) if part in followed]
            if pool is not Pool.WOOD_PRODUCTS and not any(part.is_compared for part in parts):
                message = (
                    f"{pool.label}: counted, but not measured at both ends, so a loss from it would go unseen. "
                    "It should be sampled at every visit."
                )
                stake = at_stake(sum(term.value for term in each.terms))
                yield Check(
                    Verdict.WARNING, message + stake, RETESTING, activity.scope.page(Monitored).unmeasured.location
                )
