"""The running account's six properties, on drawn histories, under every methodology in the catalogue."""

import re
from dataclasses import replace
from functools import cached_property

import pytest

from standbook.figures.figure import constant
from standbook.figures.units import T_CO2E
from standbook.methodologies.catalogue import all_methodologies
from standbook.monitoring import declaration
from standbook.monitoring.account import balance, stocks, vintages
from standbook.monitoring.evidence import checks, likeness
from standbook.quantifying.calculating import inputs_of, quantify
from tests.monitoring.histories import history
from tests.monitoring.tellings import TELLINGS

SEEDS = (*range(8), 23, 34)
"""The last two add land with no opening stock."""
NOISE = 1e-4


class Account:
    def __init__(self, methodology, drawn):
        self.methodology, self.telling = methodology, TELLINGS[methodology](drawn)
        self.history, self.inputs = self.telling.history, inputs_of(self.telling.project)

    def summary(self, place):
        return quantify(self.telling.project, f"p{place}", self.inputs).summary()

    @cached_property
    def periods(self):
        return [self.summary(place) for place in range(len(self.history.periods))]

    def failures(self, place):
        return " ".join(each["message"] for each in self.periods[place]["checks"] if each["verdict"] == "failed")

    def lacks_an_opening(self, place):
        history = self.history
        return 0 < history.south_joins <= place and not history.south_has_opening


def periods_add_up(account):
    so_far = 0
    for each in account.periods:
        totals = each["totals"]
        so_far += totals["net_tco2e"]
        deducted = sum(deduction["tco2e"] for deduction in each["deductions"])
        assert each["to_date_tco2e"] == pytest.approx(so_far, abs=NOISE)
        assert totals["project_tco2e"] - totals["baseline_tco2e"] - deducted == pytest.approx(
            totals["net_tco2e"], abs=NOISE
        )
        spared = sum(each["tco2e"] for each in each["deductions"] if each["name"] in account.telling.spared)
        assert totals["buffer_tco2e"] <= 0.2 * max(totals["net_tco2e"] + spared, 0) + NOISE


def only_measurement_earns(account):
    periods = account.history.periods
    for place in range(1, len(periods)):
        before, now = periods[place - 1], periods[place]
        is_same = replace(before.closing, day=now.closing.day, soil=now.closing.soil and before.closing.soil)
        # What was interpolated is earned later, and a harvest is wood that grew.
        is_explained = before.interpolated or now.breaks_a_condition or place == account.history.south_joins
        if is_same == now.closing and not is_explained:
            assert account.periods[place]["totals"]["project_tco2e"] <= NOISE


def like_with_like(account):
    telling = account.telling
    for place, period in enumerate(account.history.periods):
        if (
            account.lacks_an_opening(place)
            and account.history.periods[account.history.south_joins].closing.trees["South"]
        ):
            assert re.search("needs its own opening stock|cannot open on a typed", account.failures(place))
        earlier = account.history.periods[: place + 1]
        if telling.has_soil and not period.closing.soil and not any(each.written_off for each in earlier):
            assert ("Soil has earned credit" in account.failures(place)) == any(
                telling.soil_gain(block, place) > 0 for block in account.history.blocks_in(place)
            )


def no_more_than_is_there(account):
    for place, each in enumerate(account.periods):
        if not account.lacks_an_opening(place):
            assert each["to_date_tco2e"] <= account.telling.most_standing(place) + NOISE


def bad_news_never_pays(account):
    drawn, last = account.history, len(account.periods) - 1
    closing = drawn.periods[last].closing
    smaller = replace(closing, trees={block: 0.9 * each for block, each in closing.trees.items()})
    stated = Account(account.methodology, replace(drawn, is_bounded=False)).summary(last)["to_date_tco2e"]
    assert (
        Account(account.methodology, replace(drawn, is_bounded=True)).summary(last)["to_date_tco2e"] <= stated + NOISE
    )
    for worse in (drawn.with_period(0, emitted=500), drawn.with_period(last, closing=smaller)):
        found = Account(account.methodology, worse).summary(last)
        assert found["to_date_tco2e"] <= account.periods[last]["to_date_tco2e"] + NOISE


def conditions_last(account):
    has_failed = False
    for place, period in enumerate(account.history.periods):
        has_failed |= period.breaks_a_condition
        assert (account.telling.condition in account.failures(place)) == has_failed


PROPERTIES = (
    periods_add_up,
    only_measurement_earns,
    like_with_like,
    no_more_than_is_there,
    bad_news_never_pays,
    conditions_last,
)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("methodology", all_methodologies())
def test_every_history_keeps_the_six_properties(methodology, seed):
    account = Account(methodology, history(seed))
    for holds in PROPERTIES:
        holds(account)


def _forgetting(imprecision_of):
    return lambda holding, stock, pools, before, subject: imprecision_of(holding, stock, pools, None, subject)


def _the_other_sides(sides):
    return lambda *given: [{place: -side for place, side in each.items()} for each in sides(*given)]


def _nothing(*given):
    return ()


WITHOUT = {
    "the total before": (periods_add_up, "acr-ifm", {(vintages, "_earlier"): lambda figure: 0 * figure}),
    "deductions that stay": (
        only_measurement_earns,
        "ghg-protocol",
        {(stocks, "imprecision_of"): _forgetting(stocks.imprecision_of)},
    ),
    "dropped pools": (like_with_like, "alberta", {(likeness, "dropped_pool_checks"): _nothing}),
    "new land's opening": (like_with_like, "ghg-protocol", {(checks, "opening_checks"): _nothing}),
    "the ceiling": (no_more_than_is_there, "ar-am0010", {(balance, "standing"): lambda *_: constant(1e12, T_CO2E)}),
    "the baseline's floor": (
        no_more_than_is_there,
        "ghg-protocol",
        {(balance, "beyond_the_site"): lambda *_: constant(0, T_CO2E)},
    ),
    "the lower side": (
        bad_news_never_pays,
        "alberta",
        {
            (declaration, "conservative_sides"): _the_other_sides(declaration.conservative_sides),
            (declaration, "is_raised"): _nothing,
        },
    ),
    "earlier failures": (conditions_last, "ar-am0010", {(declaration, "with_earlier_failures"): lambda now, _: now}),
}


@pytest.mark.parametrize("safeguard", WITHOUT)
def test_the_same_histories_break_a_property_once_its_safeguard_is_taken_out(safeguard, monkeypatch):
    holds, methodology, replacements = WITHOUT[safeguard]
    for (module, name), replacement in replacements.items():
        monkeypatch.setattr(module, name, replacement)
    with pytest.raises(AssertionError):
        [holds(Account(methodology, history(seed))) for seed in SEEDS]
