"""What a first estimate is made from. The command, the page and the API all ask for these."""

from dataclasses import dataclass, field, fields
from datetime import UTC, datetime
from typing import NamedTuple


class Setting(NamedTuple):
    label: str
    unit: str
    least: float
    most: float
    help: str = ""
    is_whole: bool = False


SETTINGS = {
    "area_ha": Setting("Area", "ha", 0.001, 10_000_000),
    "first_year": Setting("First year of planting", "", 1990, 2100, "Left blank, next year.", True),
    "planting_years": Setting("Years that planting takes", "", 1, 50, "An equal area is planted in each.", True),
    "years": Setting("Years to estimate", "", 1, 200, is_whole=True),
    "survival_pct": Setting(
        "Survival", "%", 1, 100, "The share of the land on which a stand takes. The curves allow for normal mortality."
    ),
    "harvest_age": Setting("Harvest age", "years", 2, 200, "Left blank, the trees are never cut.", True),
    "buffer_pct": Setting("Buffer", "%", 0, 100, "Held back against fire and other losses."),
    "planting_cost": Setting("Planting cost", "per ha", 0, 1e12, "Paid again after each harvest."),
    "yearly_cost": Setting("Upkeep each year", "per ha", 0, 1e12, "On the land planted so far."),
    "project_cost": Setting("Other costs each year", "in all", 0, 1e15, "Such as monitoring and verification."),
    "price": Setting("Price of a credit", "per t CO₂e", 0, 1e12, "In the same currency as the costs."),
    "discount_pct": Setting("Discount rate", "%", 0, 100),
}


class IdeaError(ValueError):
    def __init__(self, name: str, message: str) -> None:
        super().__init__(message)
        self.name = name


@dataclass(frozen=True, kw_only=True)
class Idea:
    """The defaults are round assumptions of Standbook's own, and no standard's."""

    area_ha: float
    zone: str
    continent: str = ""
    species: str = ""
    regrowth: bool = False
    first_year: int = field(default_factory=lambda: datetime.now(UTC).year + 1)
    planting_years: int = 1
    years: int = 30
    survival_pct: float = 85
    harvest_age: int | None = None
    buffer_pct: float = 20
    planting_cost: float | None = None
    yearly_cost: float | None = None
    project_cost: float | None = None
    price: float | None = None
    discount_pct: float = 8

    def __post_init__(self) -> None:
        for name, each in SETTINGS.items():
            if (value := getattr(self, name)) is None:
                continue
            if not each.least <= value <= each.most or (each.is_whole and value % 1):
                kind = "a whole number" if each.is_whole else "a number"
                least, most = (f"{end:{',' * (name != 'first_year')}.15g}" for end in (each.least, each.most))
                raise IdeaError(name, f"{each.label} must be {kind} from {least} to {most}, not {value:.15g}.")
        if self.regrowth == bool(self.species.strip()):
            raise IdeaError("species", "Name a species or choose natural regrowth" + ", not both" * self.regrowth + ".")
        if self.planting_years > self.years:
            raise IdeaError("planting_years", f"Planting cannot take longer than the {self.years} years estimated.")
        if self.price is not None and not self.has_costs:
            raise IdeaError("planting_cost", "A price needs a cost beside it. Give 0 if there is none.")

    @property
    def has_costs(self) -> bool:
        return any(each is not None for each in (self.planting_cost, self.yearly_cost, self.project_cost))


DEFAULTS = {each.name: each.default for each in fields(Idea) if isinstance(each.default, int | float)}
