"""Fits the growth curves, and tests them by leaving out whole studies.

    python -m fitting.growth_curves FOLDER [--write FILE]

FOLDER holds plantations.csv (study, zone, species, age, above_tc_ha) and regrowth.csv (study, latitude, temperature_c,
rainfall_mm, age, above_tc_ha). docs/defaults.md has the method.
"""

import argparse
import csv
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from standbook.forest.defaults.growth import REFERENCE_AGE, SPREAD_AGES, Fit, Series, curve_from, groups, shape, terms
from standbook.forest.defaults.names import Taxon, taxon_in
from standbook.forest.defaults.zones import ZONES, Zone, zone_named

CREDIT = (
    "Standbook's own fits, and not the papers'. The data are from Bukoski et al. 2022 (CC0) and Cook-Patton et al. "
    "2020 (CC BY 4.0)."
)
FOLDS = 10
_BROAD = {each for zone in ZONES.values() for each in (zone.domain, zone.moisture)}
# A group's effect is drawn towards 0 as if this many more studies had shown none.
_PRIOR_BROAD, _PRIOR_NARROW = 1.0, 3.0
# Beyond this error in the logarithm a stand pulls no harder, which makes the fit nearly one of medians.
_HUBER = 0.4
_LEAST_TC_HA = 0.1


class Record(NamedTuple):
    study: str
    zone: Zone
    taxon: Taxon
    age: float
    carbon: float


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def plantations(folder: Path) -> list[Record]:
    return [
        Record(row["study"], zone_named(row["zone"]), taxon_in(row["species"]), *_stand(row))
        for row in _rows(folder / "plantations.csv")
    ]


def regrowth(folder: Path) -> list[Record]:
    rows = _rows(folder / "regrowth.csv")
    return [Record(row["study"], zone, Taxon(), *_stand(row)) for row in rows if (zone := _zone_by_climate(row))]


def _stand(row: dict[str, str]) -> tuple[float, float]:
    return float(row["age"]), max(float(row["above_tc_ha"]), _LEAST_TC_HA)


def _zone_by_climate(row: dict[str, str]) -> Zone | None:
    """These data name no zone, so this rough rule gives one. A tropical site with no rainfall is left out."""
    latitude = abs(float(row["latitude"]))
    warmth, rain = (float(row[each]) if row[each] else np.nan for each in ("temperature_c", "rainfall_mm"))
    rules = (
        (latitude < 23.5 and warmth < 19, "tropical mountain system"),
        (latitude < 23.5 and rain >= 2000, "tropical rainforest"),
        (latitude < 23.5 and rain >= 1200, "tropical moist deciduous forest"),
        (latitude < 23.5 and rain < 1200, "tropical dry forest"),
        (latitude < 23.5, ""),
        (latitude >= 60 or warmth <= 2, "boreal coniferous forest"),
        (latitude < 35 and warmth < 10, "subtropical mountain system"),
        ((latitude < 35 or warmth >= 13) and rain < 800, "subtropical dry forest"),
        (latitude < 35 or warmth >= 14, "subtropical humid forest"),
        (rain < 450, "temperate steppe"),
        (rain >= 1500, "temperate oceanic forest"),
        (True, "temperate continental forest"),
    )
    name = next(name for applies, name in rules if applies)
    return zone_named(name) if name else None


def weights(records: list[Record]) -> Series:
    """Each study weighs the same."""
    sizes = Counter(each.study for each in records)
    return np.array([1 / sizes[each.study] for each in records])


def _design(named: list[list[str]]) -> tuple[list[str], Series]:
    names = sorted({name for each in named for name in each})
    places = {name: place for place, name in enumerate(names)}
    matrix = np.zeros((len(named), len(names)))
    for row, each in enumerate(named):
        matrix[row, [places[name] for name in each]] = 1
    return names, matrix


