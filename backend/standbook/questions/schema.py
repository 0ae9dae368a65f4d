"""JSON Schema for a step's data, as the API takes it and `project.toml` holds it."""

from collections.abc import Sequence
from typing import Any

from standbook.questions.declaration import provenance_of
from standbook.questions.fields import Field, Kind
from standbook.questions.storage import ID

Schema = dict[str, Any]


def object_schema(fields: Sequence[Field], **more: Schema) -> Schema:
    properties = more | {field.name: _described(field) for field in fields}
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _described(field: Field) -> Schema:
    ask = field.ask
    notes = [ask.help, f"Unit: {ask.unit}." if str(ask.unit) else "", f"({ask.clause})" if ask.clause else ""]
    description = " ".join(filter(None, notes))
    return {"title": ask.label} | ({"description": description} if description else {}) | _shape(field)


def _shape(field: Field) -> Schema:
    provenance = provenance_of(field.ask)
    choice = {"type": "string", "enum": [each.value for each in field.choices]}
    match field.kind:
        case Kind.SECTION:
            return object_schema(field.children)
        case Kind.ITEMS:
            return _list(field)
        case Kind.TABLE:
            return object_schema(provenance, rows=_list(field))
        case Kind.NUMBER:
            return {"oneOf": [_number(field), object_schema(provenance, value=_number(field))]}
        case Kind.PLAIN_NUMBER:
            return _number(field)
        case Kind.RATINGS:
            return {"type": "object", "additionalProperties": choice}
        case Kind.CHOICE:
            return choice
        case Kind.YES_NO:
            return {"type": "boolean"}
        case Kind.DATE:
            return {"type": "string", "format": "date"}
    return {"type": "string"}


def _list(field: Field) -> Schema:
    identity = {"id": {"type": "string", "pattern": f"^{ID.pattern}$"}} if field.identified else {}
    return {"type": "array", "items": object_schema(field.children, **identity)}


def _number(field: Field) -> Schema:
    limits = {"minimum": field.ask.at_least, "exclusiveMinimum": field.ask.above, "maximum": field.ask.at_most}
    stated = {name: limit for name, limit in limits.items() if limit is not None}
    return {"type": "integer" if field.ask.whole else "number", **stated}
