"""Project plots with their matched controls, and the form in which they are stored."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from pydantic import ConfigDict, TypeAdapter, ValidationError

from standbook.forest.benchmark.index import LEAST_SETS, BenchmarkError, Floats

MOST_SDM = 0.25


def standardised_difference(plots: Floats, controls: Floats, weights: Floats) -> float:
    """Equation A2. The weights add up to 1. Groups that do not vary are either alike, or as unlike as can be."""
    mean, spare = weights @ controls, 1 - weights @ weights
    of_controls = weights @ (controls - mean) ** 2 / spare if spare > 1e-12 else 0
    spread, apart = np.sqrt(((plots.var(ddof=1) if len(plots) > 1 else 0) + of_controls) / 2), abs(plots.mean() - mean)
    return float(apart / spread) if spread > 1e-12 * abs(mean) else 0.0 if apart <= 1e-12 * abs(mean) else 999.0


@dataclass(frozen=True, eq=False)
class MatchedSets:
    """Each list has a row for each set: its project plot, and then its controls."""

    __pydantic_config__ = ConfigDict(allow_inf_nan=False)

    start_year: int
    names: list[list[str]]
    distances: list[list[float]]
    """Of the controls alone."""
    covariates: dict[int, list[list[float]]]
    """The index in the years that were matched on."""
    values: dict[int, list[list[float | None]]]
    """The index from the start year on."""
    positions: list[list[tuple[float, float]]] | None
    """Longitude and latitude."""
    donors: int
    sdm_before: dict[int, float]
    """Against all of the donors."""
    replaced: list[tuple[str, str]] = field(default_factory=list)
    """Each control that has become invalid since the start, with its project plot."""
    notices: list[str] = field(default_factory=list)
    key: str = ""
    """A digest of all that it was worked out from."""

    @property
    def total_distance(self) -> float:
        return float(np.sum(self.distances))

    @cached_property
    def weights(self) -> Floats:
        distances = np.array(self.distances)
        nearness = np.exp(distances.min(axis=1, keepdims=True) - distances)
        return np.asarray(nearness / nearness.sum(axis=1, keepdims=True))

    @cached_property
    def sdm(self) -> dict[int, float]:
        by_year = {year: np.array(each) for year, each in self.covariates.items()}
        weights = self.weights.ravel() / len(self.names)
        return {
            year: standardised_difference(each[:, 0], each[:, 1:].ravel(), weights) for year, each in by_year.items()
        }

    @cached_property
    def complete(self) -> dict[int, list[int]]:
        """By year, the sets in which every plot was seen."""
        return {
            year: [at for at, row in enumerate(rows) if None not in row] for year, rows in sorted(self.values.items())
        }

    @property
    def usable_years(self) -> list[int]:
        """With too few project plots the rules fail anyway, and a year then needs only one set."""
        least = LEAST_SETS if len(self.names) >= LEAST_SETS else 1
        return [year for year, sets in self.complete.items() if len(sets) >= least]

    @property
    def digest(self) -> str:
        """Of the plots, their controls and their weights."""
        return hashlib.sha256(json.dumps([self.names, self.weights.round(4).tolist()]).encode()).hexdigest()

    def to_bytes(self) -> bytes:
        return _STORED.dump_json(self)

    @classmethod
    def from_bytes(cls, content: bytes) -> "MatchedSets":
        try:
            found = _STORED.validate_json(content)
        except ValidationError:
            found = None
        if found is None or not found._is_whole():
            raise BenchmarkError("The stored matches are damaged.")
        return found

    def _is_whole(self) -> bool:
        width = len(self.names[0]) if self.names else 0
        tables = [self.names, *self.covariates.values(), *self.values.values(), self.positions or self.names]
        shapes = {(len(table), len(row)) for table in tables for row in table or [[]]}
        shapes |= {(len(self.distances), len(row) + 1) for row in self.distances or [[]]}
        has_years = self.start_year in self.covariates and self.sdm_before.keys() == self.covariates.keys()
        return width > 1 and has_years and shapes == {(len(self.names), width)}


_STORED = TypeAdapter(MatchedSets)
