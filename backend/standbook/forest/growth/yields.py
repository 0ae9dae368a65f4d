"""Prescriptions made from yield tables.

A stand holds a share of its table's yield, which a thinning lowers and which then recovers. A clear-cut starts it
again at age 0. Cuts fall at the end of a period.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from standbook.forest.growth.forest import YEARS_BEFORE, Cuts, Floats, Forest, GrowthError, Ints, Pools, Stand

NO_CUT = "No cut"
MAX_OPTIONS = 500_000

# Rotations are followed past the horizon until a dollar is worth less than this.
_NEGLIGIBLE = 1e-9
_NEVER = 10**6


class YieldTable(NamedTuple):
    """For one hectare, from age 0. The last row holds for every greater age."""

    name: str
    ages: tuple[int, ...]
    volume_m3: tuple[float, ...]
    sawlog_m3: tuple[float, ...]
    live_t: tuple[float, ...]
    dead_t: tuple[float, ...]


class Thinning(NamedTuple):
    age: int
    share: float
    every_years: int = 0
    """If given, it is repeated for ever and the stand is never cleared."""


class Prescription(NamedTuple):
    rotation: int = _NEVER
    delay: int = 0
    thinning: Thinning | None = None

    @property
    def name(self) -> str:
        parts = []
        if thinning := self.thinning:
            timing = f"every {thinning.every_years} years from" if thinning.every_years else "at"
            parts.append(f"thin {thinning.share * 100:g} % {timing} {thinning.age}")
        if self.rotation != _NEVER:
            parts.append(f"clear at {self.rotation}" + (f" (first {self.delay} years late)" if self.delay else ""))
        return ", ".join(parts).capitalize() or NO_CUT


@dataclass(frozen=True)
class Silviculture:
    period_years: int
    horizon: int
    rotations: tuple[int, ...]
    thinnings: tuple[Thinning, ...] = ()
    longest_delay: int = 0
    """Years by which the first clear-cut may be put off, so that mature stands need not all be cut at once."""
    recovery: float = 0
    """The share of the table's yield that a thinned stand regains in a year."""

    @property
    def prescriptions(self) -> list[Prescription]:
        before_clearing = [None, *(each for each in self.thinnings if not each.every_years)]
        listed = [
            Prescription(),
            *(Prescription(thinning=each) for each in self.thinnings),
            *(
                Prescription(rotation, delay, thinning)
                for rotation in self.rotations
                for thinning in before_clearing
                if thinning is None or thinning.age <= rotation - self.period_years
                for delay in range(0, self.longest_delay + 1, self.period_years)
            ),
        ]
        return list({each.name: each for each in listed}.values())


class Planted(NamedTuple):
    stand: Stand
    table: int
    age: int


def grow(planted: tuple[Planted, ...], tables: tuple[YieldTable, ...], rules: Silviculture, rate: float) -> Forest:
    prescriptions, step = rules.prescriptions, rules.period_years
    if len(planted) * len(prescriptions) > MAX_OPTIONS:
        raise GrowthError(
            f"{len(planted):,} stands × {len(prescriptions):,} prescriptions are more than {MAX_OPTIONS:,}. "
            "Merge like stands, or try fewer rotations."
        )
    stand, prescription = np.divmod(np.arange(len(planted) * len(prescriptions)), len(prescriptions))
    by_age = _ByAge(tables)
    table, age = (np.array([getattr(each, name) for each in planted]) for name in ("table", "age"))
    stands = _Stands(age[stand], prescription, prescriptions, rules)
    rows = table[stand]
    years = np.arange(0, rules.horizon + 1, step)
    live, dead = np.empty((2, len(years), len(stand)))
    found = []
    last_year = max(rules.horizon, int(-np.log(_NEGLIGIBLE) / np.log1p(rate)))
    for place, year in enumerate(range(0, last_year + 1, step)):
        if year:
            cut, ages, taken, intensity = stands.advance()
            at = by_age.places(rows[cut], ages)
            found.append((cut, np.full(len(cut), year), taken * by_age.volume[at], by_age.sawlog_share[at], intensity))
        if place < len(years):
            at = by_age.places(rows, stands.age)
            live[place] = by_age.live[at] * stands.stocking
            dead[place] = by_age.dead[at]
    option, year_of, volume, sawlog, intensity = map(np.concatenate, zip(*found, strict=True))
    discount = ((1 + rate) ** -np.arange(last_year + 1.0))[year_of]
    cuts = Cuts(option, year_of, year_of - step, year_of, volume, sawlog, None, intensity, intensity == 1, discount)
    earlier = age[:, None] - np.arange(1, YEARS_BEFORE + 1)
    at = by_age.places(table[:, None], np.maximum(earlier, 0))
    before = Pools(*(np.where(earlier < 0, np.nan, pool[at]) for pool in (by_age.live, by_age.dead)))
    names = tuple(each.name for each in prescriptions)
    listed = tuple(each.stand for each in planted)
    return Forest(listed, names, stand, prescription, years, Pools(live.T, dead.T), before, cuts, rate)


