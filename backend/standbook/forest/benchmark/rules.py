"""The rules that matched sets have to keep (VM0047, appendix 1). Each gives whether it is kept, and why."""

from collections.abc import Iterator

from standbook.figures.numerals import display
from standbook.forest.benchmark.index import LEAST_SETS
from standbook.forest.benchmark.sets import MOST_SDM, MatchedSets
from standbook.forest.inventory.findings import some_of


def enough_plots(sets: MatchedSets) -> tuple[bool, str]:
    return len(sets.names) >= LEAST_SETS, f"There are {len(sets.names):,} project plots, and {LEAST_SETS} are needed."


def enough_history(sets: MatchedSets) -> tuple[bool, str]:
    start, (first, *later) = sets.start_year, sorted(sets.covariates)
    is_met = first <= start - 8 and any(start - 8 <= year < start for year in later)
    return is_met, (
        f"The plots are matched on {', '.join(map(str, [first, *later]))}. That needs a year from {start - 10} to "
        f"{start - 8}, another from {start - 8} to {start - 1}, and {start}."
    )


def balance(sets: MatchedSets) -> tuple[bool, str]:
    year = max(sets.sdm, key=sets.sdm.__getitem__)
    is_met = sets.sdm[year] <= MOST_SDM
    return is_met, (
        f"The largest standardised difference is {display(sets.sdm[year], 3)}, in {year}, and may be {MOST_SDM}."
        + " Widen the donor pool, or take fewer controls for each plot." * (not is_met)
    )


MATCHING_RULES = {"Thirty project plots": enough_plots, "Years matched on": enough_history, "Balance": balance}


def gaps_in(sets: MatchedSets, last_year: int) -> Iterator[str]:
    if thin := [f"{year} ({len(each)})" for year, each in sets.complete.items() if year not in sets.usable_years]:
        yield f"These years have fewer than {LEAST_SETS} whole sets of plots, and are left out: {some_of(thin)}."
    if absent := [str(year) for year in range(sets.start_year, last_year + 1) if year not in sets.values]:
        yield f"The index is to be recorded every year, but there is none for {some_of(absent)}."
