"""Solves the programme with HiGHS, names what makes one infeasible, and writes it as MPS."""

import re
import tempfile
from collections.abc import Callable, Sequence
from itertools import groupby
from pathlib import Path

import highspy
import numpy as np

from standbook.forest.growth.forest import Floats, Ints, some_of
from standbook.forest.scheduling.model import Model
from standbook.forest.scheduling.proof import Solution

_INFEASIBLE = (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kUnboundedOrInfeasible)
_TIME_LIMIT_S = 1800.0
# Above this many options the interior-point method is much the quicker, and a conflict is named by kind alone.
_LARGE = 20_000
_NOISE = 1e-11


class SchedulingError(ValueError):
    """No schedule was found. The message says why."""


class Programme:
    """Columns are the options' shares, then the totals that limits refer to.

    Rows are the stands, their zones, the totals' definitions and the limits. Unless it is to be read by people,
    it is scaled so that its coefficients are near 1, which makes it about ten times quicker to solve.
    """

    def __init__(self, model: Model, *, scaled: bool = True) -> None:
        self.model, forest = model, model.forest
        self._scaled = scaled
        self._options = len(forest.stand)
        stands = len(forest.stands)
        self._used = np.flatnonzero(model.weights.any(axis=0))
        sizes = model.sizes[self._used] / stands if scaled else np.ones(len(self._used))
        weights = model.weights[:, self._used] * sizes
        self._limit_sizes = np.abs(weights).max(axis=1, initial=0) if scaled else np.ones(len(weights))
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in (("output_flag", False), ("time_limit", _TIME_LIMIT_S)):
            self.highs.setOptionValue(option, value)
        if self._options > _LARGE:
            self.highs.setOptionValue("solver", "ipm")
        columns = self._options + len(self._used)
        self.highs.addVars(columns, np.zeros(columns), np.full(columns, np.inf))
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self._row_names: list[str] = []
        self._lower, self._upper = np.empty(0), np.empty(0)
        self._groups: list[tuple[str, int, Ints]] = []
        """The rows that can be in conflict, each set with its family and period."""
        self._add(forest.stand, np.arange(self._options), 1, np.ones(stands), 1, "area")
        for zone in model.zones:
            zoned = np.flatnonzero(zone.shares)
            options = np.flatnonzero(zone.allows & (zone.shares[forest.stand] > 0))
            rows = np.searchsorted(zoned, forest.stand[options])
            self._groups.append((zone.name, 0, self._add(rows, options, 1, zone.shares[zoned], np.inf, zone.name)))
        defined = np.hstack([(model.totals[:, self._used] / sizes).T, -np.eye(len(sizes))])
        self._add_dense(defined, 0, np.zeros(len(defined)), "total")
        limited = weights / self._limit_sizes[:, None]
        self._limit_rows = self._add_dense(limited, -np.inf, model.bounds / self._limit_sizes, "limit", self._options)
        self._groups += [
            (limit.family, limit.period, self._limit_rows[[place]]) for place, limit in enumerate(model.limits)
        ]

    def _add_dense(self, matrix: Floats, lower: float, upper: Floats, name: str, first_column: int = 0) -> Ints:
        rows, columns = np.nonzero(matrix)
        return self._add(rows, columns + first_column, matrix[rows, columns], lower, upper, name)

    def _add(
        self, rows: Ints, columns: Ints, values: Floats | int, lower: Floats | float, upper: Floats | float, name: str
    ) -> Ints:
        lows, highs = (np.array(each, dtype=np.float64) for each in np.broadcast_arrays(lower, upper))
        starts = np.searchsorted(rows, np.arange(len(lows))).astype(np.int32)
        first = len(self._lower)
        entries = np.array(np.broadcast_to(values, len(rows)), dtype=np.float64)
        status = self.highs.addRows(len(lows), lows, highs, len(rows), starts, columns.astype(np.int32), entries)
        if status == highspy.HighsStatus.kError:
            raise SchedulingError("The model has numbers too large to solve. Check the areas, yields and their units.")
        self._lower, self._upper = np.concatenate([self._lower, lows]), np.concatenate([self._upper, highs])
        self._row_names += [f"{name} {number + 1}" for number in range(len(lows))]
        return np.arange(first, len(self._lower))

    def _aim_at(self, values: Floats) -> float:
        size = (float(np.abs(values).mean()) if self._scaled else 0) or 1.0
        self.highs.changeColsCost(self._options, np.arange(self._options, dtype=np.int32), values / size)
        return size

    def _is_feasible(self) -> bool:
        self.highs.run()
        status = self.highs.getModelStatus()
        if status not in _INFEASIBLE and status != highspy.HighsModelStatus.kOptimal:
            raise SchedulingError(f"The solver stopped without a schedule: {self.highs.modelStatusToString(status)}.")
        return status not in _INFEASIBLE

    def solve(self, values: Floats) -> Solution:
        """`values` are by option, for its whole stand."""
        size = self._aim_at(values)
        if not self._is_feasible():
            raise SchedulingError(self._conflict())
        found = self.highs.getSolution()
        shares = np.array(found.col_value[: self._options])
        prices = np.array(found.row_dual)[self._limit_rows] * size / self._limit_sizes
        return Solution(np.where(shares > _NOISE, shares, 0), np.maximum(prices, 0))

    def _conflict(self) -> str:
        forest = self.model.forest
        for zone in self.model.zones:
            if len(lacking := np.flatnonzero((zone.shares > 0) & (np.bincount(forest.stand, zone.allows) == 0))):
                names = some_of(forest.stands[each].name for each in lacking)
                return f"No schedule is feasible. {zone.name}: no prescription of {names} is allowed there."
        self._aim_at(np.zeros(self._options))
        ordered = sorted(self._groups, key=lambda group: group[0])
        families = [list(members) for _, members in groupby(ordered, key=lambda group: group[0])]
        kept = [group for family in self._needed(families) for group in family]
        if self._options <= _LARGE:
            kept = [group for (group,) in self._needed([[group] for group in kept])]
        named = [
            family + (f" ({_periods(periods)})" if periods else "")
            for family, members in groupby(kept, key=lambda group: group[0])
            for periods in [[period for _, period, _ in members if period]]
        ]
        if len(named) == 1:
            return f"No schedule is feasible. The stands' prescriptions cannot meet this constraint: {named[0]}."
        return f"No schedule is feasible. These constraints conflict, so ease one of them: {'; '.join(named)}."

    def _needed(self, candidates: list[list[tuple[str, int, Ints]]]) -> list[list[tuple[str, int, Ints]]]:
        """Drops each in turn, and keeps those without which the rest could be met."""
        needed = []
        for groups in candidates:
            rows = [int(row) for _, _, some in groups for row in some]
            for row in rows:
                self.highs.changeRowBounds(row, -np.inf, np.inf)
            if rows and self._is_feasible():
                needed.append(groups)
                for row in rows:
                    self.highs.changeRowBounds(row, self._lower[row], self._upper[row])
        return needed

    def as_mps(self, values: Floats) -> bytes:
        forest, periods = self.model.forest, self.model.periods
        self._aim_at(values)
        totals = [*(f"{kind} {period + 1}" for kind in ("cut m3", "cleared ha") for period in range(periods)), "end tC"]
        columns = [
            f"x{number + 1} {forest.stands[stand].name[:40]} {forest.prescriptions[prescription][:60]}"
            for number, (stand, prescription) in enumerate(zip(forest.stand, forest.prescription, strict=True))
        ]
        rows = self._row_names[: len(self._row_names) - len(self.model.limits)] + [e.name for e in self.model.limits]
        _name(self.highs.passColName, columns + [totals[each] for each in self._used])
        _name(self.highs.passRowName, rows)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "harvest-schedule.mps")
            self.highs.writeModel(str(path))
            return path.read_bytes()


def _name(give: Callable[[int, str], object], names: Sequence[str]) -> None:
    for number, name in enumerate(names):
        give(number, re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_"))


def _periods(periods: list[int]) -> str:
    if len(periods) > 2 and periods == list(range(periods[0], periods[-1] + 1)):
        return f"periods {periods[0]}–{periods[-1]}"
    return f"period{'s' * (len(periods) > 1)} {', '.join(map(str, periods))}"
