"""The published defaults that stand beside a question, for the project's zone."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from standbook.figures import CUBIC_METRE, T_DRY_MATTER
from standbook.figures.numerals import display
from standbook.forest.defaults import EDITION, densities, ipcc, root_ratios
from standbook.forest.defaults.ipcc import Default
from standbook.forest.defaults.names import taxon_in
from standbook.forest.defaults.zones import ZONES, Zone
from standbook.quantifying.pages.description import described
from standbook.quantifying.project import FIRST_STEP, Scope
from standbook.questions import DEFAULT, Ask, Condition, Offer, cited_number

PLACE = ("zone", "continent")
Offers = Callable[[Any, Scope], Iterable[Offer | str]]


def zone_of(scope: Scope) -> Zone | None:
    return ZONES.get(described(scope).zone.value or "")


def needs_a_zone(scope: Scope, what: str) -> str:
    return f"Give the {what} on the step “{scope.project.sheets[FIRST_STEP].title}” to be offered a default."


def as_answer(default: Default) -> dict[str, Any]:
    return cited_number(default.value, f"{DEFAULT}{default.source}")


def _by_zone(name: str, find: Callable[[Zone, str], list[Default]]) -> Offers:
    def offers(section: Any, scope: Scope) -> Iterator[Offer | str]:
        zone, continent = zone_of(scope), described(scope).continent.value or ""
        found = find(zone, continent) if zone else []
        if not found:
            has_all = zone and continent
            yield "There is no default for this zone." if has_all else needs_a_zone(scope, "zone and continent")
        yield from (Offer(f"{display(each.value)} for {each.case}", {name: as_answer(each)}) for each in found)

    return offers


def root_ratio(name: str) -> Offers:
    """Here and below, `name` is the question's own."""
    return _by_zone(name, root_ratios.tabled)


def ask_root_ratio(name: str, **more: Any) -> Ask:
    return Ask("Root-to-shoot ratio", at_most=10, offers=root_ratio(name), taken_for=PLACE, **more)


def soil_carbon(name: str) -> Offers:
    return _by_zone(name, lambda zone, continent: ipcc.soil_carbon(zone))


def forest_biomass(name: str) -> Offers:
    return _by_zone(name, ipcc.forest_biomass)


def forest_carbon(name: str) -> Offers:
    share = ipcc.CARBON_FRACTION
    return _by_zone(
        name,
        lambda zone, continent: [
            Default(round(each.value * share, 1), each.case, f"{each.source}, × {share} for its carbon")
            for each in ipcc.forest_biomass(zone, continent)
        ],
    )


def carbon_fraction(section: Any, scope: Scope) -> list[Offer]:
    return [Offer(f"{ipcc.CARBON_FRACTION}, the IPCC's of 2006", {"carbon_fraction": as_answer(ipcc.CARBON)})]


def density_of(species: str) -> Default | None:
    if not (found := densities.built_in().find(taxon_in(species))):
        return None
    case = f"the mean of {found.name.capitalize()}"
    return Default(found.value, case, f"{case} (edition {EDITION}), from Zanne et al. 2009")


def ask_wood_density(name: str, species: str, when: Condition) -> Ask:
    """`species` is the question that names it."""

    def offers(section: Any, scope: Scope) -> Iterator[Offer | str]:
        text = getattr(section, species).value or ""
        if found := density_of(text):
            yield Offer(f"{found.value}, {found.case}", {name: as_answer(found)})
        genus = taxon_in(text).name
        if kinds := [value for each, value in densities.built_in().species.items() if each.startswith(f"{genus} ")]:
            yield f"Name the species if you can. Those that are commonly planted have {min(kinds)} to {max(kinds)}."
        if meant := densities.built_in().suggestion(taxon_in(text)):
            yield f"“{text}” is not in the table of densities. Did you mean {meant}?"

    unit = T_DRY_MATTER / CUBIC_METRE
    return Ask("Wood density", unit=unit, above=0, at_most=1.5, when=when, offers=offers, taken_for=(species,))
