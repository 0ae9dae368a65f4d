"""Charts as inline SVG, for pages and PDFs alike. Names go in an HTML legend, where they can wrap.

They are written directly: the wizard redraws two at every save, and a plotting library took 50 ms for each.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import cycle
from typing import NamedTuple

import numpy as np
from django.utils.safestring import SafeString

from standbook.documents.blocks import Chart
from standbook.figures.numerals import display

INK, RULE = "#4a5550", "#dfe3df"
COLOURS = ("#1f6b4d", "#d39a2f", "#3f76a8", "#b4553a", "#7a6aa6", "#7fb3a0", "#6b6b63")
# Lines differ in pattern too, for print and for lines that lie on each other.
_DASHES = ("", "10 4", "3 4", "14 4 3 4", "6 8", "", "10 4")
_SMALL, _LARGE = (260, 150), (660, 250)
_TOP, _BOTTOM, _RIGHT, _DIGIT_WIDTH = 24, 38, 10, 6.2


class Key(NamedTuple):
    label: str
    colour: str
    dashes: str


def legend(chart: Chart) -> list[Key]:
    return [Key(label, *style) for (label, _), *style in zip(chart.series, cycle(COLOURS), cycle(_DASHES))]


def round_ticks(low: float, high: float, about: int, least_step: float = 0) -> list[float]:
    """Round values that enclose the range."""
    rough = max((high - low) / about, least_step, 1e-9)
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough * (1 - 1e-9))
    return [step * each for each in range(math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6) + 1)]


def text(x: float, y: float, content: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{INK}" font-size="12">{escape(content)}</text>'


def svg(width: int, height: int, description: str, parts: Sequence[str]) -> SafeString:
    return SafeString(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 {width} {height}" role="img" '
        f'font-family="Standbook Sans" aria-label="{escape(description)}">{"".join(parts)}</svg>'
    )


@dataclass(frozen=True)
class _Scale:
    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)


def _axes(
    size: tuple[int, int], ticks: Sequence[float], labels: Sequence[int], spacing: float, unit: str, across: str
) -> tuple[_Scale, _Scale, list[str]]:
    width, height = size
    left = 8 + _DIGIT_WIDTH * max(len(display(tick)) for tick in ticks)
    x = _Scale(min(labels) - 0.6 * spacing, max(labels) + 0.6 * spacing, left, width - _RIGHT)
    y = _Scale(ticks[0], ticks[-1], height - _BOTTOM, _TOP)
    parts = [text(0, 11, unit, "start"), text((x.start + x.end) / 2, height - 4, across)]
    for tick in ticks:
        parts.append(f'<path d="M{x.start:.1f} {y(tick):.1f}H{x.end:.1f}" stroke="{RULE if tick else INK}"/>')
        parts.append(text(left - 6, y(tick) + 4, display(tick), "end"))
    marks = round_ticks(min(labels), max(labels), 5 if size == _SMALL else 12, least_step=1)
    parts += [text(x(mark), y.start + 16, f"{mark:.0f}") for mark in marks if x.low <= mark <= x.high]
    return x, y, parts


def chart_svg(chart: Chart, *, small: bool = False) -> SafeString:
    size = _SMALL if small else _LARGE
    figures = [figure for _, figure in chart.series]
    labels = [label for figure in figures for label in figure.labels]
    low, high = _extent(chart)
    are_counts = all((figure.values % 1 == 0).all() for figure in figures)
    ticks = round_ticks(low, high, 4 if small else 6, least_step=are_counts) if high - low > 1e-9 else [0, 1]
    x, y, parts = _axes(size, ticks, labels, _spacing(figures[0].labels), str(figures[0].unit), chart.across)
    parts += _bars(chart, x, y) if chart.style == "bars" else _lines(chart, x, y)
    return svg(*size, f"Chart: {chart.title}", parts)


def range_svg(title: str, unit: str, years: Sequence[int], cases: Sequence[Sequence[float]], known: int) -> SafeString:
    """A middle line in a band from low to high. Only the first `known` years rest on data, and the rest are paler."""
    middle, low, high = cases
    x, y, parts = _axes(_LARGE, round_ticks(0, max(*high, 1e-3), 6), years, 1, unit, "End of the year")
    for span, opacity, dashes in ((slice(known), 0.28, "none"), (slice(max(known - 1, 0), None), 0.1, "6 5")):
        if not years[span][1:]:
            continue
        lower, line, upper = (
            [f"{x(year):.1f} {y(value):.1f}" for year, value in zip(years[span], each[span], strict=True)]
            for each in (low, middle, high)
        )
        parts.append(f'<path d="M{"L".join([*upper, *lower[::-1]])}Z" fill="{COLOURS[0]}" fill-opacity="{opacity}"/>')
        parts += [
            f'<path d="M{"L".join(each)}" fill="none" stroke="{COLOURS[0]}" stroke-width="{width}" '
            f'stroke-dasharray="{dashes}"/>'
            for each, width in ((lower, 1), (line, 2.2), (upper, 1))
        ]
    return svg(*_LARGE, f"Chart: {title}", parts)


def _spacing(labels: Sequence[int]) -> float:
    return float(min(np.diff(labels), default=1))


def _extent(chart: Chart) -> tuple[float, float]:
    series = [figure.values for _, figure in chart.series]
    series += [each + side * band.values for each, band in zip(series, chart.bands, strict=False) for side in (1, -1)]
    if chart.style == "bars":
        series = [np.minimum(series, 0).sum(axis=0), np.maximum(series, 0).sum(axis=0)]
    return min(0, *(float(each.min()) for each in series)), max(0, *(float(each.max()) for each in series))


def _lines(chart: Chart, x: _Scale, y: _Scale) -> Iterator[str]:
    for (_, figure), band, colour in zip(chart.series, chart.bands, cycle(COLOURS)):
        upper, lower = (
            [f"{x(label):.1f} {y(value):.1f}" for label, value in zip(figure.labels, edge.tolist(), strict=True)]
            for edge in (figure.values + band.values, figure.values - band.values)
        )
        yield f'<path d="M{"L".join([*upper, *lower[::-1]])}Z" fill="{colour}" fill-opacity="0.25"/>'
    for (_, figure), key in zip(chart.series, legend(chart), strict=True):
        points = [(x(label), y(value)) for label, value in zip(figure.labels, figure.values.tolist(), strict=True)]
        if len(points) == 1:
            yield f'<circle cx="{points[0][0]:.1f}" cy="{points[0][1]:.1f}" r="4" fill="{key.colour}"/>'
        path = "L".join(f"{across:.1f} {up:.1f}" for across, up in points)
        dashes = f' stroke-dasharray="{key.dashes}"' if key.dashes else ""
        yield f'<path d="M{path}" fill="none" stroke="{key.colour}" stroke-width="2.2"{dashes}/>'


def _bars(chart: Chart, x: _Scale, y: _Scale) -> Iterator[str]:
    """Gains stack upwards and losses downwards."""
    labels = chart.series[0][1].labels
    half = 0.4 * _spacing(labels)
    above = np.zeros(len(labels))
    below = np.zeros(len(labels))
    for (_, figure), colour in zip(chart.series, cycle(COLOURS)):
        bases = np.where(figure.values >= 0, above, below).tolist()
        path = "".join(
            f"M{x(label - half):.1f} {y(base):.1f}H{x(label + half):.1f}V{y(base + value):.1f}H{x(label - half):.1f}Z"
            for label, base, value in zip(labels, bases, figure.values.tolist(), strict=True)
        )
        yield f'<path d="{path}" fill="{colour}"/>'
        above = above + np.maximum(figure.values, 0)
        below = below + np.minimum(figure.values, 0)
