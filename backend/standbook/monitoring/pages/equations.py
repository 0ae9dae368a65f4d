"""How measured trees become carbon. All inventories share this, so that a change is never one of method."""

from collections.abc import Iterator
from typing import Annotated

from standbook.figures.units import CUBIC_METRE, PERCENT, T_C, T_DRY_MATTER, Unit
from standbook.forest.defaults.heights import REGIONS
from standbook.forest.inventory import formula, nsvb
from standbook.forest.inventory.spec import (
    FOR_US_SPECIES,
    LEAST_STRESS,
    METHODS,
    MOST_STRESS,
    WITH_REGIONAL_HEIGHTS,
    SpeciesRule,
)
from standbook.forest.publications import IPCC_2003
from standbook.quantifying import offered
from standbook.quantifying.pages.root_equations import RootEquation
from standbook.quantifying.pages.rows import repeated_names
from standbook.quantifying.project import Scope
from standbook.questions import TABLES, Option
from standbook.questions.entries import Entry, Number, Page, Row, Table, Text, YesNo
from standbook.questions.fields import Ask, Choice, Filled, is_
from standbook.questions.problems import Location, Problem

CM, DENSITY = Unit.named("cm"), Unit.named("g/cm³")


class Method(Choice):
    CRM = "crm", METHODS["crm"]
    JENKINS = "jenkins", METHODS["jenkins"]
    NSVB = "nsvb", METHODS["nsvb"]
    CHAVE_2014 = "chave2014", METHODS["chave2014"]
    CHAVE_STRESS = "chave2014_e", METHODS["chave2014_e"]
    CHAVE_DRY = "chave2005_dry", METHODS["chave2005_dry"]
    CHAVE_MOIST = "chave2005_moist", METHODS["chave2005_moist"]
    CHAVE_WET = "chave2005_wet", METHODS["chave2005_wet"]
    BEF = "bef", METHODS["bef"]
    EQUATION = "equation", METHODS["equation"]
    GIVEN = "given", METHODS["given"]
    VOLUME = "volume", METHODS["volume"]


class Roots(Choice):
    OWN = "own", "The method's own, if it has them"
    RATIO = "ratio", "A root-to-shoot ratio"
    SPECIES = "species", "A ratio for each species, in your species list"
    EQUATION = "equation", "An equation, applied to each plot"


class Densities(Choice):
    """A later edition of the built-in table is a further member, so that a project keeps the one that it chose."""

    LISTED = "listed", "None: only those given here or in the files"
    GLOBAL_1 = "global_1", "The built-in global table, edition 1"
    FILE = "file", "A table of your own, such as the whole published database"


_OWN_EQUATIONS = is_("method", Method.EQUATION)
_BY_DENSITY = is_("method", *(each for each in Method if each not in (*FOR_US_SPECIES, Method.GIVEN, Method.VOLUME)))


class SpeciesRow(Row):
    name: Annotated[str | None, Ask("Species or code", aliases=("species", "code"))]
    like: Annotated[str | None, Ask("Treat as FIA's", required=False, aliases=("substitute",))]
    wood_density: Annotated[
        float | None, Ask("Wood density", unit=DENSITY, above=0, at_most=1.5, required=False, when=_BY_DENSITY)
    ]
    equation: Annotated[str | None, Ask("Equation", required=False, when=_OWN_EQUATIONS)]
    min_dbh_cm: Annotated[float | None, Ask("Fitted from", unit=CM, at_least=0, required=False, when=_OWN_EQUATIONS)]
    max_dbh_cm: Annotated[float | None, Ask("Fitted to", unit=CM, above=0, required=False, when=_OWN_EQUATIONS)]
    expansion_factor: Annotated[
        float | None,
        Ask("Expansion factor", above=0, at_most=20, required=False, aliases=("bef",), when=is_("method", Method.BEF)),
    ]
    root_ratio: Annotated[
        float | None, Ask("Root-to-shoot ratio", above=0, at_most=10, required=False, when=is_("roots", Roots.SPECIES))
    ]
    source: Annotated[str | None, Ask("Source", required=False)]


def _lying(state: str, **more: str) -> Ask:
    return Ask(
        f"Density of {state} lying wood",
        more.get("help", ""),
        heading=more.get("heading", ""),
        unit=T_DRY_MATTER / CUBIC_METRE,
        above=0,
        at_most=1.5,
        required=False,
    )


