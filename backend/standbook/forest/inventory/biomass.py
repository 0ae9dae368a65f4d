"""Each method's weights for one tree, in kg of dry matter, and what it needs to know."""

from collections.abc import Callable
from dataclasses import dataclass

import polars as pl

from standbook.forest.inventory import formula, jenkins, nsvb
from standbook.forest.inventory.codes import Coded
from standbook.forest.inventory.jenkins import ABOVE, DBH, Weights
from standbook.forest.inventory.spec import FOR_US_SPECIES, InventorySpec
from standbook.forest.inventory.species import FiaSpecies, Species

_SIZE = pl.col("wood_density") * DBH * DBH * pl.col("height")
# The coefficient, the exponent, and the largest diameter in cm that the equation was fitted to.
_CHAVE = {
    "chave2014": (0.0673, 0.976, 212),
    "chave2005_dry": (0.112, 0.916, 156),
    "chave2005_moist": (0.0509, 1.0, 156),
    "chave2005_wet": (0.0776, 0.940, 156),
}
_SMALLEST_CHAVE_CM, _SMALLEST_JENKINS_CM = 5.0, 2.5


def chave_formula(method: str, stress: float | None = None) -> str:
    """As a user would write it. Nothing for any other method."""
    if method == "chave2014_e" and stress is not None:
        # As the BIOMASS package refits it.
        return (
            f"exp(-2.023977 - 0.89563505 * ({stress:.10g}) + 0.92023559 * ln(WD) + 2.79495823 * ln(D) "
            "- 0.04606298 * ln(D)^2)"
        )
    return f"{_CHAVE[method][0]} * (WD * D^2 * H)^{_CHAVE[method][1]}" if method in _CHAVE else ""


def chave_with_heights(method: str) -> pl.Expr:
    return _CHAVE[method][0] * _SIZE ** _CHAVE[method][1]


def quantities_needed(spec: InventorySpec) -> set[str]:
    """Those that some tree cannot do without. The component ratio method also needs a volume or a height."""
    if spec.method == "equation":
        return {"dbh"}.union(*(formula.parse(rule.equation).quantities for rule in spec.species if rule.equation))
    if spec.volume_equation:
        return {
            "dbh",
            *formula.parse(spec.volume_equation).quantities,
            *(["wood_density"] if spec.method == "bef" else []),
        }
    if spec.method in _CHAVE:
        return {"dbh", "height", "wood_density"}
    us_species = {"dbh", "species"}
    by_method = {
        "nsvb": us_species | {"height"},
        "chave2014_e": {"dbh", "wood_density"},
        "bef": {"volume", "wood_density"},
        "volume": {"volume"},
        "given": set(),
    }
    return by_method.get(spec.method, us_species)


@dataclass(frozen=True)
class Allometry:
    spec: InventorySpec
    codes: Coded
    species: list[Species]

    def of_each(self, value: Callable[[Species], object], dtype: type[pl.DataType] = pl.Float64) -> pl.Expr:
        return self.codes.spread([value(each) for each in self.species], dtype)

    def of_fia(self, value: Callable[[FiaSpecies], float | None]) -> pl.Expr:
        return self.of_each(lambda each: value(each.fia) if each.fia else None)

    @property
    def forest_service(self) -> nsvb.Equations:
        return nsvb.Equations(self.of_fia, self.spec.division, self.spec.planted)

    def is_softwood(self) -> pl.Expr:
        return self.of_each(lambda each: bool(each.fia and jenkins.is_softwood(each.fia)), pl.Boolean)

    def wood_density(self) -> pl.Expr:
        """For a tree that has none of its own."""
        return self.of_each(
            lambda each: (
                each.rule.wood_density or self.spec.wood_density or (each.fia.wood_gravity if each.fia else None)
            )
        )

    def needs(self, quantity: str) -> pl.Expr:
        if self.spec.method != "equation":
            return pl.lit(quantity in quantities_needed(self.spec))
        return self.of_each(
            lambda each: bool(each.rule.equation) and quantity in formula.parse(each.rule.equation).quantities,
            pl.Boolean,
        )

    def is_outside_range(self) -> pl.Expr | None:
        method = self.spec.method.removesuffix("_e")
        if method in _CHAVE:
            return ~DBH.is_between(_SMALLEST_CHAVE_CM, _CHAVE[method][2])
        if method == "jenkins":
            return (DBH < _SMALLEST_JENKINS_CM) | (self.of_fia(jenkins.largest_dbh_cm) < DBH)
        if method == "equation":
            return (self.of_each(lambda each: each.rule.min_dbh_cm) > DBH) | (
                self.of_each(lambda each: each.rule.max_dbh_cm) < DBH
            )
        # The component ratio method takes its weight from the volume, so only its saplings rest on Jenkins's range.
        return DBH < _SMALLEST_JENKINS_CM if method in FOR_US_SPECIES else None

    def weights(self) -> Weights:
        return self.with_listed_roots(self._by_method())

    def with_listed_roots(self, weights: Weights) -> Weights:
        if not self.spec.has_roots_by_species:
            return weights
        return weights._replace(roots=ABOVE * self.of_each(lambda each: each.rule.root_ratio))

    def _by_method(self) -> Weights:
        method = self.spec.method
        if method == "crm":
            return jenkins.component_ratio(self.of_fia)
        if method == "jenkins":
            return jenkins.jenkins(self.of_fia)
        if method in ("bef", "volume"):
            stem = pl.col("volume") * (pl.col("wood_density") * 1000 if method == "bef" else 0)
            factor = self.of_each(lambda each: each.rule.expansion_factor or self.spec.expansion_factor or 0)
            return Weights(stem * factor, None, stem)
        if method == "nsvb":
            above = self.forest_service.above_ground_kg()
            return Weights(above, ABOVE * jenkins.share("roots"), jenkins.stem_of(ABOVE))
        if method == "chave2014_e":
            above = formula.parse(chave_formula(method, self.spec.stress)).expression
        else:
            above = chave_with_heights(method) if method in _CHAVE else self._own_equations()
        return Weights(above, None, jenkins.stem_of(ABOVE))

    def _own_equations(self) -> pl.Expr:
        texts = sorted({each.rule.equation for each in self.species} - {""})
        which = self.of_each(lambda each: texts.index(each.rule.equation) if each.rule.equation else -1, pl.Int32)
        cases = [pl.when(which == number).then(formula.parse(text).expression) for number, text in enumerate(texts)]
        return pl.coalesce(*cases, DBH * pl.lit(None, pl.Float64))
