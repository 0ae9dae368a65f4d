"""Present value and the internal rate of return."""

import numpy as np

from standbook.figures.figure import Figure
from standbook.figures.functions import elapsed, fraction, total
from standbook.figures.units import NO_UNIT, Unit

DOLLAR = Unit.named("$")

_RATES = np.linspace(-0.5, 2, 5001)


def present_value(by_year: Figure, rate_pct: Figure) -> Figure:
    if by_year.axis is None:
        raise TypeError("A cash flow is a series")
    return total(by_year / (1 + fraction(rate_pct)) ** elapsed(by_year.axis).counted_in(NO_UNIT))


def rates_of_return(by_year: Figure) -> list[float]:
    """Each rate from −50 % to 200 % at which the present value changes sign. There can be none, or several."""
    years = np.array(by_year.labels, dtype=np.float64)

    def is_gain(rates: np.ndarray) -> np.ndarray:
        return np.asarray((1 + rates[:, None]) ** -years @ by_year.values > 0)

    signs = is_gain(_RATES)
    before = np.flatnonzero(signs[1:] != signs[:-1])
    low, high = _RATES[before], _RATES[before + 1]
    for _ in range(40):
        middle = (low + high) / 2
        is_same = is_gain(middle) == signs[before]
        low = np.where(is_same, middle, low)
        high = np.where(is_same, high, middle)
    return [float(each) for each in 100 * (low + high) / 2]