def is_open(page: Page, scope: Scope) -> bool:
    """Whether the standard leaves the confidence to the developer."""
    return scope.project.methodology.field_rules.confidence_pct is None


def confidence_of(entry: Entry[float], scope: Scope) -> float:
    return scope.project.methodology.field_rules.confidence_pct or entry.require()


def _required_method(page: Page, scope: Scope) -> Filled | None:
    needs_boles = scope.project.methodology.field_rules.needs_boles
    return Filled(Method.CRM.value, "As the methodology requires") if needs_boles else None


class Equations(Page):
    method: Annotated[Entry[Method], Ask("Biomass method", fill=_required_method)]
    division: Annotated[
        Text,
        Ask(
            "Ecological division",
            "Such as 220 or M210. Left blank, the national coefficients apply.",
            required=False,
            when=is_("method", Method.NSVB, Method.CRM),
        ),
    ]
    planted: Annotated[
        YesNo,
        Ask(
            "The stands were planted",
            default=False,
            required=False,
            when=is_("method", Method.NSVB, Method.CRM),
            says=("The stands were planted.", ""),
        ),
    ]
    equation: Annotated[
        Text, Ask("Equation for species with none of their own", formula.HELP, required=False, when=_OWN_EQUATIONS)
    ]
    volume_equation: Annotated[
        Text,
        Ask(
            "Volume equation",
            "A tree's m³ from D in cm and H in m, such as 0.00004 * D^2 * H. Left blank, the files give the volumes.",
            required=False,
            when=is_("method", Method.BEF, Method.VOLUME),
        ),
    ]
    stress: Annotated[
        Entry[float],
        Ask(
            "Environmental stress factor, E",
            "Read it off Chave et al.'s map. It is about 0 in rainforest, and over 1 in very dry forest.",
            at_least=LEAST_STRESS,
            at_most=MOST_STRESS,
            when=is_("method", Method.CHAVE_STRESS),
        ),
    ]
    height_region: Annotated[
        Text,
        Ask(
            "Height curve of Feldpausch et al. 2012",
            "For mature moist forest only. It applies to an inventory with too few heights for a curve of its own.",
            options=lambda scope: [*map(Option._make, REGIONS.items())],
            required=False,
            when=is_("method", *WITH_REGIONAL_HEIGHTS),
        ),
    ]
    densities: Annotated[
        Entry[Densities],
        Ask(
            "Table of wood densities",
            "A tree takes the mean of its species, or else of its genus, of its family, or of its plot's known trees.",
            default=Densities.LISTED,
            required=False,
            when=_BY_DENSITY,
            says=(
                "",
                "Wood densities are means by species, genus or family, from Zanne et al. 2009 (Standbook's edition 1).",
                "Wood densities are means by species, genus or family, from a table that the developer supplies.",
            ),
        ),
    ]
    density_file: Annotated[
        Text,
        Ask(
            "File of wood densities",
            "CSV or xlsx, with the columns Family, Binomial and Wood density, in g/cm³.",
            file=True,
            endings=TABLES,
            when=is_("densities", Densities.FILE),
        ),
    ]
    wood_density: Annotated[
        Entry[float],
        Ask(
            "Wood density of species with none of their own",
            "Left blank, the US Forest Service's applies where it has one. With a table, the plot's mean comes next.",
            unit=DENSITY,
            above=0,
            at_most=1.5,
            required=False,
            when=_BY_DENSITY,
        ),
    ]
    expansion_factor: Annotated[
        Entry[float],
        Ask(
            "Biomass expansion factor",
            "The species list can give a species its own.",
            above=0,
            at_most=20,
            when=is_("method", Method.BEF),
        ),
    ]
    source: Annotated[Text, Ask("Source of these", required=False, when=_BY_DENSITY)]
    species: Annotated[
        Table[SpeciesRow],
        Ask(
            "The project's species list",
            "FIA codes, PLANTS symbols and US common or scientific names are known already. List any other, "
            "or * for all others.",
            required=False,
            sourced=False,
            when=is_("method", *list(Method)[:-2]),
        ),
    ]
    carbon_fraction: Annotated[
        Number,
        Ask(
            "Carbon fraction",
            clause=IPCC_2003.clause("default for biomass"),
            heading="Carbon and roots",
            offers=offered.carbon_fraction,
            unit=T_C / T_DRY_MATTER,
            above=0,
            at_most=1,
            default=0.5,
            required=False,
        ),
    ]
    roots: Annotated[
        Entry[Roots],
        Ask(
            "Roots",
            "Only the three US methods have their own.",
            default=Roots.OWN,
            required=False,
            says=(
                "Roots are counted only where the biomass method gives them.",
                "Roots are worked out with one root-to-shoot ratio.",
                "Roots are worked out with a root-to-shoot ratio for each species.",
                "Roots are worked out for each plot by a published equation.",
            ),
        ),
    ]
    root_ratio: Annotated[Number, offered.ask_root_ratio("root_ratio", above=0, when=is_("roots", Roots.RATIO))]
    root_equation: Annotated[Entry[RootEquation], Ask("Root equation", when=is_("roots", Roots.EQUATION))]
    sound_density: Annotated[
        Number, _lying("sound", heading="Dead wood and litter", help="Needed only with transects.")
    ]
    intermediate_density: Annotated[Number, _lying("intermediate")]
    rotten_density: Annotated[Number, _lying("rotten")]
    litter_fraction: Annotated[
        Number,
        Ask(
            "Carbon fraction of litter",
            "Needed only with weighed litter.",
            unit=T_C / T_DRY_MATTER,
            above=0,
            at_most=1,
            required=False,
        ),
    ]
    finite_population: Annotated[
        YesNo,
        Ask(
            "Apply the finite population correction",
            heading="Precision",
            default=False,
            required=False,
            says=("The finite population correction is applied.", ""),
        ),
    ]
    confidence_pct: Annotated[
        Entry[float],
        Ask(
            "Confidence of the intervals",
            unit=PERCENT,
            at_least=50,
            at_most=99.9,
            default=90.0,
            required=False,
            when=is_open,
        ),
    ]

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if not self.species.hidden:
            yield from species_problems(self.species)
        zone = offered.zone_of(scope)
        is_unlike = zone and (zone.moisture == "dry" or "tropical" not in zone.domain)
        if zone and is_unlike and self.height_region.value and not self.height_region.hidden:
            message = f"These curves are of moist tropical forest, and would overstate trees in the zone {zone.name}."
            yield self.height_region.error(message)
        if self.roots.value is Roots.SPECIES and not any(each.root_ratio for each in species_rules(self.species)):
            yield self.roots.error("Give the ratios in your species list, or choose one ratio for all.")
        if not self.equation.hidden:
            yield from formula_problems(self.equation.text, self.equation.location)
            if not self.equation.value and not any(self.species.cells("equation")):
                yield self.equation.missing("Give an equation here, or one for each species below.")
        if not self.volume_equation.hidden:
            yield from formula_problems(self.volume_equation.text, self.volume_equation.location)
        if self.division.value and not self.division.hidden and self.division.text.upper() not in nsvb.divisions():
            yield self.division.error(f"The divisions are: {', '.join(sorted(nsvb.divisions()))}.")


def formula_problems(text: str | None, location: Location) -> Iterator[Problem]:
    try:
        if text:
            formula.parse(text)
    except formula.FormulaError as error:
        yield Problem(location, str(error))


def species_problems(table: Table[SpeciesRow]) -> Iterator[Problem]:
    yield from repeated_names(table, "name")
    for number, row in enumerate(table.rows):
        if not row.name:
            yield Problem(table.cell(number, "name"), "Say which species this row is for.")
        if "equation" not in table.hidden_columns:
            yield from formula_problems(row.equation, table.cell(number, "equation"))


def species_rules(table: Table[SpeciesRow]) -> list[SpeciesRule]:
    shown = (row.model_copy(update=dict.fromkeys(table.hidden_columns)) for row in ([] if table.hidden else table.rows))
    return [
        SpeciesRule(
            row.name or "",
            row.like or "",
            row.wood_density,
            row.equation or "",
            row.min_dbh_cm,
            row.max_dbh_cm,
            row.expansion_factor,
            row.root_ratio,
        )
        for row in shown
    ]
