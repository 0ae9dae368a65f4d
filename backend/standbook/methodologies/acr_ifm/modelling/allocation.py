"""A schedule that the developer states, stand by stand."""

import numpy as np

from standbook.forest.growth.forest import Forest, some_of
from standbook.forest.growth.schedule import Schedule
from standbook.methodologies.acr_ifm.pages.scenarios import Allocation
from standbook.quantifying import Names
from standbook.questions import InputError, Problem

# Thirds that are typed as 33.33 still make a whole.
_ROUNDING = 2e-4


def schedule_of(forest: Forest, section: Allocation) -> Schedule:
    table = section.exceptions
    names = np.array([each.name for each in forest.stands])
    stands = Names(names.tolist(), "stands")
    prescriptions = Names(forest.prescriptions, "prescriptions")
    shares = np.zeros(len(forest.stand))
    for number, row in enumerate(table.rows):
        stand = stands.place_of(table, number, "stand")
        prescription = prescriptions.place_of(table, number, "prescription")
        (option,) = forest.options_of(np.array([stand]), np.array([prescription]))
        if option < 0:
            raise InputError([Problem(table.cell(number, "prescription"), f"{names[stand]} has no such run.")])
        shares[option] += (row.share_pct or 0) / 100
    given = np.bincount(forest.stand, shares)
    if (given > 1 + _ROUNDING).any():
        raise InputError([table.error(f"The shares of {some_of(names[given > 1 + _ROUNDING])} are more than 100 %.")])
    is_whole = given >= 1 - _ROUNDING
    shares /= np.where(is_whole, given, 1)[forest.stand]
    if len(rest := np.flatnonzero(~is_whole)):
        usual = section.prescription.require()
        options = forest.options_of(rest, np.full(len(rest), forest.prescriptions.index(usual)))
        if (options < 0).any():
            message = f"{some_of(names[rest[options < 0]])}: no run is called {usual}. Give them another below."
            raise InputError([section.prescription.error(message)])
        shares[options] += 1 - given[rest]
    return Schedule(forest, shares)
