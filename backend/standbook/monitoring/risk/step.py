"""The step that a methodology lists."""

from collections.abc import Callable

from standbook.monitoring.risk.pages.page import KEY, Risk
from standbook.monitoring.risk.report import insight
from standbook.monitoring.risk.standard import RATING
from standbook.quantifying.project import Scope, Step


def risk_step(chapter: str, is_needed: Callable[[Scope], bool] | None = None) -> Step:
    """`is_needed` is for a methodology whose buffer can also come from elsewhere."""

    class RiskPage(Risk):
        def why_not_needed(self, scope: Scope) -> str:
            return "The buffer is not taken from Verra's risk tool." if is_needed and not is_needed(scope) else ""

    return Step(
        KEY,
        chapter,
        "Non-permanence risk",
        RiskPage,
        RATING,
        "Rate the risk that the carbon is lost again in the next 100 years. The rating is the share of each gain that "
        "goes to the buffer, and a risk that is too high fails the project.",
        insight=insight,
    )
