"""A map as inline SVG, with its scale and north arrow."""

import math
from collections.abc import Callable, Iterator
from itertools import cycle, pairwise

from django.utils.safestring import SafeString
from shapely import Polygon

from standbook.documents.blocks import Map, MapPoint
from standbook.figures.numerals import display, plain
from standbook.reports.charts import COLOURS, INK, RULE, round_ticks, svg, text

FLAG = "#a42a1c"

_WIDTH, _HEIGHT, _MARGIN, _FOOT = 660, 430, 34, 22
_EQUATOR_M, _ECCENTRICITY_SQUARED = 6_378_137, 0.00669438
_LEAST_SPAN_M = 200
_MOST_KEYS, _MOST_NAMED, _LETTER_WIDTH = 14, 200, 5.5

Place = Callable[[float, float], tuple[float, float]]


def colours_of(block: Map) -> list[str]:
    """Nothing for an area that is only outlined."""
    colours = cycle(COLOURS)
    return [next(colours) if each.is_filled else "" for each in block.areas]


def map_legend(block: Map) -> list[tuple[str, SafeString]]:
    filled = [(each.name, colour) for each, colour in zip(block.areas, colours_of(block), strict=True) if colour]
    box = '<rect x="14" y="0.5" width="11" height="9" {}/>'
    keys = [(name, box.format(_paint(colour))) for name, colour in filled] if len(filled) <= _MOST_KEYS else []
    if len(filled) < len(block.areas):
        keys.append(("Parcel boundary", box.format(_paint(""))))
    for is_flagged, label in ((False, block.point_label), (True, block.flag_label)):
        if any(each.is_flagged == is_flagged for each in block.points):
            keys.append((label, _marks([(20, 5)], is_flagged)))
    return [(label, SafeString(shape)) for label, shape in keys]


def _paint(colour: str, *, is_crowded: bool = False) -> str:
    return (
        f'fill="{colour}" fill-opacity="0.35" stroke="{colour}"'
        if colour
        else f'fill="none" stroke="{INK}" stroke-width="{0.3 if is_crowded else 1.4}"'
    )


def _ring(corners: list[tuple[float, float]]) -> str:
    """Each corner is given from the one before, which halves a map of many parcels. Z draws the last side."""
    tenths = [(round(10 * x), round(10 * y)) for x, y in (corners[:-1] if corners[0] == corners[-1] else corners)]
    steps = (f"{(x - x0) / 10:g} {(y - y0) / 10:g}" for (x0, y0), (x, y) in pairwise([(0, 0), *tenths]))
    return f"M{'l'.join(steps)}Z".replace("-0.", "-.").replace(" 0.", " .").replace("l0.", "l.")


def _marks(places: list[tuple[float, float]], is_flagged: bool) -> str:
    if is_flagged:
        rings = "".join(f"M{x - 3.5:.1f} {y:.1f}a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0 -7 0" for x, y in places)
        return f'<path d="{rings}" fill="none" stroke="{FLAG}" stroke-width="1.6"/>'
    dots = "".join(f"M{x:.1f} {y:.1f}h0.01" for x, y in places)
    return f'<path d="{dots}" stroke="{INK}" stroke-width="{5 if len(places) < 1000 else 2}" stroke-linecap="round"/>'


def _metres_per_degree(latitude: float) -> tuple[float, float]:
    """Eastwards and northwards, on WGS 84."""
    flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(math.radians(latitude)) ** 2
    across = math.radians(_EQUATOR_M) / math.sqrt(flattening)
    return across * math.cos(math.radians(latitude)), across * (1 - _ECCENTRICITY_SQUARED) / flattening


