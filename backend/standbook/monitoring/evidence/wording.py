"""Phrases that the checks share."""

from standbook.figures.functions import CO2_PER_CARBON
from standbook.figures.numerals import display


def tonnes(co2e: float) -> str:
    return f"{display(co2e, 0)} t CO₂e"


def at_stake(carbon: float, fate: str = "at stake") -> str:
    """A sentence to end a message with. `carbon` is in t C, before any deduction."""
    co2e = carbon * CO2_PER_CARBON.value
    return f" About {tonnes(co2e)} are {fate}." if co2e >= 0.5 else ""
