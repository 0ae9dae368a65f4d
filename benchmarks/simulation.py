"""10,000 Monte Carlo draws on `ifm-worked`, from its stored report, as a verifier's job makes them."""

from benchmarks.common import milliseconds, report
from standbook.chapters.binding import build_report
from standbook.documents.report import Report
from standbook.figures.simulation import Source, simulate
from standbook.quantifying.calculating import quantify
from tests.builders import example

stored = build_report(quantify(example("ifm-worked").project)).to_bytes()


def simulated():
    contents = Report.from_bytes(stored).contents
    return simulate(contents.totals["net"], 10_000, 1, [Source(**vars(each)) for each in contents.stated_errors])


report(f"10,000 draws of {len(simulated().sources)} sources on ifm-worked", milliseconds(simulated, 9), 2000)
