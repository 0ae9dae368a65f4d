"""Answers that the boundary and the inventories already give."""

from standbook.forest.inventory.inventory import Inventory
from standbook.monitoring.pages.inventories import Visit, inventory_scope, strata_on_the_land
from standbook.monitoring.pages.land import parcel_layer, parcels_of
from standbook.monitoring.specs import spec_of
from standbook.quantifying.project import Scope
from standbook.questions.entries import Item
from standbook.questions.fields import Filled


def imported(scope: Scope, identity: str) -> Inventory | None:
    spec = spec_of(inventory_scope(scope, identity))
    try:
        return scope.project.field_data.inventory(spec)
    except ValueError:
        return None


def strata_areas_of(scope: Scope, inventory: Inventory) -> dict[str, float]:
    """In hectares. `scope` is the inventory's."""
    section = strata_on_the_land(scope)
    return {each.name: each.area_ha for each in section.tracts(scope)} if section else dict(inventory.strata_ha)


def date_of_plots(visit: Visit, scope: Scope) -> Filled | None:
    found = imported(scope, visit.id)
    day = found.mean_date if found else None
    return Filled(day.isoformat(), "The mean date of its plots") if day else None


def boundary_ha(scope: Scope) -> float | None:
    """Land that two parcels share counts once."""
    if not (parcels := parcels_of(scope)):
        return None
    return layer.area_ha if (layer := parcel_layer(scope)) else sum(each.area_ha for each in parcels)


def area_of_boundary(item: Item, scope: Scope) -> Filled | None:
    """For a list of activities or plantings, while it has only one."""
    listed = scope.project.sheets[item.location.page].raw[item.location.path.partition(".")[0]]
    hectares = boundary_ha(scope) if len(listed) == 1 else None
    # Rounded down, so that it is never beyond the boundary.
    return Filled(int(hectares * 100 + 1e-6) / 100, "The area within the boundary") if hectares else None
