"""An estimate in words, and as `standbook estimate --json` and the API give it."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from standbook.figures.numerals import display
from standbook.forest.defaults import EDITION
from standbook.forest.defaults.growth import source_of
from standbook.forest.defaults.zones import CONTINENTS
from standbook.forest.estimate.forecast import Estimate

CASES = ("middle", "low", "high")
LIMITS = (
    "This is a first estimate, and earns no credit: credits rest on measured trees. Four stands in five lie between "
    "the low and the high figure. Published stands probably do better than ordinary ones, and few are African. The "
    "land is taken to have no trees, and to gain none without the project. Emissions, leakage, soil and deductions "
    "for precision are left out."
)


def roughly(number: float | None) -> str:
    """Three figures are already more than is known."""
    return "–" if number is None else display(float(f"{number:.3g}"))


def title(found: Estimate) -> str:
    names = ", ".join(each.name for each in found.curves)
    return f"{names[0].upper()}{names[1:]} on {display(round(found.idea.area_ha, 2) or 0.001)} ha"


def headline(found: Estimate) -> list[tuple[str, str, list[str]]]:
    """Each result's label and unit, with its low, middle and high figure."""
    idea, money = found.idea, found.money
    last = idea.first_year + idea.years - 1
    rows: list[tuple[str, str, Sequence[float | None]]] = [
        (f"Standing at the end of {last}", "t CO₂e", found.standing[:, -1].tolist()),
        (f"Credits from {idea.first_year} to {last}", "t CO₂e", found.credits.sum(axis=1).tolist()),
    ]
    if money and money.npv:
        rows.append(("Net present value (NPV)", "in your currency", money.npv))
    if money:
        rows.append(("Break-even price", "per credit", money.break_even))
    return [(label, unit, [*map(roughly, (low, middle, high))]) for label, unit, (middle, low, high) in rows]


def assumptions(found: Estimate) -> list[tuple[str, str]]:
    idea, money = found.idea, found.money
    last_planted = idea.first_year + idea.planting_years - 1
    rows = {
        "Zone": ", ".join(filter(None, [found.zone.name, CONTINENTS.get(found.continent)])),
        "Growth": f"{source_of(found.curves)}." + " The species share the land equally." * (len(found.curves) > 1),
        "Planting": f"In equal parts from {idea.first_year} to {last_planted}."
        if idea.planting_years > 1
        else f"All in {idea.first_year}.",
        "Survival": f"A stand takes on {display(idea.survival_pct)} % of the land.",
        "Roots": f"{display(found.root_ratio.value)} of what is above ground ({found.root_ratio.source}).",
        "Harvest": f"At age {idea.harvest_age}, and then replanted. Credits stop at a rotation's mean stock."
        if idea.harvest_age
        else "None.",
        "Buffer": f"{display(idea.buffer_pct)} % of the tonnes is held back.",
    }
    if money:
        planting, upkeep, other = (
            display(each or 0) for each in (idea.planting_cost, idea.yearly_cost, idea.project_cost)
        )
        rows["Money"] = (
            f"Planting costs {planting} a hectare, upkeep {upkeep} a hectare each year, and the rest {other} a year. "
            f"At {display(idea.discount_pct)} % a year, that is {roughly(money.present_cost)} at the start. "
            + f"A credit sells for {display(idea.price or 0)}. " * (idea.price is not None)
            + "Timber is not counted."
        )
    return list(rows.items())


def _cases(values: Sequence[float | None] | None) -> dict[str, float | None] | None:
    return None if values is None else dict(zip(CASES, values, strict=True))


def summary(found: Estimate) -> dict[str, Any]:
    """Nothing is rounded. `stand` is the curve itself, before survival and harvest."""
    idea, money, average = found.idea, found.money, found.long_term_average
    stand = zip(*(each.tolist() for each in found.stand(idea.years)), strict=True)
    return asdict(idea) | {
        "zone": found.zone.name,
        "continent": found.continent,
        "defaults_edition": EDITION,
        "curves": [
            {key: getattr(each, key) for key in ("name", "level", "basis", "studies", "oldest_age")}
            for each in found.curves
        ],
        "cautions": found.cautions,
        "limits": LIMITS,
        "root_ratio": {"value": found.root_ratio.value, "source": found.root_ratio.source},
        "stand": [
            {"age": age, "above_tc_ha": middle, "low_tc_ha": low, "high_tc_ha": high}
            | {"beyond_data": age > found.oldest_age}
            for age, (middle, low, high) in enumerate(stand)
        ],
        "by_year": [
            {
                "year": idea.first_year + place,
                "planted_ha": float(found.planted_ha[place]),
                "standing_tco2e": _cases(found.standing[:, place].tolist()),
                "credits": _cases(found.credits[:, place].tolist()),
            }
            for place in range(idea.years)
        ],
        "standing_tco2e": _cases(found.standing[:, -1].tolist()),
        "credits": _cases(found.credits.sum(axis=1).tolist()),
        "long_term_average_tco2e": _cases(None if average is None else average.tolist()),
        "present_cost": money and money.present_cost,
        "npv": money and _cases(money.npv),
        "break_even_price": money and _cases(money.break_even),
    }


def year_rows(found: Estimate, most: int = 200) -> list[list[str]]:
    """The year, what stands and the credits to date, each low, middle and high. A star marks ages beyond the data."""
    years, to_date = found.idea.years, found.credits.cumsum(axis=1)
    step = next(each for each in (1, 2, 5, 10, 20) if years / each <= most)
    places = sorted({*range(step - 1, years, step), years - 1})
    return [
        [
            f"{found.idea.first_year + place}{'*' * (min(place + 1, found.last_age) > found.oldest_age)}",
            *(roughly(round(series[case, place])) for series in (found.standing, to_date) for case in (1, 0, 2)),
            roughly(round(found.credits[0, place])),
        ]
        for place in places
    ]
