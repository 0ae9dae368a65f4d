"""A crew's plan, from the sampling design or from an inventory whose plots are to be measured again."""

from contextlib import suppress
from dataclasses import replace

from standbook.forest.inventory.codes import key_of
from standbook.forest.inventory.field_plan import FieldPlan, plots_of, trees_to_find_again
from standbook.forest.inventory.plots import NESTED
from standbook.forest.inventory.spec import ANY_SPECIES
from standbook.forest.sampling.design import PlannedPlot
from standbook.monitoring.measuring import measure
from standbook.monitoring.pages.equations import Equations
from standbook.monitoring.pages.inventories import INVENTORIES, InventoryFiles, visit_of
from standbook.monitoring.planning import plan
from standbook.monitoring.specs import nests_of
from standbook.quantifying.inputs import Inputs
from standbook.quantifying.project import Scope
from standbook.questions.problems import InputError

# About 50 m: further than a receiver errs under a canopy.
_SAME_PLACE_DEGREES = 0.0005


def _species(scope: Scope, plan_so_far: FieldPlan) -> list[str]:
    listed = [each for each in scope.page(Equations).species.cells("name") if each and each != ANY_SPECIES]
    met = [each.species for trees in plan_so_far.last_trees.values() for each in trees if each.species]
    return sorted({key_of(each): each for each in (*met, *listed)}.values(), key=key_of)


def _by_date(scope: Scope) -> list[Scope]:
    dated = [(day, each) for each in scope.project.scopes(INVENTORIES) if (day := visit_of(each).measured_on.value)]
    return [each for _, each in sorted(dated, key=lambda pair: pair[0], reverse=True)]


def for_next_visit(scope: Scope, inputs: Inputs) -> FieldPlan:
    """`scope` is the inventory's. Raises InputError until it is imported."""
    found = measure(scope, inputs)
    inventory, nests = found.stocks.inventory, found.spec.nests
    # Where a sheet gave each tree its own area, the plot's is only that of its first tree.
    is_nested = any(each.message == NESTED for each in inventory.warnings)
    made = FieldPlan(
        scope.project.name,
        plots_of(inventory, with_areas=not is_nested),
        nests=nests,
        needs_slope=bool(found.spec.along_slope),
        last_trees=trees_to_find_again(inventory),
    )
    return replace(made, species=_species(scope, made))


def for_design(scope: Scope, inputs: Inputs) -> FieldPlan:
    """A planned plot that the latest inventory has measured is permanent, and gets its trees."""
    made = FieldPlan(scope.project.name, plan(scope, inputs).plots)
    for each in _by_date(scope):
        with suppress(InputError):
            last = for_next_visit(each, inputs)
            by_name = {key_of(plot.name): plot for plot in last.plots}
            pairs = [(new, old) for new in made.plots if (old := by_name.get(key_of(new.name))) and _is_same(new, old)]
            trees = {new.name: last.last_trees[old.name] for new, old in pairs if old.name in last.last_trees}
            made = replace(last, plots=made.plots, last_trees=trees)
            break
    else:
        made = replace(made, species=_species(scope, made))
    # The design's own area holds, unless the plots are nested.
    nests = next(filter(None, (nests_of(each.page(InventoryFiles)) for each in _by_date(scope))), ())
    if len(nests) == 1 and made.plots[0].area_m2:
        nests = (replace(nests[0], area_m2=None, baf_m2_ha=None),)
    return replace(made, nests=nests)


def _is_same(planned: PlannedPlot, measured: PlannedPlot) -> bool:
    """Every design numbers its plots alike, so a name alone does not show it."""
    pairs = ((planned.latitude, measured.latitude), (planned.longitude, measured.longitude))
    return all(abs(one - other) <= _SAME_PLACE_DEGREES for one, other in pairs if one is not None and other is not None)
