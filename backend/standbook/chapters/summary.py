"""How every report opens."""

from collections.abc import Iterable, Mapping
from typing import Any

from standbook.documents.blocks import Block, Facts, Notice, Paragraph, Value
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.quantification import Quantification


def notices(checks: Iterable[Check]) -> list[Block]:
    return [Notice(f"{check.text} ({check.clause})", check.verdict.value) for check in checks]


def headline(result: Quantification[Any], labels: Mapping[str, str]) -> Facts:
    """`labels` says what the methodology calls each total that it shows."""
    labels = {**labels, "net": "Net loss"} if result.totals["net"].value < 0 else labels
    return Facts([(label, Value(result.totals[name], 0)) for name, label in labels.items()], prominent=True)


def opening(result: Quantification[Any], what_it_is: str, labels: Mapping[str, str]) -> list[Block]:
    checks = result.outcome.checks
    blocks: list[Block] = [Paragraph(what_it_is), headline(result, labels)]
    if result.is_ineligible:
        blocks.append(Notice("The project is ineligible, so these tonnes cannot be credited.", "failed"))
    blocks += notices(each for each in checks if each.verdict is Verdict.FAILED)
    blocks += notices(each for each in checks if each.verdict is Verdict.WARNING and not each.condition)
    if missing := len(result.missing):
        lacking = "1 answer is" if missing == 1 else f"{missing} answers are"
        blocks.append(Notice(f"This is a draft: {lacking} missing. See “Checks and completeness”.", "warning"))
    return blocks
