"""Charts and maps as PNG, which every version of Word can show."""

from collections.abc import Sequence

from resvg_py import svg_to_bytes

from standbook.documents.blocks import Chart, Map
from standbook.figures.numerals import shortened
from standbook.reports.assets import TEXT_FONTS
from standbook.reports.charts import chart_svg, legend, svg, text
from standbook.reports.maps import map_legend, map_svg

ZOOM = 2.5
"""Pixels for each unit of the drawing."""
_WIDTH, _KEYS_ACROSS, _KEY_HEIGHT, _MOST_LETTERS = 660, 3, 18, 30


def _png(drawing: str) -> bytes:
    drawing = drawing.replace('font-family="Standbook Sans"', 'font-family="Source Sans Pro"')
    return bytes(svg_to_bytes(drawing, background="#ffffff", zoom=ZOOM, font_dirs=[str(TEXT_FONTS)]))


def _key(keys: Sequence[tuple[str, str]]) -> list[bytes]:
    parts = []
    for place, (label, swatch) in enumerate(keys):
        row, column = divmod(place, _KEYS_ACROSS)
        x, y = column * _WIDTH / _KEYS_ACROSS, 4 + row * _KEY_HEIGHT
        parts += [
            f'<g transform="translate({x} {y})">{swatch}</g>',
            text(x + 32, y + 9, shortened(label, _MOST_LETTERS), "start"),
        ]
    return [_png(svg(_WIDTH, 4 + -(-len(keys) // _KEYS_ACROSS) * _KEY_HEIGHT, "Legend", parts))] if keys else []


def drawn(block: Chart | Map) -> list[bytes]:
    """The drawing, and then its legend."""
    if isinstance(block, Map):
        return [_png(map_svg(block)), *_key(map_legend(block))]
    swatch = (
        '<rect x="14" width="12" height="10" fill="{0.colour}"/>'
        if block.style == "bars"
        else '<path d="M0 5H26" stroke="{0.colour}" stroke-width="2.2" stroke-dasharray="{0.dashes}"/>'
    )
    return [_png(chart_svg(block)), *_key([(each.label, swatch.format(each)) for each in legend(block)])]
