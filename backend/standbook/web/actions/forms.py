"""An action's questions, as a page draws them."""

import uuid
from collections.abc import Mapping
from typing import Any

from rest_framework import serializers

from standbook.questions.values import as_text
from standbook.web.accounts.models import User
from standbook.web.actions.action import Action, S
from standbook.web.actions.fields import Picks, Prose, Reference

_KINDS: list[tuple[Any, str]] = [
    (Picks, "ticks"),
    (Reference | serializers.ChoiceField, "select"),
    (Prose, "prose"),
    (serializers.BooleanField, "tick"),
    (serializers.FileField, "file"),
    (serializers.DateField, "date"),
    (serializers.IntegerField | serializers.FloatField, "number"),
    (object, "text"),
]


def form_for(
    action: Action[S], user: User, subject: S, typed: Mapping[str, Any], errors: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    values = {**(action.initial(subject) if action.initial and errors is None else {}), **typed}
    options = action.options(user, subject, values) if action.options else {}
    fields = []
    for name, field in action.fields().fields.items():
        kind = "hidden" if field.style.get("hidden") else next(each for of, each in _KINDS if isinstance(field, of))
        value = values.get(name, None if field.required else field.default)
        listed = options.get(name) or list(getattr(field, "choices", {}).items())
        if kind == "ticks" and not listed:
            continue
        fields.append(
            {
                "name": name,
                "id": f"{action.name}-{name}",
                "kind": kind,
                "label": field.label,
                "help": field.help_text,
                "required": field.required,
                "is_optional": not field.required and field.default in ("", None) and kind != "select",
                "value": value if kind == "ticks" else as_text(value),
                "options": listed,
                "errors": (errors or {}).get(name, ()),
            }
        )
    return {
        "label": action.label,
        "help": action.help,
        "advice": action.advice(subject) if action.advice else "",
        "url": f"{subject.get_absolute_url()}{action.name}/",
        "key": uuid.uuid4(),
        "fields": fields,
    }
