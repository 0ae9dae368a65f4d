"""The stands and their options, from FVS output or from yield tables."""

from functools import lru_cache

from standbook.forest.growth import fvs, yields
from standbook.forest.growth.forest import Forest, GrowthError, Stand, some_of
from standbook.forest.growth.fvs import Assigned, FvsReading
from standbook.forest.growth.yields import Planted, YieldTable
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.growth import CarbonFrom, Fvs, Growth, Source
from standbook.methodologies.acr_ifm.pages.prescriptions import Run, prescription_names, runs_of, silviculture_of
from standbook.methodologies.acr_ifm.pages.products import WoodProducts
from standbook.methodologies.acr_ifm.pages.stands import Stands
from standbook.methodologies.acr_ifm.pages.strata import Strata, strata_names
from standbook.methodologies.acr_ifm.standard import CARBON_FRACTION, CREDITING_YEARS, DISCOUNT_PCT
from standbook.quantifying import AREA, CARBON_PER_AREA, VOLUME_PER_AREA, Names, Scope, filled, needed
from standbook.questions import InputError, Problem

_RATE = DISCOUNT_PCT / 100

# A wizard page is drawn at every keystroke, and a large forest takes a second to grow.
_grown = lru_cache(maxsize=2)(yields.grow)
_from_output = lru_cache(maxsize=2)(fvs.forest_of)


def forest_of(scope: Scope, *, for_prices: bool = False) -> Forest:
    """Prices are by volume, so for them an output that has none must have it worked out from its carbon."""
    page = scope.sound(Growth)
    try:
        forest = _from_fvs(scope, page.fvs, for_prices) if page.source.require() is Source.FVS else _from_yields(scope)
    except fvs.NoSawlogsError as error:
        raise InputError([scope.page(Strata).strata.missing(str(error))]) from None
    except fvs.StartYearError as error:
        raise InputError([page.fvs.start_year.error(str(error))]) from None
    except GrowthError as error:
        raise InputError([(page.yields.tables if page.fvs.file.hidden else page.fvs.file).error(str(error))]) from None
    if forest.horizon < CREDITING_YEARS:
        message = (
            f"The shortest run ends {forest.horizon} years after the start. Every run must cover {CREDITING_YEARS}."
        )
        raise InputError([page.fvs.file.error(message)])
    return forest


def _stand(scope: Scope, strata: Names, row: int | None, name: str, area: float) -> Stand:
    page = scope.page(Stands)
    table = scope.page(Strata).strata
    if row is None and len(strata.names) > 1:
        raise InputError([page.stands.missing(f"List {name}, to give its stratum.")])
    stratum = 0 if row is None else strata.place_of(page.stands, row, "stratum")
    zones = (0 if row is None else page.stands.cells(each)[row] or 0 for each in ("no_cut_pct", "limited_pct"))
    softwood = needed(table, stratum, "softwood_pct") / 100
    return Stand(name, area * AREA.factor(page), stratum, softwood, *(each / 100 for each in zones))


def _tc_per_m3(scope: Scope, stand: Stand) -> float:
    page = scope.sound(WoodProducts)
    shares = {"softwood": stand.softwood_share, "hardwood": 1 - stand.softwood_share}
    return CARBON_FRACTION * sum(share * page.density(wood).require() for wood, share in shares.items() if share)


def _fvs_stands(scope: Scope, runs: list[Run]) -> tuple[Stand, ...]:
    page, strata = scope.sound(Stands), strata_names(scope)
    table = page.stands
    weights = {each.stand: each.sampling_weight for each in runs}
    known = Names(list(weights), "stands of the output")
    rows: dict[str, int] = {}
    for row in range(len(table.rows)):
        if rows.setdefault(known.names[known.place_of(table, row, "stand")], row) != row:
            raise InputError([Problem(table.cell(row, "stand"), "This is listed twice.")])
    if not page.areas_from_output.value:
        table.require()
        return tuple(_stand(scope, strata, row, name, needed(table, row, "area")) for name, row in rows.items())
    if lacking := [name for name, weight in weights.items() if not weight]:
        raise InputError([page.areas_from_output.error(f"The output has no SamplingWt for {some_of(lacking)}.")])
    if differing := [each.stand for each in runs if each.sampling_weight != weights[each.stand]]:
        raise InputError([page.areas_from_output.error(f"The runs of {some_of(differing)} differ in SamplingWt.")])
    return tuple(_stand(scope, strata, rows.get(name), name, weight or 0) for name, weight in weights.items())


