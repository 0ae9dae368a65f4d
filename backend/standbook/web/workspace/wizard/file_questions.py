"""The questions that an inventory's files raise, as buttons, and what pressing one does to the page."""

import json
from base64 import urlsafe_b64decode, urlsafe_b64encode
from typing import Any, get_args

from standbook.files.inventory.answering import grouped, place_of, value_of
from standbook.files.inventory.vocabulary import INITIAL
from standbook.forest.inventory.answers import READINGS, Answer, Setting
from standbook.forest.inventory.findings import Message
from standbook.questions.edits import get, put
from standbook.questions.fields import Raw
from standbook.web.common.errors import RefusalError
from standbook.web.workspace.wizard.controls import element_id

VERB = "answer"


def _control(answer: Answer) -> dict[str, str]:
    if not answer.value:
        return {"label": answer.label, "link": f"#{element_id(place_of(answer)[0])}"}
    # A heading can hold any character, and an action's parts are separated by colons.
    return {"label": answer.label, "action": f"{VERB}:{urlsafe_b64encode(json.dumps(answer).encode()).decode()}"}


def question_widget(question: Message) -> dict[str, Any]:
    groups = grouped(question.answers)
    nouns = {"column": "Column", "status": "Code"} if len(groups) > 1 else {}
    return {
        "text": question.text,
        "groups": [
            {
                "subject": f"{nouns[each[0].setting]} {each[0].subject}" if each[0].setting in nouns else "",
                "controls": [*map(_control, each)],
            }
            for each in groups
        ],
    }


def _decoded(action: str) -> Answer:
    try:
        answer = Answer(*map(str, json.loads(urlsafe_b64decode(action.partition(":")[2]))))  # type: ignore[arg-type]
        if answer.setting in get_args(Setting) and answer.role in INITIAL and answer.value:
            return answer
    except (ValueError, TypeError):
        pass
    raise RefusalError("That is not an answer to a question on this page.")


def give_answer(typed: Raw, action: str) -> None:
    answer = _decoded(action)
    path, row = place_of(answer)
    if row is not None:
        rivals = next((each for each in READINGS.values() if answer.value in each), {})
        name, subject = next(iter(row.items()))
        kept = [each for each in (get(typed, path) or {}).get("rows", []) if each.get(name) not in (subject, *rivals)]
        put(typed, path, {"rows": [*(each for each in kept if any(each.values())), row]})
        return
    if answer.setting in ("sheet", "decimal"):
        further = [at for at, each in enumerate(typed.get("more_trees", [])) if each.get("file") == answer.subject]
        is_further = further and answer.role == "trees" and get(typed, "trees.file") != answer.subject
        section = f"more_trees.{further[0]}" if is_further else answer.role
        put(typed, f"{section}.advanced", "yes")
        path = f"{section}.{answer.setting}"
    put(typed, path, value_of(answer))