class _ByAge:
    """Every table at every whole age, end to end."""

    def __init__(self, tables: tuple[YieldTable, ...]) -> None:
        self._oldest = max(each.ages[-1] for each in tables)
        ages = np.arange(self._oldest + 1)
        self.volume, sawlog, self.live, self.dead = (
            np.concatenate([np.interp(ages, each.ages, getattr(each, name)) for each in tables])
            for name in ("volume_m3", "sawlog_m3", "live_t", "dead_t")
        )
        self.sawlog_share = np.divide(sawlog, self.volume, out=np.zeros_like(sawlog), where=self.volume > 0)

    def places(self, tables: Ints, ages: Ints) -> Ints:
        return tables * (self._oldest + 1) + np.minimum(ages, self._oldest)


class _Stands:
    """The state of every option, period by period."""

    def __init__(self, age: Ints, chosen: Ints, prescriptions: list[Prescription], rules: Silviculture) -> None:
        self._step = rules.period_years
        self._recovery = rules.recovery * rules.period_years
        self.age, self.stocking = age.copy(), np.ones(len(age))
        thinnings = [each.thinning or Thinning(_NEVER, 0) for each in prescriptions]
        self._rotation, delay = np.array([(each.rotation, each.delay) for each in prescriptions]).T[:, chosen]
        self._thin_age, self._every = np.array([(each.age, each.every_years) for each in thinnings]).T[:, chosen]
        self._thin_share = np.array([each.share for each in thinnings])[chosen]
        self._clear_at = np.maximum(self._rotation, age + self._step) + delay
        # A stand that is already past the age of a single thinning goes without it in this rotation.
        self._thin_at = np.where((age >= self._thin_age) & (self._every == 0), _NEVER, self._thin_age)

    def advance(self) -> tuple[Ints, Ints, Floats, Floats]:
        """The options cut at the period's end, with their ages, and the shares taken of the table and of the stand."""
        self.age += self._step
        np.minimum(self.stocking + self._recovery, 1, out=self.stocking)
        cut = np.flatnonzero(self.age >= np.minimum(self._clear_at, self._thin_at))
        ages = self.age[cut]
        is_cleared = ages >= self._clear_at[cut]
        intensity = np.where(is_cleared, 1.0, self._thin_share[cut])
        taken = self.stocking[cut] * intensity
        cleared, thinned = cut[is_cleared], cut[~is_cleared]
        self.stocking[cut] -= taken
        self._thin_at[thinned] = np.where(self._every[thinned], self.age[thinned] + self._every[thinned], _NEVER)
        self.age[cleared], self.stocking[cleared] = 0, 1
        self._clear_at[cleared], self._thin_at[cleared] = self._rotation[cleared], self._thin_age[cleared]
        return cut, ages, taken, intensity
