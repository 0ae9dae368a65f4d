"""A project's result, with all that it was worked out from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Generic

from standbook import __version__
from standbook.figures.figure import Figure
from standbook.figures.functions import over_all_years
from standbook.quantifying.confidential import public_checks, public_problems
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.outcome import Outcome, OutcomeT, Verdict
from standbook.quantifying.project import Project
from standbook.questions.problems import Problem, Severity

NOISE_T = 1e-6
QUANTITIES = ("project", "baseline", "net", "buffer", "issuable")


@dataclass(frozen=True)
class Quantification(Generic[OutcomeT]):
    project: Project
    inputs: Inputs
    outcome: OutcomeT
    period: str = ""
    """The id of the monitoring period, or nothing for the ex-ante estimate."""
    as_stated: "Quantification[OutcomeT] | None" = None
    """The same project without its conservative bounds, where it has any."""

    @cached_property
    def totals(self) -> dict[str, Figure]:
        return {name: over_all_years(getattr(self.outcome, name)) for name in QUANTITIES}

    @property
    def whole(self) -> Figure:
        """The net over all years, or for a period, since the start."""
        return self.outcome.to_date or self.totals["net"]

    @property
    def missing(self) -> list[Problem]:
        return public_problems(self.project, self.project.problems(Severity.MISSING, self.period))

    @property
    def in_public(self) -> "Quantification[OutcomeT]":
        """With no check that tells of a confidential step."""
        return replace(self, outcome=replace(self.outcome, checks=public_checks(self.project, self.outcome.checks)))

    @property
    def is_ineligible(self) -> bool:
        return any(check.condition and check.verdict is Verdict.FAILED for check in self.outcome.checks)

    @property
    def failed(self) -> bool:
        return any(check.verdict is Verdict.FAILED for check in self.outcome.checks)

    def summary(self) -> dict[str, Any]:
        """The result as `standbook quantify --json` and the API give it. Nothing is rounded or confidential."""
        outcome: Outcome = self.in_public.outcome
        step = "vintage" if self.period else "year"
        # Adding zero turns −0.0 into 0.0.
        columns = {f"{name}_tco2e": (getattr(outcome, name).values + 0.0).tolist() for name in QUANTITIES}
        return {
            "methodology": self.project.methodology.key,
            "name": self.project.name,
            "software_version": __version__,
            "inputs_sha256": self.project.data.sha256,
            "totals": {f"{name}_tco2e": figure.value + 0.0 for name, figure in self.totals.items()},
            "deductions": [
                {"name": each.title.label, "tco2e": tonnes}
                for each in outcome.deductions
                if abs(tonnes := float(each.values.sum())) > NOISE_T
            ],
            "unit_type": outcome.unit_type.value,
            "to_date_tco2e": outcome.to_date and outcome.to_date.value,
            "period": self.period or None,
            f"{step}s": [
                {step: year} | {name: values[index] for name, values in columns.items()}
                for index, year in enumerate(outcome.net.labels)
            ],
            "ineligible": self.is_ineligible,
            "checks": [
                {
                    "verdict": check.verdict.value,
                    "message": check.text,
                    "clause": str(check.clause),
                    "page": check.location.page,
                    "beyond_boundary": check.is_beyond_boundary,
                }
                for check in outcome.checks
            ],
            "missing": [str(problem) for problem in self.missing],
        }
