"""What a report is made of. Pages and PDFs both set these blocks, and every number in them is a figure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field, PlainSerializer, PlainValidator, SerializationInfo, ValidationInfo

from standbook.figures.figure import Figure
from standbook.figures.graph import Graph
from standbook.figures.numerals import display


def _graph(context: object) -> Graph:
    if not isinstance(context, Graph):
        raise TypeError("Blocks are stored and read with their graph as the context")
    return context


def _figure_numbered(number: int, info: ValidationInfo) -> Figure:
    return _graph(info.context).figures[number]


def _number_of(figure: Figure, info: SerializationInfo) -> int:
    return _graph(info.context).number(figure)


Traced = Annotated[Figure, PlainValidator(_figure_numbered), PlainSerializer(_number_of, return_type=int)]


@dataclass(frozen=True, slots=True)
class Value:
    figure: Traced
    decimals: int | None = None
    index: int = 0

    @property
    def number(self) -> float:
        return float(self.figure.values[self.index])

    @property
    def text(self) -> str:
        return display(self.number, self.decimals)


Cell = str | Value


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[2, 3] = 2
    kind: Literal["heading"] = "heading"


@dataclass(frozen=True)
class Paragraph:
    text: str
    label: str = ""
    kind: Literal["paragraph"] = "paragraph"


@dataclass(frozen=True)
class Notice:
    text: str
    tone: Literal["note", "passed", "warning", "failed"] = "note"
    kind: Literal["notice"] = "notice"


@dataclass(frozen=True)
class Facts:
    rows: list[tuple[str, Cell]]
    title: str = ""
    prominent: bool = False
    kind: Literal["facts"] = "facts"


@dataclass(frozen=True)
class Column:
    heading: str
    unit: str = ""
    numeric: bool = False


@dataclass(frozen=True)
class DataTable:
    title: str
    columns: list[Column]
    rows: list[list[Cell]]
    footer: list[Cell] | None = None
    note: str = ""
    kind: Literal["table"] = "table"


@dataclass(frozen=True)
class Chart:
    title: str
    series: list[tuple[str, Traced]]
    style: Literal["lines", "bars"] = "lines"
    """Bars are stacked."""
    across: str = "Year"
    kind: Literal["chart"] = "chart"
    bands: list[Traced] = field(default_factory=list)
    """For each line, how far its band reaches on either side."""


@dataclass(frozen=True)
class Equations:
    figures: list[Traced]
    kind: Literal["equations"] = "equations"


@dataclass(frozen=True)
class Picture:
    title: str
    file: str
    kind: Literal["picture"] = "picture"


@dataclass(frozen=True)
class MapArea:
    name: str
    rings: list[list[tuple[float, float]]]
    """Longitude and latitude. A ring inside another is a hole."""
    is_filled: bool = True


@dataclass(frozen=True)
class MapPoint:
    name: str
    longitude: float
    latitude: float
    is_flagged: bool = False


@dataclass(frozen=True)
class Map:
    title: str
    areas: list[MapArea]
    points: list[MapPoint]
    point_label: str = "Plot"
    kind: Literal["map"] = "map"
    flag_label: str = "Plot outside its stratum"


Block = Annotated[
    Heading | Paragraph | Notice | Facts | DataTable | Chart | Equations | Picture | Map, Field(discriminator="kind")
]


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: list[Block]
    clause: str = ""
    role: Literal["summary", "body", "annex"] = "body"
    in_results: bool = False
    """Whether the results page shows it, as well as the full report."""
    is_confidential: bool = False


def figures_in(blocks: Sequence[Block]) -> Iterator[Figure]:
    for block in blocks:
        cells: list[Cell] = []
        match block:
            case Facts():
                cells = [cell for _, cell in block.rows]
            case DataTable():
                cells = [cell for row in [*block.rows, block.footer or []] for cell in row]
            case Chart():
                yield from (figure for _, figure in block.series)
                yield from block.bands
            case Equations():
                yield from block.figures
        yield from (cell.figure for cell in cells if isinstance(cell, Value))
