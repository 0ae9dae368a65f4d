"""A report's blocks as JSON, each number with the address of its trace."""

from dataclasses import fields, is_dataclass
from typing import Any

from standbook.documents.blocks import Value
from standbook.figures.figure import Figure
from standbook.figures.graph import Graph
from standbook.web.workspace.tracing import TraceUrl


def as_json(part: object, graph: Graph, url: TraceUrl) -> Any:
    match part:
        case Value():
            return {
                "value": part.number,
                "unit": str(part.figure.unit),
                "url": url(graph.number(part.figure), part.index),
            }
        case Figure():
            return {
                "name": part.title.label,
                "unit": str(part.unit),
                "over": part.axis and part.axis.labels,
                "values": part.values.tolist(),
                "url": url(graph.number(part), 0),
            }
        case list() | tuple():
            return [as_json(each, graph, url) for each in part]
        case dict():
            return {key: as_json(each, graph, url) for key, each in part.items()}
    if is_dataclass(part):
        return {each.name: as_json(getattr(part, each.name), graph, url) for each in fields(part)}
    return part
