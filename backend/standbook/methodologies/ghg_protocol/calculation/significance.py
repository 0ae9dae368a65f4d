"""Whether the secondary effects that are left out may be (3.5)."""

from collections.abc import Iterator

from standbook.figures import display
from standbook.methodologies.ghg_protocol.calculation.reductions import ActivityResult
from standbook.methodologies.ghg_protocol.pages.secondary_effects import SecondaryEffects, Treatment
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Check, Verdict
from standbook.questions import Location

_SIGNIFICANCE = GHG.section("3.5")
_NOISE_T = 1e-6


def significance_checks(result: ActivityResult) -> Iterator[Check]:
    if result.baseline.is_the_project:
        return
    page, adverse = result.scope.page(SecondaryEffects), []
    if page.effects.is_blank and page.none_reason.is_blank:
        message = "No secondary effect is listed, so no leakage is deducted. List them, or say why there are none."
        yield Check(Verdict.WARNING, message, _SIGNIFICANCE, page.effects.location)
    for estimate in result.estimates:
        effect, treatment = estimate.effect, estimate.effect.treatment
        name = effect.location.trail[-1]
        if estimate.counted:
            continue
        if estimate.co2e is None:
            if treatment.value is Treatment.SMALL:
                message = f"{name}: left out as small without an estimate, so the claim rests on its justification."
                yield Check(Verdict.WARNING, message, _SIGNIFICANCE, treatment.location)
            continue
        lost = max(-float(estimate.co2e.values.sum()), 0.0)
        if effect.needs_size_test:
            adverse.append(lost)
            yield _size_check(result, name, lost, treatment.location)
        elif lost > _NOISE_T:
            message = f"{name}: left out as favourable, but it adds {display(lost)} t CO₂e. Count it."
            yield Check(Verdict.FAILED, message, _SIGNIFICANCE, treatment.location)
        else:
            yield Check(Verdict.PASSED, f"{name}: no worse than the baseline.", _SIGNIFICANCE, treatment.location)
    if len(adverse) > 1:
        yield _size_check(result, "All those left out as small, together", sum(adverse), page.threshold_pct.location)


def _size_check(result: ActivityResult, name: str, lost: float, location: Location) -> Check:
    threshold_pct = result.scope.page(SecondaryEffects).threshold_pct.require()
    allowed = max(float(result.primary.values.sum()), 0.0) * threshold_pct / 100
    passes = lost <= allowed + _NOISE_T
    message = (
        f"{name}: {display(lost)} t CO₂e is {'within' if passes else 'more than'} the limit of "
        f"{display(allowed, 0)} t, which is {display(threshold_pct)} % of the primary effect."
        f"{'' if passes else ' It is not small, and must be counted.'}"
    )
    return Check(Verdict.PASSED if passes else Verdict.FAILED, message, _SIGNIFICANCE, location)
