"""Where the answer to a question about field files is given: on the inventory's page, or in its project folder."""

from collections.abc import Sequence
from itertools import groupby

from standbook.forest.inventory.answers import Answer
from standbook.questions.fields import Raw

_SINGLE = ("visit", "slopes", "date_order", "plots_within_strata")
_ELSEWHERE = {"nest": "nests", "area": "stratification"}


def grouped(answers: Sequence[Answer]) -> list[list[Answer]]:
    """The answers that are alternatives for one column, code or setting."""
    return [list(each) for _, each in groupby(answers, lambda each: (each.setting, each.subject))]


def place_of(answer: Answer) -> tuple[str, Raw | None]:
    """The path of its field on the inventory's page, and for a table the row to add."""
    match answer.setting:
        case "column":
            return f"{answer.role}.columns", {"heading": answer.subject, "meaning": answer.value}
        case "status":
            return "statuses", {"code": answer.subject, "status": answer.value}
        case "reading":
            return "readings", {"reading": answer.value}
        case "sheet" | "decimal":
            return f"{answer.role}.{answer.setting}", None
    return answer.setting if answer.setting in _SINGLE else _ELSEWHERE[answer.setting], None


def value_of(answer: Answer) -> str:
    return {".": "point", ",": "comma"}[answer.value] if answer.setting == "decimal" else answer.value


def in_a_folder(answers: Sequence[Answer]) -> list[str]:
    """How to give each in project.toml, under the inventory's page."""
    lines = []
    for group in grouped(answers):
        path, row = place_of(group[0])
        values = " or ".join(f'"{value_of(each)}"' for each in group if each.value)
        if row:
            *fixed, last = row
            cells = ", ".join([*(f'{name} = "{row[name]}"' for name in fixed), f"{last} = {values}"])
            lines.append(f"  To answer, add a row to the inventory's {path}: {cells}")
        else:
            also = ", with advanced = true" if group[0].setting in ("sheet", "decimal") else ""
            lines.append(f"  To answer, set the inventory's {path}{' to ' * bool(values)}{values}{also}")
    return lines
