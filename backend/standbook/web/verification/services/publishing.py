"""What the public reads of something that was written about a submission."""

from functools import lru_cache

from standbook.files.withholding import withheld
from standbook.web.verification.models import Submission
from standbook.web.verification.services import frozen


@lru_cache(maxsize=2048)
def in_public(text: str, submission: Submission) -> str:
    return withheld([text], frozen.draft_of(submission))[0] if text else ""
