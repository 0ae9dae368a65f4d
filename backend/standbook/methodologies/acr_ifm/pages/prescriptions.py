"""The prescriptions that the growth page gives, as FVS runs or as rules for yield tables."""

from typing import NamedTuple

from standbook.forest.growth.fvs import FvsOutput
from standbook.forest.growth.yields import Silviculture, Thinning
from standbook.forest.inventory.codes import key_of
from standbook.methodologies.acr_ifm.pages.growth import Growth, Source, Use
from standbook.quantifying import Scope, needed
from standbook.questions import InputError, Problem


class Run(NamedTuple):
    place: int
    stand: str
    prescription: str
    sampling_weight: float | None


def runs_of(scope: Scope) -> tuple[FvsOutput, list[Run]]:
    """Those that are not left out, under the names that they are given."""
    section = scope.sound(Growth).fvs
    output = section.output(scope)
    label = section.label.require()
    rules, used = section.runs.rows, set[int]()
    found: dict[tuple[str, str], Run] = {}
    spellings: dict[str, str] = {}
    listed = output.runs.select("case_id", "stand", label.value, "sampling_weight").rows()
    for place, (case, stand, name, weight) in enumerate(listed):
        labels = (key_of(name or ""), key_of(case or ""))
        ids = (key_of(stand), key_of(stand).lstrip("0"))
        matching = [
            number
            for number, rule in enumerate(rules)
            if (rule.run or rule.of_stand)
            and (not rule.run or key_of(rule.run) in labels)
            and (not rule.of_stand or key_of(rule.of_stand) in ids)
        ]
        used.update(matching)
        if any(rules[number].use is Use.LEAVE_OUT for number in matching):
            continue
        for number in matching:
            stand = rules[number].stand or stand
            name = rules[number].prescription or name
        if not name:
            raise InputError([section.label.error(f"A run of {stand} has no {label.label}. Choose another label.")])
        stand = spellings.setdefault(f"s {key_of(stand)}", stand)
        name = spellings.setdefault(f"p {key_of(name)}", name)
        if (stand, name) in found:
            message = (
                f"{stand} has two runs called {name}. Choose another label, or rename or leave out one by its CaseID."
            )
            raise InputError([section.label.error(message)])
        found[stand, name] = Run(place, stand, name, weight)
    if unused := sorted(set(range(len(rules))) - used):
        raise InputError([Problem(section.runs.cell(unused[0], "run"), "This row matches no run.")])
    if not found:
        raise InputError([section.runs.error("Every run is left out.")])
    return output, list(found.values())


def silviculture_of(scope: Scope) -> Silviculture:
    page = scope.sound(Growth)
    section = page.yields
    period = page.period_years.require()
    table = section.thinnings
    thinnings = tuple(
        Thinning(needed(table, number, "age"), needed(table, number, "share_pct") / 100, row.every_years or 0)
        for number, row in enumerate(table.rows)
    )
    first = section.shortest_rotation.require()
    last = section.longest_rotation.require()
    return Silviculture(
        period,
        section.horizon.value or 0,
        tuple(range(first, last + 1, section.rotation_step.value or period)),
        thinnings,
        section.longest_delay.value or 0,
        section.recovery_pct.require() / 100 if thinnings else 0,
    )


def prescription_names(scope: Scope) -> list[str]:
    if scope.page(Growth).source.value is Source.FVS:
        return list(dict.fromkeys(each.prescription for each in runs_of(scope)[1]))
    return [each.name for each in silviculture_of(scope).prescriptions]
