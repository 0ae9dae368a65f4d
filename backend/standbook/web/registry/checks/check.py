"""What a check says, and what can set its failure aside."""

from dataclasses import dataclass

from standbook.quantifying.outcome import Verdict

PASSED, WARNING, FAILED = Verdict


@dataclass(frozen=True)
class Check:
    name: str
    verdict: Verdict
    text: str
    is_pending: bool = False
    guards_credits: bool = False
    """Whether it only keeps credits from being issued, and so lets a loss be accounted for."""


def either(name: str, fault: str, otherwise: str) -> Check:
    return Check(name, FAILED, fault) if fault else Check(name, PASSED, otherwise)
