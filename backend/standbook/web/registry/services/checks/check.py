"""What a check says, and what can set its failure aside."""

import hashlib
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
    may_vary: bool = False
    """Whether two members of staff can grant a variance from its failure."""
    may_hide_loss: bool = False
    """Whether it failed on the measurements of a period that earns nothing, whose loss may then be larger."""

    @property
    def key(self) -> str:
        return hashlib.sha256(f"{self.name}\n{self.text}".encode()).hexdigest()[:16]


def either(name: str, fault: str, otherwise: str) -> Check:
    return Check(name, FAILED, fault) if fault else Check(name, PASSED, otherwise)
