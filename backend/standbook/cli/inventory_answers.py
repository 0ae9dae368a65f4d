"""The flags of `standbook inventory` that would answer a question."""

import shlex
from collections.abc import Sequence

from standbook.files.inventory.answering import grouped
from standbook.forest.inventory.answers import Answer

_MOST_LISTED = 4


def _flag(answer: Answer, value: str) -> str:
    table = "" if answer.role == "trees" else f"{answer.role}:"
    flags = {
        "column": f"--column {shlex.quote(f'{table}{answer.subject}={value}')}",
        "status": f"--status {shlex.quote(f'{answer.subject}={value}')}",
        "sheet": f"--sheet {shlex.quote(f'{answer.role}={value}')}",
        "slopes": "--along-slope" if value == "along" else "--horizontal",
        "date_order": f"--{value.replace('_', '-')}",
        "plots_within_strata": "--plots-within-strata",
        "nest": "--nest 0=AREA_M2",
        "area": "--area-ha HA",
    }
    return flags.get(answer.setting, f"--{answer.setting} {shlex.quote(value)}")


def flags_for(answers: Sequence[Answer]) -> list[str]:
    rows = []
    for group in grouped(answers):
        if len(group) > _MOST_LISTED:
            word = "MEANING" if group[0].setting == "column" else group[0].setting.upper()
            rows.append((_flag(group[0], word), f"{word} is one of: {', '.join(each.value for each in group)}"))
        else:
            rows += [(_flag(each, each.value), each.label) for each in group]
    width = max((len(flag) for flag, _ in rows), default=0)
    return [f"  {flag.ljust(width)}  {label}" for flag, label in rows]
