"""What the rules that were corrected since an older Standbook do to one of its results."""

import math
from collections.abc import Mapping
from typing import Any

from standbook import __version__
from standbook.figures.numerals import display
from standbook.quantifying.corrections import Correction, is_earlier
from standbook.quantifying.outcome import Verdict
from standbook.quantifying.quantification import NOISE_T, Quantification

_NAMES = {"project": "project's removals", "baseline": "baseline's removals", "issuable": "issuable total"}


def corrections_bearing(version: str, result: Quantification[Any]) -> list[Correction]:
    """Those that came after `version`, and that this result's working met."""
    return [each for each in Correction if each in result.inputs.corrections and each.is_later_than(version)]


def changed_totals(stored: Mapping[str, Any], result: Quantification[Any]) -> list[str]:
    """`stored` is a result's summary."""
    pairs = {name: (stored["totals"][f"{name}_tco2e"], each.value) for name, each in result.totals.items()}
    if result.outcome.to_date and stored.get("to_date_tco2e") is not None:
        pairs["total to date"] = stored["to_date_tco2e"], result.outcome.to_date.value
    return [
        f"the {_NAMES.get(name, name)} from {display(then, 2)} to {display(now, 2)} t CO₂e"
        for name, (then, now) in pairs.items()
        if not math.isclose(then, now, rel_tol=1e-9, abs_tol=NOISE_T)
    ]


def corrections_since(version: str, stored: Mapping[str, Any], result: Quantification[Any]) -> list[str]:
    """A sentence or two for each. Totals that differ with no correction to explain them are not mentioned."""
    if not is_earlier(version, __version__):
        return []
    found = []
    if (rules := corrections_bearing(version, result)) and (changes := changed_totals(stored, result)):
        texts = " ".join(each.text for each in rules)
        found.append(f"Corrected since Standbook {version}: {texts} This moves {', and '.join(changes)}.")
    if not any(each["verdict"] == Verdict.FAILED for each in stored["checks"]):
        failed = (each for each in result.in_public.outcome.checks if each.verdict is Verdict.FAILED)
        found += [f"It passed under Standbook {version}, and now fails a check: {each.text}" for each in failed]
    return found
