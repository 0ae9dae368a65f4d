"""The tool's clauses and limits."""

from standbook.figures.citation import Citation
from standbook.forest.publications import RISK_TOOL


def table(number: int) -> Citation:
    return RISK_TOOL.clause(f"table {number}")


EVIDENCE = RISK_TOOL.section("1.1.3")
LONGEVITY = RISK_TOOL.section("2.2.4")
CLIMATE = RISK_TOOL.section("2.4.4")
SEA_LEVEL = RISK_TOOL.section("2.4.5")
RATING = RISK_TOOL.section("2.5")
LIMITS = RISK_TOOL.section("2.5.3")

LEAST_RATING, MOST_RATING = 12, 60
MOST_INTERNAL, MOST_EXTERNAL, MOST_NATURAL = 35, 20, 35
LONGEST_PAYBACK_YEARS = 20
LEAST_LONGEVITY_YEARS, LEAST_LONGEVITY_BEFORE_2024 = 40, 30
LEAST_COVERED_PCT = 90
"""Of the project's area, by the climate regions that are listed."""
