"""Whether the biomass equations in use hold for the project's felled trees."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from standbook.figures.numerals import display
from standbook.forest.inventory.biomass import chave_formula
from standbook.forest.inventory.felled import TOLERANCE_PCT, EquationTest, FelledTree, judge_equation
from standbook.forest.inventory.spec import FOR_US_SPECIES
from standbook.monitoring.citations import EVIDENCE
from standbook.monitoring.evidence.wording import at_stake
from standbook.monitoring.pages.equations import Equations, Method, confidence_of
from standbook.monitoring.pages.felled import Felled
from standbook.monitoring.specs import shown
from standbook.quantifying.outcome import Check, Verdict
from standbook.quantifying.pages.rows import needed
from standbook.quantifying.project import Scope

# Above every ratio that the IPCC's table gives for a forest.
_MOST_ROOTS = 2


class TestedEquation(NamedTuple):
    text: str
    test: EquationTest


def _in_use(scope: Scope) -> list[str]:
    """As formulas. A US method has one for each species, so the equation that the developer tests stands for it."""
    page = scope.page(Equations)
    if page.method.value is Method.EQUATION:
        return list(dict.fromkeys(filter(None, [page.equation.value, *page.species.cells("equation")])))
    if page.method.value in FOR_US_SPECIES:
        return list(filter(None, [scope.page(Felled).borrowed.value]))
    return list(filter(None, [chave_formula(page.method.require(), page.stress.value)]))


def tested_equations(scope: Scope) -> list[TestedEquation]:
    """Raises ValueError if the felled trees cannot test what is in use.

    Felled trees are of one species or group. Of several equations, they test the one named beside them, or else
    the one that fits them best.
    """
    page, equations = scope.page(Felled), scope.page(Equations)
    if page.trees.is_blank or not (in_use := _in_use(scope)):
        return []
    density = shown(equations.wood_density)
    trees = [
        FelledTree(
            needed(page.trees, place, "dbh_cm"),
            row.height_m,
            row.wood_density or density,
            needed(page.trees, place, "dry_kg"),
        )
        for place, row in enumerate(page.trees.rows)
    ]
    confidence = confidence_of(equations.confidence_pct, scope)
    tests, reason = [], ""
    for text in in_use:
        try:
            tests.append(TestedEquation(text, judge_equation(trees, text, confidence)))
        except ValueError as error:
            reason = str(error)
    if not tests:
        raise ValueError(reason)
    with suppress(ValueError):
        stated = judge_equation(trees, page.borrowed.text, confidence).predicted_kg
        if same := [each for each in tests if np.allclose(each.test.predicted_kg, stated, rtol=1e-3)]:
            return same
    return [min(tests, key=lambda each: abs(each.test.total_difference_pct))]


def root_checks(scope: Scope) -> Iterator[Check]:
    page = scope.page(Equations)
    if (ratio := shown(page.root_ratio) or 0) > 1:
        message = (
            f"A root-to-shoot ratio of {page.root_ratio.text} puts more carbon below ground than above it, which few "
            f"forests do. It multiplies the trees' carbon by {display(1 + ratio, 2)}, so check its decimal point."
        )
        yield Check(
            Verdict.FAILED if ratio > _MOST_ROOTS else Verdict.WARNING, message, EVIDENCE, page.root_ratio.location
        )


def equation_checks(scope: Scope, stake_tc: float) -> Iterator[Check]:
    """`stake_tc` is what the live trees have gained to date."""
    page, method = scope.page(Felled), scope.page(Equations).method.value
    is_allometric = method not in (Method.BEF, Method.GIVEN, Method.VOLUME)
    is_local = method is Method.EQUATION and bool(page.local.value)
    is_required = scope.project.methodology.field_rules.needs_equation_test and is_allometric and not is_local
    where = page.trees.location
    try:
        tests = tested_equations(scope)
    except ValueError as error:
        message = f"The felled trees cannot test the biomass equation in use. {error}"
        yield Check(Verdict.FAILED if is_required else Verdict.WARNING, message, EVIDENCE, where)
        return
    for text, test in tests:
        found = (
            f"The equation {text} gives {display(test.total_difference_pct, 1)} % against the weight of the "
            "felled trees"
        )
        if test.passed:
            yield Check(Verdict.PASSED, f"{found}, and passes its test.", EVIDENCE, where)
        else:
            excess = test.total_difference_pct / 100
            why = "is biased upwards" if test.is_within_tolerance else f"may be out by ±{TOLERANCE_PCT} %"
            message = (
                f"{found}, and {why}. Use the local equation that “Felled trees” fits to them."
                f"{at_stake(stake_tc * max(excess, 0) / (1 + max(excess, 0)))}"
            )
            yield Check(Verdict.FAILED, message, EVIDENCE, where)
    if is_required and not tests:
        message = (
            "The standard requires a borrowed biomass equation to be tested. Enter weighed trees under “Felled trees”"
            + (", or show there that yours is local." if method is Method.EQUATION else ".")
        )
        yield Check(Verdict.FAILED, message, EVIDENCE, where)