def start_year(scope: Scope) -> int:
    return scope.page(Growth).fvs.start_year.value or scope.sound(Description).start_date.require().year


def _from_fvs(scope: Scope, section: Fvs, for_prices: bool) -> Forest:
    output, runs = runs_of(scope)
    stands = _fvs_stands(scope, runs)
    places = {each.name: place for place, each in enumerate(stands)}
    prescriptions = {name: place for place, name in enumerate(prescription_names(scope))}
    assigned = tuple(
        Assigned(each.place, places[each.stand], prescriptions[each.prescription])
        for each in runs
        if each.stand in places
    )
    cuts = output.rows.filter(output.rows["removed"] > 0)
    sawlogs = scope.page(Strata).strata.cells("sawlog_pct")
    reading = FvsReading(
        start_year(scope),
        section.unit.require().to_tc_ha,
        section.harvest_from.require().value,
        section.clearing_pct.require() / 100,
        tuple(None if sawlogs[each.stratum] is None else sawlogs[each.stratum] / 100 for each in stands),
        tuple(_tc_per_m3(scope, each) for each in stands) if for_prices and cuts["cut_m3"].null_count() else (),
    )
    return _from_output(output, assigned, stands, tuple(prescriptions), reading, _RATE)


def _yield_tables(scope: Scope) -> list[YieldTable]:
    """Where live carbon comes from a ratio, `live_t` still has to be multiplied by the stand's carbon in a m³."""
    section = scope.page(Growth).yields
    table = section.tables
    by_ratio = section.carbon_from.value is CarbonFrom.RATIO
    volume = VOLUME_PER_AREA.factor(section)
    carbon = CARBON_PER_AREA.factor(section)
    has_dead = scope.page(Strata).dead_wood.require()
    rows: dict[str, list[tuple[float, ...]]] = {}
    for number, name in enumerate(filled(table, "table")):
        age, standing, sawlog = (needed(table, number, each) for each in ("age", "volume", "sawlog"))
        live = standing * volume * section.ratio.require() if by_ratio else needed(table, number, "live") * carbon
        dead = needed(table, number, "dead", "Dead wood is counted, so this is needed.") * carbon if has_dead else 0
        rows.setdefault(name, []).append((age, standing * volume, sawlog * volume, live, dead))
    return [YieldTable(name, *zip(*each, strict=True)) for name, each in rows.items()]


def _from_yields(scope: Scope) -> Forest:
    section = scope.page(Growth).yields
    rules = silviculture_of(scope)
    tables = _yield_tables(scope)
    listed = scope.sound(Stands).stands
    strata = strata_names(scope)
    names = Names([each.name for each in tables], "yield tables")
    used = dict[tuple[int, float], int]()
    planted = []
    for row, name in enumerate(filled(listed, "stand")):
        stand = _stand(scope, strata, row, name, needed(listed, row, "area"))
        table = names.place_of(listed, row, "table")
        if tables[table].ages[-1] < rules.rotations[-1]:
            message = f"The table {tables[table].name} ends at age {tables[table].ages[-1]}."
            raise InputError([section.longest_rotation.error(message)])
        scale = _tc_per_m3(scope, stand) if section.carbon_from.value is CarbonFrom.RATIO else 1
        planted.append(Planted(stand, used.setdefault((table, scale), len(used)), needed(listed, row, "age")))
    scaled = (
        tables[table]._replace(live_t=tuple(each * scale for each in tables[table].live_t)) for table, scale in used
    )
    return _grown(tuple(planted), tuple(scaled), rules, _RATE)
