"""From stored answers to the result: reading, checking, every stringency level and the traced figures."""

from benchmarks.common import large_pages, milliseconds, report
from standbook.quantifying.calculating import quantify
from standbook.quantifying.project import Project
from tests.builders import GHG, example, project_of

CASES = {
    "Nipawin": (example().project.data, None),
    "100 years, 50 candidates": (project_of(large_pages()).data, 100),
    "The same, every table at its conservative bound": (
        project_of(large_pages(uncertainty_pct=10, conservative=True)).data,
        None,
    ),
}

for name, (data, target_ms) in CASES.items():
    report(name, milliseconds(lambda data=data: quantify(Project(GHG, data)).summary()), target_ms)
