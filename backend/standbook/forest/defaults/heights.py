"""Heights in moist tropical forest, by Feldpausch et al. 2012, with the coefficients of the BIOMASS package."""

_CURVES = {
    "Africa": (50.096, 0.03711, 0.8291),
    "Central Africa": (50.453, 0.0471, 0.812),
    "East Africa": (43.974, 0.0334, 0.8546),
    "West Africa": (53.133, 0.0331, 0.8329),
    "South America": (42.574, 0.0482, 0.8307),
    "Brazilian Shield": (227.35, 0.0139, 0.555),
    "East-central Amazonia": (48.131, 0.0375, 0.8228),
    "Guiana Shield": (42.845, 0.0433, 0.9372),
    "Western Amazonia": (46.263, 0.0876, 0.6072),
    "Southeast Asia": (57.122, 0.0332, 0.8468),
    "Northern Australia": (41.721, 0.0529, 0.7755),
    "Pantropical": (50.874, 0.042, 0.784),
}
REGIONS = {name.lower().replace(" ", "-"): name for name in _CURVES}


def height_formula(region: str) -> str:
    """In m, from D in cm."""
    a, b, c = _CURVES[REGIONS[region]]
    return f"{a} * (1 - exp(-{b} * D^{c}))"
