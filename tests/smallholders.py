"""A made-up planting on many parcels, with mapped strata and located plots, whose tonnes can be worked out in the head.

The parcels are wavy discs on a grid at the equator, of 3,000 ha together. Every stratum's plots average 10 t C/ha at
the end of 2007, which is 110,000 t CO₂.
"""

import json

import numpy as np

from tests.field import as_csv
from tests.plantation import plantation

HECTARES, TONNES = 3000, 110_000
_METRES_A_DEGREE = np.array([111_319.5, 110_574.3])


def _outline(parcels, vertices):
    """In metres from a parcel's middle."""
    turn = np.linspace(0, 2 * np.pi, vertices + 1)
    turn[-1] = 0
    x, y = (1 + 0.05 * np.cos(9 * turn)) * np.array([np.cos(turn), np.sin(turn)])
    return np.column_stack([x, y]) * np.sqrt(1e4 * HECTARES / parcels / ((x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2))


def _middles(parcels):
    rows, columns = np.divmod(np.arange(parcels), round(parcels**0.5))
    return 1.5 * np.sqrt(1e4 * HECTARES / parcels) * np.column_stack([columns, rows])


def parcels_file(parcels, vertices, strata, east_m=0):
    outline = _outline(parcels, vertices) + np.array([east_m, 0])
    features = (
        {
            "type": "Feature",
            "properties": {"name": f"Farm {number}", "stratum": f"Village {number % strata}"},
            "geometry": {
                "type": "Polygon",
                "coordinates": [((middle + outline) / _METRES_A_DEGREE).round(8).tolist()],
            },
        }
        for number, middle in enumerate(_middles(parcels))
    )
    return f'{{"type": "FeatureCollection", "features": [{", ".join(map(json.dumps, features))}]}}'.encode()


def _plots(parcels, strata):
    """Two in each parcel."""
    rows = [
        (f"{number}{side}", f"Village {number % strata}", 10 + off / 100, *(middle + off) / _METRES_A_DEGREE)
        for number, middle in enumerate(_middles(parcels))
        for side, off in (("w", -5), ("e", 5))
    ]
    heading = ("plot", "stratum", "carbon_tc_ha", "longitude", "latitude")
    return as_csv([heading, *((*row[:3], f"{row[3]:.7f}", f"{row[4]:.7f}") for row in rows)]).encode()


def smallholders(parcels, vertices, strata, name="Smallholders"):
    """As a zipped project folder, whose period is called 2007."""
    by_village = {"given_by": "map", "file": "land.json", "attribute": "stratum"}
    changes = {
        "activities:activities.0.area_ha.value": HECTARES,
        "land:stratifications": [{"id": "s", "name": "Villages", "strata": by_village}],
        "inventory.i2007:stratification": "s",
        "sampling": {
            "stratification": "s",
            "target_pct": 5,
            "variation": "pilot",
            "pilot": "i2007",
            "plot_area_m2": 100,
        },
    }
    land = parcels_file(parcels, vertices, strata)
    return plantation((10,), name, changes=changes, land=land, files={"2007.csv": _plots(parcels, strata)})
