"""What the OpenAPI schema cannot find in the views."""

from typing import Any

from standbook.methodologies.catalogue import all_methodologies
from standbook.questions.schema import object_schema


def add_steps(result: dict[str, Any], **context: object) -> dict[str, Any]:
    steps = {
        f"{methodology.key}.{step.key}": {"title": step.title, **object_schema(step.fields)}
        for methodology in all_methodologies().values()
        for step in methodology.steps
    }
    result["components"]["schemas"] |= steps | {
        "StepData": {
            "description": "A step's answers. One that cannot be used is stored as its text and reported as a problem.",
            "anyOf": [*({"$ref": f"#/components/schemas/{name}"} for name in steps), {"type": "object"}],
        }
    }
    return result


def add_summaries(result: dict[str, Any], **context: object) -> dict[str, Any]:
    """A generic list has only its docstring, which the reference would not show beside its path."""
    for operations in result["paths"].values():
        for operation in operations.values():
            operation.setdefault("summary", operation.get("description", "").partition(".")[0])
    return result
