"""Everything that decides how field files become plot totals."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Literal, get_args

from standbook import __version__
from standbook.forest.publications import CHAVE_2005, CHAVE_2014, JENKINS_2003, WESTFALL_2024

Role = Literal["trees", "plots", "strata", "transects", "samples"]

ANY_SPECIES = "*"
BLANK_CODE = "(blank)"

METHODS = {
    "crm": "Component ratio method, as FIA computed it before 2023",
    "jenkins": "Jenkins et al. 2003",
    "nsvb": "National-scale volume and biomass (Westfall et al. 2024)",
    "chave2014": "Chave et al. 2014, pantropical",
    "chave2014_e": "Chave et al. 2014, with the stress factor E in place of heights",
    "chave2005_dry": "Chave et al. 2005, dry forest",
    "chave2005_moist": "Chave et al. 2005, moist forest",
    "chave2005_wet": "Chave et al. 2005, wet forest",
    "bef": "Volume × wood density × expansion factor",
    "equation": "Your own equations, by species",
    "given": "Biomass or carbon given for each plot",
    "volume": "Stem volume alone",
}
METHOD_SOURCES = {
    "crm": JENKINS_2003.clause("as scaled to volume by the component ratio method"),
    "jenkins": JENKINS_2003.clause(),
    "nsvb": WESTFALL_2024.clause(),
    "chave2014": CHAVE_2014.clause(),
    "chave2014_e": CHAVE_2014.clause("equation 7"),
} | dict.fromkeys(("chave2005_dry", "chave2005_moist", "chave2005_wet"), CHAVE_2005.clause())
FOR_US_SPECIES = ("crm", "jenkins", "nsvb")
WITH_REGIONAL_HEIGHTS = ("chave2014", "chave2005_moist", "chave2005_wet", "equation")
LEAST_STRESS, MOST_STRESS = -0.3, 2


@dataclass(frozen=True)
class Source:
    """A file, and the user's answers on how to read it."""

    name: str
    sha256: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The meaning of a heading, where it is not the one guessed."""
    sheet: str = ""
    decimal: str = ""
    encoding: str = ""


@dataclass(frozen=True)
class SpeciesRule:
    """A line of the project's own species list."""

    name: str
    like: str = ""
    """The FIA species whose coefficients it takes."""
    wood_density: float | None = None
    equation: str = ""
    min_dbh_cm: float | None = None
    max_dbh_cm: float | None = None
    expansion_factor: float | None = None
    root_ratio: float | None = None


@dataclass(frozen=True)
class Nest:
    """How trees from one diameter upwards are sampled. With neither size, the plot's own applies."""

    from_dbh_cm: float
    area_m2: float | None = None
    baf_m2_ha: float | None = None


@dataclass(frozen=True)
class InventorySpec:
    sources: Mapping[Role, Source]
    method: str
    strata_ha: Mapping[str, float] | None = None
    """Where the areas come from the project, and not from a file."""
    species: tuple[SpeciesRule, ...] = ()
    statuses: Mapping[str, str] = field(default_factory=dict)
    nests: tuple[Nest, ...] = ()
    along_slope: bool | None = None
    """Whether plot sizes were measured along the slope, and so need correcting."""
    wood_density: float | None = None
    expansion_factor: float | None = None
    division: str = ""
    planted: bool = False
    transect_m: float | None = None
    visit: str = ""
    day_first: bool | None = None
    plots_within_strata: bool = False
    """Whether plot 1 of one stratum is another plot than plot 1 of the next."""
    more_trees: tuple[Source, ...] = ()
    """Where the trees are spread over several files."""
    volume_equation: str = ""
    """For the methods that start from a volume, where the files give none."""
    trees_above_cm: float | None = None
    """A standard's own definition of a tree."""
    lying_from_cm: float = 0
    """Likewise, of a piece of lying wood."""
    counts_pre_existing: bool = False
    """For control plots, which exist to measure the trees that were there before the project."""
    with_boles: bool = False
    """Whether to weigh each live tree's merchantable bole too."""
    is_partial: bool = False
    """For a check of some plots, from which nothing is estimated."""
    readings: tuple[str, ...] = ()
    """How to take what has two meanings, from `answers.READINGS`."""
    density_edition: int = 0
    """Of the built-in table of wood densities, if it is used."""
    density_file: Source | None = None
    """A table of the user's, in its place."""
    stress: float | None = None
    """Chave's E."""
    height_region: str = ""
    """Of Feldpausch's curves, for an inventory with too few heights for its own."""
    is_census: bool = False
    """Whether each plot is one planting unit, drawn from a list of them all."""

    @property
    def looks_up_densities(self) -> bool:
        return bool(self.density_edition or self.density_file)

    def __post_init__(self) -> None:
        # The key ignores the order of a mapping, and PostgreSQL changes it, so an import must not depend on it.
        in_order = {role: self.sources[role] for role in get_args(Role) if role in self.sources}
        object.__setattr__(self, "sources", in_order)
        object.__setattr__(self, "strata_ha", self.strata_ha and dict(sorted(self.strata_ha.items())))

    @property
    def smallest_tree_cm(self) -> float:
        return max(min((each.from_dbh_cm for each in self.nests), default=0), self.trees_above_cm or 0)

    @property
    def has_roots_by_species(self) -> bool:
        return any(each.root_ratio for each in self.species)

    @cached_property
    def key(self) -> str:
        """The same for two imports exactly when they must give the same result."""
        return hashlib.sha256(json.dumps([__version__, asdict(self)], sort_keys=True).encode()).hexdigest()
