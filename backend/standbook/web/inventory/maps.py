"""What the script needs to make a map interactive."""

import json

from django.conf import settings

from standbook.documents.blocks import Map
from standbook.reports.charts import INK
from standbook.reports.html import Setter
from standbook.reports.maps import FLAG, colours_of
from standbook.reports.outline import Numbered


def live_map(block: Map) -> str:
    """Leaflet takes the latitude first."""
    areas = [
        {
            "name": area.name,
            "rings": [[point[::-1] for point in ring] for ring in area.rings],
            "colour": colour or INK,
            "filled": bool(colour),
        }
        for area, colour in zip(block.areas, colours_of(block), strict=True)
    ]
    points = [
        {
            "name": each.name,
            "at": [each.latitude, each.longitude],
            "colour": FLAG if each.is_flagged else INK,
            "flagged": each.is_flagged,
        }
        for each in block.points
    ]
    return json.dumps(
        {"areas": areas, "points": points, "tiles": settings.TILE_URL, "credit": settings.TILE_CREDIT},
        separators=(",", ":"),
    )


class _MapSetter(Setter):
    def live_map(self, block: Map) -> str:
        return live_map(block)


def drawn(block: Map) -> str:
    """For a page that shows a map by itself."""
    return _MapSetter().blocks([Numbered(block)])
