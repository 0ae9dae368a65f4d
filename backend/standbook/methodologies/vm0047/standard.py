"""The documents that this methodology implements."""

from standbook.figures import Citation, Publication
from standbook.forest import publications

VM0047 = publications.VM0047
VMD0054 = Publication("VMD0054", "Verra (2026). VMD0054, the module for leakage from ARR activities, version 1.1.")
VCS = Publication("VCS Standard", "Verra. VCS Standard, version 4.7.")
REQUIREMENTS = Publication("VCS Methodology Requirements", "Verra. VCS Methodology Requirements, version 4.4.")
CAUTION = (
    "This follows VM0047 v1.1, VMD0054 v1.1 and the VCS Standard v4.7. VMD0054 was seen only in a third party's copy. "
    "Verra has not approved this software."
)
BUFFER = REQUIREMENTS.clause("table 4")
AVERAGE = VCS.section("3.2.30")
GROUPING = VCS.section("3.6")
BENCHMARK = VM0047.clause("appendix 1")
SIGNIFICANCE = VM0047.clause("appendix 2")
PARAMETERS = VM0047.section("9.1")
CARBON_FRACTION = 0.47


def numbered(number: int | str, of: Publication = VM0047) -> Citation:
    return of.clause(f"equation {number}")
