"""How much rests on the seed of a benchmark's plots, which the developer chose."""

from collections.abc import Iterator

from standbook.web.registry.services.checks.check import PASSED, WARNING, Check
from standbook.web.verification.models import AnalysisResult, Review
from standbook.web.verification.services import frozen

_NAME = "Benchmark"


def _is_materially_lower(result: AnalysisResult, review: Review) -> bool:
    submitted, drawn = result.values["submitted_tco2e"], result.values["net_tco2e"]
    return bool(100 * (submitted - drawn) > review.materiality_pct * abs(submitted))


def draw_checks(review: Review) -> Iterator[Check]:
    results = AnalysisResult.objects.filter(analysis__submission=review.latest).order_by("analysis__created_at")
    for key, title in frozen.seeds_of(review.latest).items():
        if redraws := list(results.filter(analysis__given__answer=key)):
            changes = " and by ".join(each.headline for each in redraws)
            text = f"{title}: the verifier's own draws of its plots changed the net by {changes}."
            if any(_is_materially_lower(each, review) for each in redraws):
                yield Check(_NAME, WARNING, f"{text} The developer's seed earns materially more.")
            else:
                yield Check(_NAME, PASSED, text)
        elif not review.period:  # By a period, registration has fixed the plots.
            text = f"{title}: the developer chose the seed of its plots, and nobody has drawn them again."
            yield Check(_NAME, WARNING, text)
