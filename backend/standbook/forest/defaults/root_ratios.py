"""Root-to-shoot ratios for a zone."""

from standbook.figures import T_DRY_MATTER_PER_HA, constant
from standbook.forest import roots
from standbook.forest.defaults import ipcc
from standbook.forest.defaults.ipcc import Default
from standbook.forest.defaults.zones import Zone

# Each class of the 2006 table, with a biomass that lies in it.
_CLASSES_2006 = {
    "temperate": {
        "ipcc_temperate_conifer": ("conifers", {"under 50": 1, "50 to 150": 100, "over 150": 200}),
        "ipcc_temperate_broadleaf": ("broadleaves but oak", {"under 75": 1, "75 to 150": 100, "over 150": 200}),
    },
    "boreal": {"ipcc_boreal": ("forest", {"under 75": 1, "over 75": 100})},
}


def _ratio(equation: str, biomass_t_ha: float) -> float:
    return round(roots.EQUATIONS[equation](constant(biomass_t_ha, T_DRY_MATTER_PER_HA)).value / biomass_t_ha, 3)


def tabled(zone: Zone, continent: str) -> list[Default]:
    """The 2019 table's cells could be confirmed only for warm zones, so cool ones take those of 2006."""
    return ipcc.root_ratios(zone, continent) or [
        Default(_ratio(equation, biomass), case, f"IPCC 2006, volume 4, table 4.4: {case}")
        for equation, (kind, classes) in _CLASSES_2006.get(zone.domain, {}).items()
        for size, biomass in classes.items()
        for case in [f"{zone.domain} {kind} of {size} t/ha"]
    ]


def for_a_stand(zone: Zone, continent: str, biomass_t_ha: float, *, is_planted: bool) -> Default:
    """The lower of the IPCC's and Cairns's. Some natural forests have as much below ground as above it."""
    climate, biomass = zone.domain.removeprefix("sub"), max(biomass_t_ha, 10)
    case = f"{climate} forest of {biomass:.0f} t/ha"
    by_cairns = Default(_ratio(f"cairns_{climate}", biomass), case, f"Cairns et al. 1997, for {case}")
    size = "over" if biomass > ipcc.ROOT_CLASS_T_HA else "up to"
    origins = ("planted", "natural") if is_planted else ("natural",)
    cells = ipcc.root_ratios(zone, continent)
    fitting = [each for origin in origins for each in cells if each.case.startswith(f"{origin} forest of {size}")]
    return min([*fitting[:1], by_cairns])
