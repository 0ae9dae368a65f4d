"""What the script needs to make a map interactive."""

import json
from collections.abc import Sequence

from django.conf import settings

from standbook.documents.blocks import Map
from standbook.reports.charts import INK
from standbook.reports.html import Setter
from standbook.reports.maps import FLAG, colours_of
from standbook.reports.outline import Numbered


def _steps(ring: Sequence[tuple[float, float]]) -> list[int]:
    """Each corner less the one before, in millionths of a degree. Leaflet takes the latitude first."""
    corners = [round(1e6 * each) for longitude, latitude in ring for each in (latitude, longitude)]
    return [now - before for before, now in zip([0, 0, *corners], corners, strict=False)]


def live_map(block: Map) -> str:
    """Written tightly, since it can have tens of thousands of parcels and plots."""
    areas = [
        (area.name, colour, [*map(_steps, area.rings)])
        for area, colour in zip(block.areas, colours_of(block), strict=True)
    ]
    points = [(each.name, each.latitude, each.longitude, int(each.is_flagged)) for each in block.points]
    return json.dumps(
        {
            "areas": areas,
            "points": points,
            "ink": INK,
            "flag": FLAG,
            "tiles": settings.TILE_URL,
            "credit": settings.TILE_CREDIT,
        },
        separators=(",", ":"),
    )


class _MapSetter(Setter):
    def live_map(self, block: Map) -> str:
        return live_map(block)


def drawn(block: Map) -> str:
    """For a page that shows a map by itself."""
    return _MapSetter().blocks([Numbered(block)])
