"""Units as products of base symbols, so that an equation's dimensions are checked as it runs."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache


class UnitError(TypeError):
    """An equation combines units that do not fit. This is a fault in the code, never in the input."""


@dataclass(frozen=True, slots=True)
class Unit:
    powers: tuple[tuple[str, int], ...] = ()

    @classmethod
    def named(cls, symbol: str) -> Unit:
        return cls(((symbol, 1),))

    def __mul__(self, other: Unit) -> Unit:
        return _combine(self, other, 1)

    def __truediv__(self, other: Unit) -> Unit:
        return _combine(self, other, -1)

    def __str__(self) -> str:
        above = [_raised(symbol, power) for symbol, power in self.powers if power > 0]
        below = [_raised(symbol, -power) for symbol, power in self.powers if power < 0]
        if below and not above:
            return "per " + " per ".join(below)
        return "/".join(["·".join(above), *below])


@lru_cache(maxsize=1024)
def _combine(left: Unit, right: Unit, sign: int) -> Unit:
    powers = Counter(dict(left.powers))
    for symbol, power in right.powers:
        powers[symbol] += sign * power
    return Unit(tuple(sorted((symbol, power) for symbol, power in powers.items() if power)))


def _raised(symbol: str, power: int) -> str:
    return symbol + {1: "", 2: "²", 3: "³"}.get(power, f"^{power}")


NO_UNIT = Unit()
PERCENT = Unit.named("%")
YEAR = Unit.named("yr")
HECTARE = Unit.named("ha")
ACRE = Unit.named("acres")
CUBIC_METRE = Unit.named("m³")
T_C = Unit.named("t C")
T_CO2E = Unit.named("t CO₂e")
T_DRY_MATTER = Unit.named("t d.m.")

T_C_PER_HA = T_C / HECTARE
T_CO2E_PER_HA = T_CO2E / HECTARE
T_DRY_MATTER_PER_HA = T_DRY_MATTER / HECTARE
