"""The document that this methodology implements, and the figures that it fixes."""

from standbook.figures import Citation
from standbook.forest.publications import AR_AM0010

CDM = AR_AM0010

CONFIDENCE_PCT = 95
PRECISION_PCT = 10
VERIFIED_EVERY_YEARS = 5


def numbered(first: str, last: str = "") -> Citation:
    return CDM.clause(f"equations {first}–{last}" if last else f"equation {first}")
