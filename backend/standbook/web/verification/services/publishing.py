"""What the public reads of something that was written about a submission."""

from functools import lru_cache

from standbook.chapters.redaction import for_the_public
from standbook.documents.blocks import Chapter, Paragraph
from standbook.documents.report import Contents, Report
from standbook.figures.figure import constant
from standbook.figures.units import T_CO2E
from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen


@lru_cache(maxsize=2048)
def in_public(text: str, submission: Submission) -> str:
    """It is set as a report of one paragraph, so that exactly what the reports withhold is withheld."""
    if not text:
        return ""
    nothing = constant(0, T_CO2E)
    contents = Contents("", "", "", [], "", "", "", {}, nothing, {"net": nothing}, [Chapter("", [Paragraph(text)])])
    (paragraph,) = for_the_public(Report.of(contents), frozen.draft_of(submission)).contents.chapters[0].blocks
    return paragraph.text if isinstance(paragraph, Paragraph) else ""
