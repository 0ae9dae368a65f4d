"""What becomes of harvested wood (C3.2)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures import CUBIC_METRE, T_DRY_MATTER
from standbook.forest.wood_products import PRODUCTS
from standbook.quantifying import Scope, repeated_names
from standbook.questions import Ask, Choice, Entry, Number, Page, Problem, Row, Table


class Product(Choice):
    SOFTWOOD_SAWLOG = "softwood_sawlog", PRODUCTS["softwood_sawlog"]
    SOFTWOOD_PULP = "softwood_pulp", PRODUCTS["softwood_pulp"]
    HARDWOOD_SAWLOG = "hardwood_sawlog", PRODUCTS["hardwood_sawlog"]
    HARDWOOD_PULP = "hardwood_pulp", PRODUCTS["hardwood_pulp"]

    @property
    def wood(self) -> str:
        return self.value.partition("_")[0]


class Region(Choice):
    NORTHEAST = "northeast", "Northeast"
    NORTH_CENTRAL = "north_central", "North Central"
    SOUTHEAST = "southeast", "Southeast"
    SOUTH_CENTRAL = "south_central", "South Central"
    PACIFIC_NORTHWEST_WEST = "pacific_northwest_west", "Pacific Northwest, west side"
    PACIFIC_NORTHWEST_EAST = "pacific_northwest_east", "Pacific Northwest, east side"
    PACIFIC_SOUTHWEST = "pacific_southwest", "Pacific Southwest"
    ROCKY_MOUNTAIN = "rocky_mountain", "Rocky Mountain"


class FateRow(Row):
    product: Annotated[Product | None, Ask("Product")]
    in_use: Annotated[float | None, Ask("Share in use", at_least=0, at_most=1)]
    in_landfill: Annotated[float | None, Ask("Share in landfill", at_least=0, at_most=1)]


def _density(wood: str, help_text: str = "", heading: str = "") -> Ask:
    unit = T_DRY_MATTER / CUBIC_METRE
    return Ask(f"Density of {wood}", help_text, heading=heading, unit=unit, at_least=0.1, at_most=1.5, required=False)


class WoodProducts(Page):
    region: Annotated[Entry[Region], Ask("Region", "As in the 1605(b) guidelines' forestry appendix.")]
    overrides: Annotated[
        Table[FateRow],
        Ask(
            "Your own shares after 100 years",
            "From 0 to 1. Standbook's are those that FVS tabulates, and have not been checked against the printed "
            "table. North Central hardwood sawlogs have none.",
            required=False,
        ),
    ]
    softwood_density: Annotated[
        Number,
        _density(
            "softwood", "The same as its specific gravity. Needed where a harvest is a volume.", "From volume to carbon"
        ),
    ]
    hardwood_density: Annotated[Number, _density("hardwood")]

    def density(self, wood: str) -> Number:
        return self.softwood_density if wood == "softwood" else self.hardwood_density

    def problems(self, scope: Scope) -> Iterator[Problem]:
        yield from repeated_names(self.overrides, "product")
        for number, row in enumerate(self.overrides.rows):
            if (row.in_use or 0) + (row.in_landfill or 0) > 1:
                yield Problem(self.overrides.cell(number, "in_landfill"), "The two shares are more than the whole.")
