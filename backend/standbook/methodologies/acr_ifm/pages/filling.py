"""The strata, the stands and the boundary, as the uploaded files give them."""

from collections import Counter

from standbook.forest.growth.forest import some_of
from standbook.forest.inventory.inventory import Inventory
from standbook.methodologies.acr_ifm.pages.growth import is_fvs
from standbook.methodologies.acr_ifm.pages.owners import Owner, Owners
from standbook.methodologies.acr_ifm.pages.prescriptions import runs_of
from standbook.methodologies.acr_ifm.pages.stands import Stands
from standbook.methodologies.acr_ifm.pages.strata import TYPED, Opening, Strata
from standbook.monitoring import (
    Equations,
    InventoryFiles,
    boundary_ha,
    imported,
    inventories,
    inventory_scope,
    parcels_of,
    strata_areas_of,
)
from standbook.quantifying import AREA, Project, Scope, Sheet, area_in_words
from standbook.questions import Filled


def _opening_id(scope: Scope) -> str | None:
    listed = [each.value for each in inventories(scope)]
    chosen = scope.page(Opening).inventory.value or next(iter(listed), None)
    return chosen if chosen in listed else None


def opening_sheets(project: Project) -> list[Sheet]:
    if project.scope.page(Opening).inventory.value == TYPED:
        return []
    sheets = [project.sheets["inventories"]]
    if identity := _opening_id(project.scope):
        sheets += [project.scope.sheet(Equations), inventory_scope(project.scope, identity).sheet(InventoryFiles)]
    return sheets


def _opening(scope: Scope) -> tuple[Inventory, dict[str, float]] | None:
    """With its strata's hectares."""
    found = imported(scope, identity) if (identity := _opening_id(scope)) else None
    return (found, strata_areas_of(inventory_scope(scope, identity), found)) if found and identity else None


def strata_rows(page: Strata, scope: Scope) -> Filled | None:
    if not (opening := _opening(scope)):
        return None
    has_areas = "area" not in page.strata.hidden_columns and page.units.value
    rows = [
        {"name": name} | ({"area": round(hectares / AREA.factor(page), 4)} if has_areas else {})
        for name, hectares in opening[1].items()
    ]
    return Filled(rows, "The opening inventory's strata")


def stand_rows(page: Stands, scope: Scope) -> Filled | None:
    """Where every stand is a plot of the inventory, and every plot a stand, the plots share their stratum's area."""
    if not is_fvs(page, scope) or page.areas_from_output.value:
        return None
    names = list(dict.fromkeys(each.stand for each in runs_of(scope)[1]))
    if (opening := _opening(scope)) and page.units.value and set(names) == set(opening[0].plots["plot"]):
        inventory, areas = opening
        strata = list(inventory.strata_ha)
        of_plot = {plot: strata[place] for plot, place in inventory.plots.select("plot", "stratum_place").rows()}
        each_ha = {name: areas[name] / count for name, count in Counter(of_plot.values()).items()}
        rows = [
            {"stand": name, "stratum": of_plot[name], "area": round(each_ha[of_plot[name]] / AREA.factor(page), 4)}
            for name in names
        ]
        return Filled(rows, "The model's stands, with their shares of the inventory's strata,")
    return Filled([{"stand": name} for name in names], "The model's stands")


def boundary_in_words(page: object, scope: Scope) -> Filled | None:
    if not (hectares := boundary_ha(scope)):
        return None
    parcels = some_of([each.name for each in parcels_of(scope)])
    return Filled(
        f"The project's boundary holds {area_in_words(hectares, scope)}, in these parcels: {parcels}.",
        "Starting text, from the Land step",
    )


def sole_owners_area(owner: Owner, scope: Scope) -> Filled | None:
    if len(scope.page(Owners).owners.value or ()) != 1:
        return None
    opening = _opening(scope)
    hectares = sum(opening[1].values()) if opening else boundary_ha(scope)
    return Filled(round(hectares / AREA.factor(owner), 4), "All of the land, as the only owner's") if hectares else None
