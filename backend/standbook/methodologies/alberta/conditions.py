"""The five tests of eligibility, and what the flexibility provisions ask in return."""

from collections.abc import Iterator
from dataclasses import dataclass

from standbook.figures import display, years
from standbook.forest.growth.forest import some_of
from standbook.methodologies.alberta.pages import Baseline, Description, Eligibility, Flexibility, LandUse, Plantings
from standbook.methodologies.alberta.plan import Account, plan_of, plantings_of, project_area
from standbook.methodologies.alberta.standard import B5, PROVISIONS, QUANTIFYING, SCOPE, TESTS
from standbook.quantifying import (
    Check,
    Inputs,
    Outcome,
    Project,
    Scope,
    Tested,
    Verdict,
    affirmed_checks,
    over_its_years,
    tested,
    without_buffer,
)
from standbook.questions import Text

# These limits are Standbook's own.
_USUAL_KG_C_M3, _USUAL_BURN_KG_HA = 750, 3000


def _change_of_use(page: Eligibility) -> Tested:
    use = page.land_use.require()
    return use is not LandUse.CLEARED, f"Before the project, it was {use.label.lower()}." + (
        " Replanting that is no afforestation." if use is LandUse.CLEARED else ""
    )


def _size(scope: Scope, inputs: Inputs) -> Tested:
    area = project_area(scope, inputs).value
    if area >= 1 - 1e-9:
        scope.page(Eligibility).site_map.require()
    return area >= 1 - 1e-9, f"The area is {display(area)} ha, and must be 1 ha or more."


def _reaches(scope: Scope, name: str, least: float, unit: str) -> Tested:
    short = [each.location.trail[-1] for each in plantings_of(scope) if getattr(each, name).require() < least]
    return (
        not short,
        f"Short of {least} {unit} at maturity: {some_of(short)}."
        if short
        else f"Every planting can reach {least} {unit}.",
    )


def eligibility(scope: Scope, inputs: Inputs) -> list[Check]:
    page = scope.page(Eligibility)
    plantings = scope.page(Plantings).plantings
    checks = [
        tested("A change of land use", SCOPE, page.land_use, _change_of_use, page),
        tested("At least 1 ha", TESTS[2], plantings, _size, scope, inputs),
        tested("Height", TESTS[3], plantings, _reaches, scope, "height_m", 5, "m"),
        tested("Crown cover", TESTS[4], plantings, _reaches, scope, "cover_pct", 25, "%"),
        *affirmed_checks(page, scope),
    ]
    return sorted(checks, key=lambda each: each.clause.clause.replace("tests 3 and 4", "test 4, 3"))


def _justified(reason: Text) -> Tested:
    reason.require()
    return True, "It is used, and justified."


def _from_the_outset(scope: Scope) -> Tested:
    first = scope.page(Flexibility).soil_first_measured
    start = scope.sound(Description).start_date
    is_in_time = first.require() <= start.require()
    return is_in_time, f"It was first measured on {first.text}, {'no later than' if is_in_time else 'after'} the start."


def provisions(scope: Scope, inputs: Inputs) -> Iterator[Check]:
    page = scope.page(Flexibility)
    names = {
        "agroforestry": "Agroforestry",
        "soil": "Soil carbon",
        "own_factors": "The site's own factors",
        "own_design": "A sampling design of our own",
    }
    for number, (name, title) in enumerate(names.items(), 1):
        if not (reason := getattr(page, f"{name}_reason")).hidden:
            yield tested(title, PROVISIONS[number], reason, _justified, reason)
    yield from affirmed_checks(page, scope)
    if page.soil.value:
        yield tested("Soil carbon from the outset", PROVISIONS[2], page.soil_first_measured, _from_the_outset, scope)


def _burn_checks(scope: Scope, inputs: Inputs, plan: Account) -> Iterator[Check]:
    table = scope.page(Baseline).burns
    area = project_area(scope, inputs).value
    if not table.hidden:
        most = over_its_years(
            table, inputs.column(table, "area_ha", "A_burn"), years(1, plan.net.labels[-1])
        ).values.max()
        if most > area * (1 + 1e-9):
            yield Check(
                Verdict.FAILED,
                f"The baseline burns {display(most)} ha in one year, but the project has {display(area)} ha.",
                B5,
                table.location,
            )


def _slips(scope: Scope) -> Iterator[Check]:
    """Factors that are allowed, but are more likely in the wrong unit."""
    for planting in scope.page(Plantings).plantings:
        if (planting.expansion_factor.value or 0) > _USUAL_KG_C_M3:
            message = (
                f"{planting.name.text}: the expansion factor is over {_USUAL_KG_C_M3} kg C/m³, which suits only very "
                "young stands. It is carbon, and not biomass or CO₂."
            )
            yield Check(Verdict.WARNING, message, QUANTIFYING, planting.expansion_factor.location)
        if (planting.root_ratio.value or 0) > 1:
            message = f"{planting.name.text}: a root-to-shoot ratio over 1 makes the roots heavier than the trees."
            yield Check(Verdict.WARNING, message, QUANTIFYING, planting.root_ratio.location)
    table = scope.page(Baseline).burns
    for place, row in enumerate(() if table.hidden else table.rows):
        if (row.factor or 0) > _USUAL_BURN_KG_HA:
            message = f"The burning gives over {_USUAL_BURN_KG_HA:,} kg CO₂e/ha. It counts CH₄ and N₂O alone, in kg."
            yield Check(Verdict.WARNING, message, B5, table.cell(place, "factor"))


@dataclass(frozen=True, kw_only=True)
class PlanOutcome(Outcome):
    plan: Account


def calculate(project: Project, inputs: Inputs) -> PlanOutcome:
    scope = project.scope
    plan = plan_of(scope, inputs)
    checks = [
        *eligibility(scope, inputs),
        *provisions(scope, inputs),
        *_burn_checks(scope, inputs, plan),
        *_slips(scope),
    ]
    buffer, issuable = without_buffer(plan.net, QUANTIFYING)
    return PlanOutcome(
        project=plan.project,
        baseline=plan.baseline,
        deductions=[],
        net=plan.net,
        buffer=buffer,
        issuable=issuable,
        area=project_area(scope, inputs),
        checks=checks,
        plan=plan,
    )
