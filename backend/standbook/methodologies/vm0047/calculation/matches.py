"""A cohort's matched plots, in the plan and in each period.

A task stores them, so that no page has to read a raster. Wherever the files themselves are trusted and not what is
stored, as at the command line and the registry, they are worked out again.
"""

import hashlib
import json
from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from standbook.forest.benchmark.index import IndexTable
from standbook.forest.benchmark.matching import Rules, match, with_replacements, with_values
from standbook.forest.benchmark.sets import MatchedSets
from standbook.forest.benchmark.sources import IndexSource, PlotDraw, Rasters
from standbook.forest.land.geometry import tract_of_each
from standbook.forest.land.tract import Tract
from standbook.methodologies.vm0047.pages.cohort_pages import Benchmark, Distance
from standbook.methodologies.vm0047.pages.cohorts import cohort_in, cohorts_of, has_joined, mapped_land_of
from standbook.methodologies.vm0047.pages.period import Monitored, joins_now
from standbook.monitoring import period_before, period_of, shown
from standbook.quantifying import STAND_IN, Progress, Scope, Task, filled, per_scope
from standbook.questions import InputError, Problem, Severity, entries_in


class _Work(NamedTuple):
    key: str
    do: Callable[[MatchedSets | None], MatchedSets]
    """It is given what is stored, if that has the same key."""


def plan_scope(scope: Scope) -> Scope:
    return Scope(scope.project, scope.members[-1:])


def _is_period(scope: Scope) -> bool:
    return len(scope.members) > 1


def _file(scope: Scope) -> str:
    return f"benchmark-{'.'.join(each.value for each in reversed(scope.members))}.json"


def _digest(*parts: object) -> str:
    def plain(part: Any) -> object:
        return (
            part.digest
            if isinstance(part, Tract)
            else [getattr(part, each.name) for each in fields(part)]
            if is_dataclass(part)
            else None
        )

    return hashlib.sha256(json.dumps(parts, default=plain).encode()).hexdigest()


@per_scope
def _design(scope: Scope) -> tuple[IndexSource, PlotDraw | None, Rules]:
    page, cohort = scope.sound(Benchmark), cohort_in(scope)
    if page.assumed.value:
        raise InputError([page.assumed.missing("A period needs matched controls, and not an assumed benchmark.")])
    source, year = page.imagery.source(scope), cohort.start_date.require().year
    rules = Rules(year, page.controls.require(), page.distance.value is Distance.EUCLIDEAN, page.radius_km.require())
    if not isinstance(source, Rasters):
        return source, None, rules
    if not (land := mapped_land_of(cohort, scope)):
        advice = (
            "Give the parcels as a GIS file under “Land”, and with several cohorts, their start dates under “Cohorts”."
        )
        raise InputError([page.imagery.given_as.missing(f"Rasters need the cohort's land. {advice}")])
    exclusions = tuple(each.source(scope) for each in page.exclusions)
    sizes = (page.side_m, page.project_plots, page.donors, page.radius_km, page.seed)
    return (
        source,
        PlotDraw(source, year, land, page.pool.source(scope), exclusions, *(each.require() for each in sizes)),
        rules,
    )


_match = lru_cache(maxsize=8)(match)


def _matching(scope: Scope) -> _Work:
    source, draw, rules = _design(scope)
    index = scope.project.field_data.stocking_index
    return _Work(_digest(source, draw, rules), lambda kept: _match(index(source, draw), rules, kept))


def _since_joining(scope: Scope) -> list[Scope]:
    earlier = period_before(scope)
    return [scope] if earlier is None or joins_now(scope) else [*_since_joining(earlier), scope]


def _invalid(scopes: list[Scope], table: IndexTable, own_land: list[Tract]) -> set[int]:
    found, land = set[int](), list(own_land)
    for scope in scopes:
        page = scope.page(Monitored)
        if not page.has_invalid.value:
            continue
        names = [] if page.invalid.is_blank else filled(page.invalid, "plot")
        places = table.places_of(names).tolist()
        if strange := [name for name, at in zip(names, places, strict=True) if at < 0 or table.is_project[at]]:
            raise ValueError(f"“{strange[0]}” is named as invalid, but is no control or donor.")
        found.update(places)
        for area in page.invalid_areas:
            if table.positions is None:
                raise ValueError("The table of the index has no positions, so name the invalid controls.")
            land += scope.project.field_data.layer(area.source(scope)).parcels()
    if land and table.positions is not None:
        found.update(np.flatnonzero(tract_of_each(land, table.positions) >= 0).tolist())
    return found