def map_svg(block: Map) -> SafeString:
    corners = [point for area in block.areas for ring in area.rings for point in ring]
    longitudes, latitudes = zip(*corners, *((each.longitude, each.latitude) for each in block.points), strict=True)
    middle = (min(longitudes) + max(longitudes)) / 2, (min(latitudes) + max(latitudes)) / 2
    east, north = _metres_per_degree(middle[1])
    spans = (max(longitudes) - min(longitudes)) * east, (max(latitudes) - min(latitudes)) * north
    room = _WIDTH - 2 * _MARGIN, _HEIGHT - 2 * _MARGIN - _FOOT
    scale = min(each / max(span, _LEAST_SPAN_M) for each, span in zip(room, spans, strict=True))

    def place(longitude: float, latitude: float) -> tuple[float, float]:
        return _WIDTH / 2 + (longitude - middle[0]) * east * scale, (_HEIGHT - _FOOT) / 2 - (
            latitude - middle[1]
        ) * north * scale

    def places(points: list[MapPoint], is_flagged: bool) -> list[tuple[float, float]]:
        return [place(each.longitude, each.latitude) for each in points if each.is_flagged == is_flagged]

    parts = [f'<rect x="0.5" y="0.5" width="{_WIDTH - 1}" height="{_HEIGHT - 1}" fill="none" stroke="{RULE}"/>']
    parts += _grid(place, middle, (_WIDTH / 2 / scale / east, (_HEIGHT - _FOOT) / 2 / scale / north))
    # A PDF takes as long over an element as over a hundred corners, so many areas of one colour share one.
    paths: dict[tuple[int, str], list[str]] = {}
    is_crowded = len(block.areas) > _MOST_NAMED
    for number, (area, colour) in enumerate(zip(block.areas, colours_of(block), strict=True)):
        paths.setdefault((0 if is_crowded else number, colour), []).extend(
            _ring([place(*each) for each in ring]) for ring in area.rings
        )
    parts += [
        f'<path d="{"".join(each)}" fill-rule="evenodd" {_paint(colour, is_crowded=is_crowded)}/>'
        for (_, colour), each in paths.items()
    ]
    parts += [_marks(some, is_flagged) for is_flagged in (False, True) if (some := places(block.points, is_flagged))]
    parts += _names(block, place)
    longitude = (middle[0] + 180) % 360 - 180
    centre = f"Centre {abs(middle[1]):.4f}° {'NS'[middle[1] < 0]}, {abs(longitude):.4f}° {'EW'[longitude < 0]}, WGS 84"
    parts += [*_scale_bar(scale), *_north_arrow(), text(_WIDTH - 12, _HEIGHT - 12, centre, "end")]
    return svg(_WIDTH, _HEIGHT, f"Map: {block.title}", parts)


def _grid(place: Place, middle: tuple[float, float], reach: tuple[float, float]) -> Iterator[str]:
    """`reach` is the degrees from the middle to the edges, eastwards and northwards."""
    for longitude in round_ticks(middle[0] - reach[0], middle[0] + reach[0], 6):
        if 40 < (x := place(longitude, middle[1])[0]) < _WIDTH - 70:
            yield f'<path d="M{x:.1f} 18V{_HEIGHT - _FOOT - 6}" stroke="{RULE}"/>'
            yield text(x, 14, _degrees((longitude + 180) % 360 - 180, "EW"))
    for latitude in round_ticks(middle[1] - reach[1], middle[1] + reach[1], 5):
        if 34 < (y := place(middle[0], latitude)[1]) < _HEIGHT - _FOOT - 10 and abs(latitude) <= 90:
            yield f'<path d="M1 {y:.1f}H{_WIDTH - 1}" stroke="{RULE}"/>'
            yield text(4, y - 3, _degrees(latitude, "NS"), "start")


def _degrees(angle: float, sides: str) -> str:
    return f"{plain(round(abs(angle), 5))}° {sides[angle < 0]}"


def _names(block: Map, place: Place) -> Iterator[str]:
    """Within each area that has room for its name, where no plot is drawn."""
    for area in block.areas if not block.points and len(block.areas) <= _MOST_NAMED else ():
        outlines = (Polygon([place(*each) for each in ring]) for ring in area.rings if len(ring) > 3)
        if largest := max(outlines, key=lambda each: each.area, default=None):
            west, _, east, _ = largest.bounds
            if east - west > _LETTER_WIDTH * len(area.name):
                middle = largest.representative_point()
                yield text(middle.x, middle.y + 4, area.name)


def _scale_bar(pixels_per_m: float) -> Iterator[str]:
    most = 160 / pixels_per_m
    power = 10 ** math.floor(math.log10(most))
    metres = max(power * each for each in (1, 2, 5) if power * each <= most)
    length = metres * pixels_per_m
    yield f'<path d="M14 {_HEIGHT - 20}v7h{length:.1f}v-7" fill="none" stroke="{INK}" stroke-width="1.5"/>'
    yield text(
        22 + length, _HEIGHT - 12, f"{display(metres / 1000)} km" if metres >= 1000 else f"{display(metres)} m", "start"
    )


def _north_arrow() -> Iterator[str]:
    yield f'<path d="M{_WIDTH - 20} 24l7 24l-7 -6l-7 6Z" fill="{INK}"/>'
    yield text(_WIDTH - 20, 19, "N")