def fit(records: list[Record]) -> Fit:
    """Penalised Gauss–Newton on the logarithms. The range is left at nothing."""
    of_level, of_rate = zip(*(terms(each.zone, each.taxon) for each in records), strict=True)
    (level_names, levels), (rate_names, rates) = _design([*of_level]), _design([*of_rate])
    names, split = [*level_names, *rate_names], len(level_names)
    prior = np.array([1e-6 if each == "all" else _PRIOR_BROAD if each in _BROAD else _PRIOR_NARROW for each in names])
    ages, observed = np.array([each.age for each in records]), np.log([each.carbon for each in records])
    effects, weight = np.zeros(len(names)), weights(records)
    effects[level_names.index("all")], effects[split + rate_names.index("all")] = 3.5, -2.5
    for _ in range(40):
        rate = np.exp(rates @ effects[split:])
        errors = observed - levels @ effects[:split] - np.log(shape(ages, rate))
        slope = 2 * rate * (ages / np.expm1(rate * ages) - REFERENCE_AGE / np.expm1(rate * REFERENCE_AGE))
        jacobian = np.hstack([levels, rates * slope[:, None]])
        weighted = jacobian.T * weight * _HUBER / np.maximum(np.abs(errors), _HUBER)
        step = np.linalg.solve(weighted @ jacobian + np.diag(prior), weighted @ errors - prior * effects)
        effects += step
        if np.abs(step).max() < 1e-4:
            break
    members = defaultdict(list)
    for record in records:
        for group in groups(record.zone, record.taxon.genus):
            members[group].append(record)
    rounded = effects.round(3).tolist()
    return {
        "level": dict(zip(level_names, rounded[:split], strict=True)),
        "rate": dict(zip(rate_names, rounded[split:], strict=True)),
        "studies": {
            group: [len({each.study for each in found}), int(max(each.age for each in found))]
            for group, found in sorted(members.items())
        },
        "spread": {level: [[1, 1], [1, 1]] for level in ("genus", "zone")},
    }


def _folds(records: list[Record]) -> Iterator[tuple[list[Record], list[Record]]]:
    studies = np.random.default_rng(0).permutation(sorted({each.study for each in records})).tolist()
    for fold in range(FOLDS):
        out = set(studies[fold::FOLDS])
        yield [each for each in records if each.study not in out], [each for each in records if each.study in out]


def quantile(values: Series, weight: Series, share: float) -> float:
    return float(np.quantile(values, share, weights=weight, method="inverted_cdf"))


def _ratio(fitted: Fit, record: Record, taxon: Taxon) -> float:
    curve = curve_from(fitted, record.zone, "", taxon)
    return record.carbon / float(curve.at_reference_age * shape(record.age, curve.rate))


def fit_with_range(records: list[Record]) -> Fit:
    """The range is that of the studies that each fit did not see, with their species named and without."""
    tested = [(fitted, each) for kept, out in _folds(records) for fitted in [fit(kept)] for each in out]
    weight, ages = weights([each for _, each in tested]), np.array([each.age for _, each in tested])
    is_young = ages < np.mean(SPREAD_AGES)
    by_level = {
        "genus": np.array([_ratio(fitted, each, each.taxon) for fitted, each in tested]),
        "zone": np.array([_ratio(fitted, each, Taxon()) for fitted, each in tested]),
    }
    spread = {
        level: [
            [round(quantile(ratios[band], weight[band], share), 3) for band in (is_young, ~is_young)]
            for share in (0.1, 0.9)
        ]
        for level, ratios in by_level.items()
    }
    return fit(records) | {"spread": spread}


def cross_validate(records: list[Record]) -> dict[str, float]:
    """Both the curve and its range are made without the studies that test them."""
    tested, factors, is_inside = [], [], []
    for kept, out in _folds(records):
        fitted = fit_with_range(kept)
        for record in out:
            middle, low, high = curve_from(fitted, record.zone, "", record.taxon).at(record.age)
            factors.append(max(record.carbon / middle, middle / record.carbon))
            is_inside.append(low <= record.carbon <= high)
        tested += out
    weight = weights(tested)
    return {
        "studies": round(weight.sum()),
        "typical factor": round(quantile(np.array(factors), weight, 0.5), 2),
        "% in the range": round(100 * float(np.average(is_inside, weights=weight)), 1),
        "typical factor, each stand alike": round(float(np.median(factors)), 2),
        "% in the range, each stand alike": round(100 * float(np.mean(is_inside)), 1),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--write", type=Path, help="Write the parameters here, in place of testing the method.")
    given = parser.parse_args()
    data = {"plantations": plantations(given.folder), "regrowth": regrowth(given.folder)}
    if given.write:
        fitted = {name: fit_with_range(records) for name, records in data.items()}
        given.write.write_text(json.dumps({"credit": CREDIT} | fitted, separators=(",", ":")) + "\n", "utf-8")
    else:
        for name, records in data.items():
            print(name, cross_validate(records))


if __name__ == "__main__":
    main()
