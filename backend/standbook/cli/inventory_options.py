"""What the options of `standbook inventory` mean."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from standbook.cli.output import read_file, refuse
from standbook.figures.figure import Figure, leaf
from standbook.figures.numerals import LARGEST, plain
from standbook.figures.origins import Given, Name
from standbook.figures.units import CUBIC_METRE, NO_UNIT, T_C, T_DRY_MATTER, Unit
from standbook.files.errors import FileError
from standbook.files.inventory.guessing import stated_meaning
from standbook.files.inventory.vocabulary import INITIAL, meanings_for
from standbook.files.tables.layout import MAX_BYTES
from standbook.forest import roots
from standbook.forest.defaults import EDITION
from standbook.forest.defaults.heights import REGIONS
from standbook.forest.inventory import formula, nsvb
from standbook.forest.inventory.answers import READING_LABELS
from standbook.forest.inventory.lying_wood import DENSITY_CLASSES
from standbook.forest.inventory.plots import WHOLE_AREA
from standbook.forest.inventory.spec import (
    ANY_SPECIES,
    FOR_US_SPECIES,
    LEAST_STRESS,
    METHODS,
    MOST_STRESS,
    WITH_REGIONAL_HEIGHTS,
    InventorySpec,
    Nest,
    Role,
    Source,
    SpeciesRule,
)
from standbook.forest.inventory.statuses import STATUSES
from standbook.forest.inventory.stocks import Factors


def _number(text: str | float, option: str, above: float = 0, at_most: float = LARGEST) -> float:
    try:
        number = float(text)
    except ValueError:
        refuse(f"{option}: “{text}” is not a number.")
    if not above < number <= at_most:
        top = f" and at most {plain(at_most)}" if at_most < LARGEST else ""
        refuse(f"{option} must be more than {plain(above)}{top}, not {text}.")
    return number


def _one_of(text: str, allowed: Collection[str], option: str) -> str:
    if text.lower() not in allowed:
        refuse(f"{option}: “{text}” is not one of: {', '.join(allowed)}.")
    return text.lower()


class Options:
    def __init__(self, given: dict[str, Any]) -> None:
        self.given = given

    def pairs(self, name: str) -> dict[str, str]:
        texts = self.given[name] or []
        if wrong := [each for each in texts if "=" not in each]:
            refuse(f"--{name.replace('_', '-')} takes two things joined by =, not “{wrong[0]}”.")
        return {left.strip(): right.strip() for left, right in (each.rsplit("=", 1) for each in texts)}

    def _limited(self, name: str, above: float = 0, at_most: float = LARGEST) -> float | None:
        value = self.given[name]
        return None if value is None else _number(value, f"--{name.replace('_', '-')}", above, at_most)

    def columns(self, role: str) -> dict[str, str]:
        """Those said of every table, and those said of this one, as in `plots:CN=plot`."""
        stated = {}
        for heading, meaning in self.pairs("column").items():
            table, colon, own = heading.partition(":")
            if not colon or table not in INITIAL:
                stated[heading] = meaning
            elif table == role:
                stated[own] = meaning
        return stated

    def _source(self, path: Path, role: str) -> Source:
        stated = self.columns(role)
        for meaning in stated.values():
            if not any(stated_meaning(meaning, each) for each in INITIAL):
                known = dict.fromkeys(name for each in INITIAL for name in meanings_for(each))
                refuse(f"--column: “{meaning}” is not one of: {', '.join(known)}, ignore.")
        sheets = {_one_of(table, INITIAL, "--sheet"): name for table, name in self.pairs("sheet").items()}
        return Source(str(path), "", stated, sheets.get(role, ""), self.given["decimal"], self.given["encoding"])

    def spec(self, *, previous: bool = False) -> InventorySpec:
        given = self.given
        trees = (given["previous"] if previous else None) or given["trees"]
        paths: dict[Role, Path | None] = {"trees": trees[0], "plots": given["plots"], "strata": given["strata"]}
        if previous:
            paths["plots"] = given["previous_plots"] or given["plots"]
        else:
            paths |= {"transects": given["transects"], "samples": given["samples"]}
        method = _one_of(given["method"], METHODS, "--method")
        area_ha = self._limited("area_ha")
        if area_ha and given["strata"]:
            refuse("Give --strata or --area-ha, not both.")
        if method == "bef" and given["bef"] is None:
            refuse("The method bef needs --bef.")
        if method == "equation" and not (given["equation"] or given["species"]):
            refuse("The method equation needs --equation, or a --species list with equations.")
        if given["equation"] and method != "equation":
            refuse("--equation is used only with --method equation.")
        if given["division"] and given["division"].upper() not in nsvb.divisions():
            refuse(f"--division: “{given['division']}” is not one of: {', '.join(nsvb.divisions())}.")
        self._check_defaults(method)
        is_built_in = given["densities"].lower() == "global"
        return InventorySpec(
            density_edition=EDITION * is_built_in,
            density_file=Source(given["densities"]) if given["densities"] and not is_built_in else None,
            stress=self._limited("stress", LEAST_STRESS, MOST_STRESS),
            height_region=given["heights"] and _one_of(given["heights"].replace(" ", "-"), REGIONS, "--heights"),
            sources={role: self._source(path, role) for role, path in paths.items() if path},
            more_trees=tuple(self._source(path, "trees") for path in trees[1:]),
            method=method,
            strata_ha={WHOLE_AREA: area_ha} if area_ha else None,
            species=self._species(),
            statuses={code: _one_of(each, STATUSES, "--status") for code, each in self.pairs("status").items()},
            nests=tuple(_nest(*pair) for pair in self.pairs("nest").items()),
            along_slope=given["along_slope"],
            wood_density=self._limited("wood_density", 0, 1.5),
            expansion_factor=self._limited("bef", 0, 20),
            division=given["division"].upper(),
            planted=given["planted"],
            transect_m=self._limited("transect_m"),
            visit=(given["previous_visit"] if previous else "") or given["visit"],
            plots_within_strata=given["plots_within_strata"],
            day_first=given["day_first"],
            readings=tuple(_one_of(each, READING_LABELS, "--reading") for each in given["reading"]),
        )

    def _check_defaults(self, method: str) -> None:
        given = self.given
        if (method == "chave2014_e") != (given["stress"] is not None):
            refuse("The method chave2014_e needs --stress, which no other method uses.")
        if given["densities"] and method in (*FOR_US_SPECIES, "given", "volume"):
            refuse(f"The method {method} takes no --densities.")
        if given["densities"].lower() not in ("", "global") and not Path(given["densities"]).is_file():
            refuse(f"--densities takes “global” or a file, and there is no file “{given['densities']}”.")
        if given["heights"] and method not in WITH_REGIONAL_HEIGHTS:
            refuse(f"--heights is for moist forest, with the method {', '.join(WITH_REGIONAL_HEIGHTS)}.")

    def _species(self) -> tuple[SpeciesRule, ...]:
        rules: list[SpeciesRule] = []
        try:
            if path := self.given["species"]:
                from standbook.files.inventory.species_list import read_species_list

                rules += read_species_list(read_file(path, MAX_BYTES), str(path))
            if text := self.given["equation"]:
                formula.parse(text)
                rules.append(SpeciesRule(ANY_SPECIES, equation=text))
        except (FileError, formula.FormulaError) as error:
            refuse(str(error))
        if self.given["roots"] and any(each.root_ratio for each in rules):
            refuse("Give --roots or a root_ratio for each of the --species, not both.")
        return tuple(rules)

    def factors(self) -> Factors:
        def stated(text: str | float | None, option: str, unit: Unit, at_most: float) -> Figure:
            if text is None:
                refuse(f"These data need {option}.")
            value = _number(text, option, 0, at_most)
            return leaf(value, None, unit, Name(option, "k"), Given("An option of the command."))

        densities = {
            _one_of(key, DENSITY_CLASSES, "--lying-density"): each for key, each in self.pairs("lying_density").items()
        }
        chosen, share = self.given["roots"], T_C / T_DRY_MATTER
        equation = None
        if chosen[:1].isalpha():
            equation = roots.EQUATIONS[_one_of(chosen, roots.EQUATIONS, "--roots")]
        elif chosen:
            equation = stated(chosen, "--roots", NO_UNIT, 10).__mul__
        return Factors(
            stated(self.given["carbon_fraction"], "--carbon-fraction", share, 1),
            lambda name: stated(densities.get(name), f"--lying-density {name}", T_DRY_MATTER / CUBIC_METRE, 1.5),
            lambda: stated(self.given["litter_fraction"], "--litter-fraction", share, 1),
            equation,
            _number(self.given["confidence"], "--confidence", 1, 99.99),
            self.given["finite_population"],
        )


def _nest(from_cm: str, size: str) -> Nest:
    smallest = _number(from_cm, "--nest", -1e-9)
    if size.lower().startswith("baf"):
        return Nest(smallest, baf_m2_ha=_number(size[3:], "--nest"))
    return Nest(smallest, _number(size, "--nest") if size else None)