def _updating(scope: Scope) -> _Work:
    source, draw, rules = _design(plan_scope(scope))
    scopes, last_year = _since_joining(scope), period_of(scope).end.require().year
    before = matched(scopes[-2] if scopes[1:] else plan_scope(scope))
    pages = [each.sound(Monitored) for each in scopes]
    sources = [page.imagery.source(scope) if page.has_imagery.require() else None for page in pages]
    invalid = [
        ([each.source(scope) for each in page.invalid_areas], shown(page.invalid))
        if page.has_invalid.require()
        else None
        for page in pages
    ]
    others = (each for each in cohorts_of(scope) if each is not cohort_in(scope) and has_joined(each, scope))
    own_land = [parcel for each in others for parcel in mapped_land_of(each, scope)]

    def do(kept: MatchedSets | None) -> MatchedSets:
        index = scope.project.field_data.stocking_index
        first, *later = (each and index(each, draw) for each in sources)
        planned = index(source, draw)
        sets = with_replacements(before, planned, rules, _invalid(scopes, planned, own_land), kept)
        # The index that is monitored may be another than the one matched on, and then comes with its own start year.
        earliest = [first] if first and rules.start_year in first.values else [planned, first]
        return with_values(sets, [each for each in (*earliest, *later) if each], last_year)

    return _Work(_digest(before.key, before.digest, sources, invalid, own_land, last_year), do)


@lru_cache(maxsize=64)
def _read(content: bytes) -> MatchedSets:
    return MatchedSets.from_bytes(content)


def _stored(scope: Scope) -> MatchedSets | None:
    name = _file(scope)
    try:
        return _read(scope.project.field_data.content(name, scope.project.stored.files[name]))
    except (KeyError, ValueError):
        return None


def is_withheld(scope: Scope) -> bool:
    """A public copy of the project has the stored matches, but not the files that they came from."""
    imagery = plan_scope(scope).page(Benchmark).imagery
    return any(each.value == STAND_IN and not each.hidden for each in entries_in(imagery))


def _due(scope: Scope, stored: MatchedSets | None) -> Problem:
    page = scope.page(Monitored if _is_period(scope) else Benchmark)
    what = (
        "The benchmark has not been worked out for this period"
        if _is_period(scope)
        else "The controls have not been matched"
    )
    message = f"{what}{' with the present answers and files' * bool(stored)}."
    return Problem(page.location, message, Severity.MISSING)


def _done(scope: Scope, work: _Work, kept: MatchedSets | None) -> MatchedSets:
    try:
        return replace(work.do(kept), key=work.key)
    except InputError:
        raise
    except ValueError as error:
        page = scope.page(Monitored if _is_period(scope) else Benchmark)
        raise InputError([Problem(page.location, str(error))]) from None


def _work(scope: Scope) -> _Work:
    return _updating(scope) if _is_period(scope) else _matching(scope)


@per_scope
def matched(scope: Scope) -> MatchedSets:
    """`scope` is a cohort's, in the plan or in a period."""
    stored = _stored(scope)
    if stored and is_withheld(scope):
        return stored
    work = _work(scope)
    current = stored if stored and stored.key == work.key else None
    if not scope.project.field_data.trusts_stored:
        return _done(scope, work, current)
    if current is None:
        raise InputError([_due(scope, stored)])
    return current


def _why_due(scope: Scope) -> str:
    stored = _stored(scope)
    if (stored and is_withheld(scope)) or _work(scope).key == (stored and stored.key):
        return ""
    return _due(scope, stored).message


def _perform(scope: Scope, progress: Progress) -> bytes:
    progress(10, "Reading the index" if _is_period(scope) else "Reading the index, and matching")
    return _done(scope, _work(scope), None).to_bytes()


def _applies(scope: Scope) -> bool:
    cohort = cohort_in(scope)
    is_matched = not (cohort.is_census or plan_scope(scope).page(Benchmark).assumed.value)
    return is_matched and (not _is_period(scope) or has_joined(cohort, scope))


def _fixed(scope: Scope) -> str:
    """With the area, since neither the plots nor the opening stock stand for land that is added later."""
    return _digest(matched(scope).digest, round(cohort_in(scope).area_ha.require(), 2))


UPDATE = Task("Work out the benchmark", _file, _applies, _why_due, _perform, lambda content: content)
MATCH = replace(UPDATE, action="Match the controls", fixes=_fixed, seed="seed")
