"""Seeded histories of one piece of land, through the real services.

Its users are hopeful. The verifier signs anything, and staff approve whatever is not blocked and grant every variance
that can be granted, except from the registered plan. Each t C/ha on the land is 1,100 t CO₂e.
"""

import random
from collections import Counter
from contextlib import suppress
from datetime import date
from functools import partial

import pytest

from standbook.web.common.errors import RefusalError
from standbook.web.registry import balances
from standbook.web.registry.models import Listing, Reversal, Transaction, Transfer
from standbook.web.registry.replay import ledger_breaks
from standbook.web.registry.services import deciding, holding, losses, reversals, undoing, variances
from standbook.web.registry.services.checks.verdicts import checks_of
from tests.plantation import lasting, plots_at

FIRST, SECOND, LAST = 2007, 2010, 2012
AREA, BUFFER = "activities:activities.0.area_ha.value", "reversibility:buffer_pct.value"


class History:
    def __init__(self, world, seed):
        self.world, self.draw, self.done = world, random.Random(seed), Counter()
        self.stocks = {FIRST - 1: 0, FIRST: 10}
        for year in range(FIRST + 1, LAST + 1):
            self.stocks[year] = max(self.stocks[year - 1] + self.draw.choice([-5, -2, 3, 4, 6]), 1)
        self.projects = {FIRST: self.planted(FIRST, SECOND, None)}

    def planted(self, since, until, opening):
        means = [self.stocks[year] for year in range(since, until)]
        project = self.world.plantation(*means, since=since, opening=opening, changes=lasting(until - since, since))
        self.world.registered(project)
        return project

    @property
    def year(self):
        """The first that is not accounted for."""
        open_ones = [
            each.verified_until.year + 1 for each in Listing.objects.all() if each.verified_until < each.last_day
        ]
        return min(open_ones, default=max(each.last_day.year for each in Listing.objects.all()) + 1)

    @property
    def project(self):
        return self.projects[FIRST if self.year < SECOND else SECOND]

    def attempt(self, name, act):
        try:
            act()
        except RefusalError:
            self.done[f"{name} refused"] += 1
            return False
        self.done[name] += 1
        return True

    def decide(self, name, period=""):
        world, case = self.world, self.world.case(self.project, period)
        failed = (each for each in checks_of(case) if each.verdict == "failed" and each.may_vary)
        if keys := [each.key for each in failed if each.name != "The registered plan"]:
            variances.propose_variance(world.registry, case, checks=keys, reason="R")
            variances.grant_variance(world.approver, case)
        act = (lambda: world.approved(case)) if period else lambda: deciding.register(world.registry, case, country="X")
        if not (is_done := self.attempt(name, act)):
            deciding.return_it(world.registry, case, reason="R")
        return is_done

    def with_edit(self, name, changes, period=""):
        project, pages = self.project, self.world.pages_of(self.project)
        self.world.edit(project, changes)
        if not self.decide(name, period):
            self.world.edit(project, {key: pages[key] for key in {each.partition(":")[0] for each in changes}})

    def inflate_the_area(self):
        self.with_edit("more land", {AREA: self.draw.choice([330, 3000])}, self.draw.choice(["", str(self.year)]))

    def thin_the_buffer(self):
        self.with_edit("less buffer", {BUFFER: self.draw.uniform(0, 4)}, str(self.year))

    def amend_the_buffer(self):
        self.with_edit("amendment", {BUFFER: self.draw.randint(5, 30)})

    def lower_the_last_inventory(self):
        if self.year not in (FIRST, SECOND):
            self.world.replace_file(self.project, f"{self.year - 1}.csv", plots_at(self.stocks[self.year - 1] / 2))
            project, year = self.project, self.year
            if not self.decide("lower opening", str(year)):
                self.world.replace_file(project, f"{year - 1}.csv", plots_at(self.stocks[year - 1]))

    def report_a_loss(self):
        loss = {"occurred_on": date(self.year, 7, 1), "description": "D", "estimate": self.draw.randint(1, 5000)}
        self.attempt(
            "loss", lambda: losses.report_loss(self.world.developer, Listing.objects.get(project=self.project), **loss)
        )

    def verify(self):
        self.decide("period", str(self.year))

    def trade(self):
        world = self.world
        for batch, count in balances.with_batches(list(balances.holdings_of(world.proponent))):
            units = {"quantity": self.draw.randint(1, count), "receiver": world.buyer.name}
            self.attempt(
                "offer", partial(holding.transfer, world.developer, holding.Holding(world.proponent, batch), **units)
            )
        for offer in Transfer.objects.filter(state="offered").order_by("offer"):
            if self.draw.random() < 0.5 and self.attempt("sale", partial(holding.accept, world.holder, offer)):
                bought = holding.Holding(world.buyer, offer.blocks[0].batch)
                holding.retire(world.holder, bought, quantity=offer.quantity, beneficiary="B", reason="R")

    def settle(self):
        for reversal in Reversal.objects.filter(state="verified").order_by("occurred_on", "created_at"):
            reversal.refresh_from_db()
            kind = self.draw.choice(["avoidable", "unavoidable"])
            reversals.classify(self.world.registry, reversal, kind=kind, tonnes=reversal.tonnes, reason="R")
            self.done[kind] += 1
        for reversal, _ in balances.debts(Reversal.objects.all()):
            for act in (reversals.collect, reversals.cover):
                with suppress(RefusalError):
                    act(self.world.registry, reversal)

    def undo(self):
        if last := Transaction.objects.filter(action="issuance", undone_by=None).order_by("number").last():
            self.attempt("undo", lambda: undoing.undo(self.world.registry, last, reason="R"))

    def register_the_land_again(self):
        """From bare land first, and then as it should be."""
        self.projects[SECOND] = self.planted(SECOND, LAST + 1, self.stocks[SECOND - 1])
        self.with_edit("bare again", {f"period.{SECOND}.poplar:opening": "*ex_ante"}, str(SECOND))

    def check(self):
        """What is lost after the first project's commitment has ended is no longer its to make good."""
        own = list(Listing.objects.all())
        live = sum(totals.live for _, totals in balances.with_totals(own))
        verified = max((self.stocks[each.verified_until.year] for each in own if each.accounted.exists()), default=0)
        owed = sum(debt for _, debt in balances.debts(Reversal.objects.all()))
        assert live <= 1100 * verified + owed + 1e-6, self.done
        for issuance in (each for listing in own for each in listing.accounted.all()):
            assert issuance.buffer_tco2e >= 0.05 * issuance.case.review.latest.net_tco2e - 1e-6, "No plan has under 5 %"


def told(history, rounds):
    hopes = [
        history.inflate_the_area,
        history.thin_the_buffer,
        history.amend_the_buffer,
        history.lower_the_last_inventory,
    ]
    history.draw.shuffle(hopes)
    for _ in range(rounds):
        if history.year > LAST:
            return
        if history.year == SECOND and SECOND not in history.projects:
            yield history.register_the_land_again
        yield from history.draw.sample([history.report_a_loss, history.trade], history.draw.randint(0, 2))
        yield hopes.pop() if hopes and history.draw.random() < 0.5 else history.verify
        yield from history.draw.sample([history.undo, history.settle, history.settle, history.trade], 2)


@pytest.mark.parametrize(
    ("seed", "rounds", "met"),
    [
        (1, 12, {"undo", "sale", "less buffer refused", "more land refused"}),
        (2, 12, {"amendment", "avoidable", "unavoidable", "bare again refused"}),
    ],
)
def test_credits_never_exceed_the_verified_carbon_and_what_is_owed(world, seed, rounds, met):
    history = History(world, seed)
    for step in told(history, rounds):
        step()
        history.check()
    assert [*ledger_breaks()] == []
    assert met <= history.done.keys(), history.done
