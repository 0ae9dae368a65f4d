"""From verified tonnes to whole units. Everything is counted from the project's start, so no remainder is lost."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

# Far above the noise of float64, and far below anything that is measured: a tenth of a gram, and a part in 10¹³.
_NOISE_TONNES, _NOISE_SHARE = 1e-7, 1e-13


class Vintage(NamedTuple):
    year: int
    net: float
    buffer: float


class SoFar(NamedTuple):
    net: float = 0
    """With the tonnes of every reversal added back, since they are made good apart."""
    buffer: float = 0
    tradable_issued: int = 0
    buffer_issued: int = 0


class Allotted(NamedTuple):
    year: int
    tradable: int
    buffer: int


class Allotment(NamedTuple):
    vintages: list[Allotted]
    standing: int
    """The whole tonnes that the forest now stands behind."""
    shortfall: int
    """Units that were issued beyond those."""
    carried: float
    """Left for the next period: a remainder, or emissions that have still to be paid off."""


def allot(before: SoFar, vintages: Sequence[Vintage]) -> Allotment:
    nets = list(accumulate((each.net for each in vintages), initial=before.net))[1:]
    buffers = list(accumulate((each.buffer for each in vintages), initial=before.buffer))[1:]
    noise = _NOISE_TONNES + _NOISE_SHARE * (abs(before.net) + sum(abs(each.net) for each in vintages))

    def whole(tonnes: float) -> int:
        return math.floor(tonnes + noise)

    tradable = before.tradable_issued
    buffer = before.buffer_issued
    allotted = []
    for place, vintage in enumerate(vintages):
        # A gain that a later vintage of the period takes away again is not issued.
        lasting = list(zip(nets[place:], buffers[place:], strict=True))
        room = max(whole(min(net for net, _ in lasting)) - tradable - buffer, 0)
        to_pool = min(max(whole(buffers[place]) - buffer, 0), room)
        to_holder = min(max(whole(min(net - share for net, share in lasting)) - tradable, 0), room - to_pool)
        tradable, buffer = tradable + to_holder, buffer + to_pool
        allotted.append(Allotted(vintage.year, to_holder, to_pool))
    standing = max(whole(nets[-1]), 0)
    return Allotment(allotted, standing, max(tradable + buffer - standing, 0), nets[-1] - tradable - buffer)
