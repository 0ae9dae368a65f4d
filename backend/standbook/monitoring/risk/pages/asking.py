"""Questions that recur in the questionnaire."""

from typing import Any

from standbook.monitoring.risk.standard import EVIDENCE
from standbook.questions.asking import prose
from standbook.questions.fields import Ask, Choice, Condition, is_


def whether(label: str, yes: str, no: str, help_text: str = "", **more: Any) -> Ask:
    return Ask(label, help_text, says=(yes, no), **more)


def one_of(label: str, choices: type[Choice], help_text: str = "", **more: Any) -> Ask:
    """Each choice is worded as the sentence that a report prints."""
    return Ask(label, help_text, says=tuple(f"{each.label}." for each in choices), **more)


def evidence(of: str, when: str | Condition, help_text: str = "") -> Ask:
    """For a claim that lowers the rating, which cannot be worked out without it. `when` may name a yes or no."""
    claimed = is_(when, True) if isinstance(when, str) else when
    return prose(f"Evidence of {of}", help_text, EVIDENCE, when=claimed, for_a_number=True)


def grounds(help_text: str) -> Ask:
    return prose("Grounds for these answers", help_text, EVIDENCE)
