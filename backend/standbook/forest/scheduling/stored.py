"""The file that holds a programme's solutions, by the names of stands, prescriptions and limits."""

from collections.abc import Mapping
from typing import Annotated, Literal

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from standbook.forest.growth.forest import some_of
from standbook.forest.scheduling.economics import Case
from standbook.forest.scheduling.model import Model
from standbook.forest.scheduling.proof import Solution

_Amount = Annotated[float, Field(ge=0, le=1e15)]


class _StoredCase(BaseModel):
    prices_pct: float
    costs_pct: float
    shares: list[tuple[str, str, _Amount]]
    shadow_prices: dict[str, _Amount] | None = None


class _Stored(BaseModel):
    format: Literal[1]
    cases: list[_StoredCase]


def _parse(content: bytes) -> _Stored:
    try:
        return _Stored.model_validate_json(content)
    except ValidationError:
        raise ValueError("It is damaged, or was not written by this version of Standbook.") from None


def to_bytes(model: Model, solutions: Mapping[Case, Solution]) -> bytes:
    forest, names = model.forest, [each.name for each in model.limits]
    cases = [
        _StoredCase(
            prices_pct=case.prices_pct,
            costs_pct=case.costs_pct,
            shares=[
                (forest.stands[forest.stand[each]].name, forest.prescriptions[forest.prescription[each]], shares[each])
                for each in np.flatnonzero(shares)
            ],
            shadow_prices=None if prices is None else {n: p for n, p in zip(names, prices.tolist(), strict=True) if p},
        )
        for case, (shares, prices) in solutions.items()
    ]
    return _Stored(format=1, cases=cases).model_dump_json().encode()


def without_prices(content: bytes) -> bytes:
    """Shadow prices are in dollars, and would give away confidential prices and costs."""
    stored = _parse(content)
    for case in stored.cases:
        case.shadow_prices = None
    return stored.model_dump_json().encode()


def from_bytes(model: Model, content: bytes) -> dict[Case, Solution]:
    forest, found = model.forest, {}
    stands = {each.name: place for place, each in enumerate(forest.stands)}
    prescriptions = {name: place for place, name in enumerate(forest.prescriptions)}
    for case in _parse(content).cases:
        if gone := [f"{a}: {b}" for a, b, _ in case.shares if a not in stands or b not in prescriptions]:
            raise ValueError(f"It has stands or prescriptions that the model no longer has ({some_of(gone)}).")
        places = np.array([(stands[a], prescriptions[b]) for a, b, _ in case.shares], dtype=np.intp).reshape(-1, 2)
        options = forest.options_of(places[:, 0], places[:, 1])
        if (options < 0).any():
            raise ValueError("It gives a stand a prescription that the stand no longer has.")
        shares = np.bincount(options, [share for _, _, share in case.shares], len(forest.stand)).astype(np.float64)
        stated = case.shadow_prices
        prices = None if stated is None else np.array([stated.get(each.name, 0.0) for each in model.limits])
        found[Case(case.prices_pct, case.costs_pct)] = Solution(shares, prices)
    return found
