"""Thousands of seeded operations, beside a model that keeps each serial's place in a dictionary."""

import random
from collections import Counter
from dataclasses import asdict
from datetime import date, timedelta

from standbook.web.accounts.models import Organisation
from standbook.web.audit.log import in_turn, log_breaks
from standbook.web.common.errors import RefusalError
from standbook.web.registry import balances
from standbook.web.registry.models import Batch, Case, Entry, Listing, Reversal, Transaction, Transfer
from standbook.web.registry.replay import ledger_breaks
from standbook.web.registry.services import expiry, holding, issuing, reversals, undoing
from tests.web.verified import verified_year
from tests.web.world import member

STEPS = 2000


class Machine:
    """Each step changes the model only as the rules say, and gives whether the registry should allow it."""

    def __init__(self, world, on_day):
        self.world, self.on_day, self.draw = world, on_day, random.Random(20261220)
        third = Organisation.objects.create(name="Third", kind="holder")
        self.people = {world.proponent: world.developer, world.buyer: world.holder, third: member("third", third)}
        self.listings = [world.registered(world.plantation(10, west=west)) for west in range(3)]
        Listing.objects.filter(pk=self.listings[0].pk).update(unit_type="lCER")
        self.like, self.today = Case.objects.first(), date(2026, 1, 1)
        self.places, self.batches, self.offers, self.undoable, self.done = {}, {}, {}, [], Counter()
        self.own_debts = []
        on_day(2026, 1, 1)

    def attempt(self, name, is_allowed, act):
        try:
            result = act()
        except RefusalError:
            assert not is_allowed, name
            self.done["refused"] += 1
            return None
        assert is_allowed, name
        self.done[name] += 1
        return result or True

    def put(self, serials, holder, status):
        self.places |= dict.fromkeys(serials, (holder and holder.pk, status))

    def lying(self, batch, holder, status="held"):
        return [each for each in self.batches[batch] if self.places[each] == (holder and holder.pk, status)]

    def has_expired(self, batch):
        return bool(batch.expires_on and batch.expires_on < self.today)

    def is_held(self, batch, holder):
        """The proponent's, while a loss of that project is unclassed or is its own to pay for."""
        is_owed = any(each.debt for each in self.own_debts if each.listing_id == batch.listing_id)
        is_unclassed = Reversal.objects.filter(listing=batch.listing_id, state="verified").exists()
        return holder == self.world.proponent and (is_owed or is_unclassed)

    def issue(self):
        (listing := self.draw.choice(self.listings)).refresh_from_db()
        listing.last_day, net = self.today + timedelta(self.draw.randrange(400)), self.draw.uniform(-100, 200)
        case = verified_year(self.like, listing, net, max(net, 0) * 0.2 * (listing.unit_type != "lCER"))
        with in_turn():
            made = issuing.issue(self.world.approver, case, listing, issuing.proposal_for(case, listing))
        for batch in made.batches.all():
            self.batches[batch] = range(len(self.places) + 1, len(self.places) + 1 + batch.quantity)
            self.put(self.batches[batch], *((None, "buffer") if batch.is_buffer else (listing.proponent, "held")))
        self.done["issue"] += 1

    def use(self):
        batch, (holder, user) = self.draw.choice(list(self.batches)), self.draw.choice(list(self.people.items()))
        if self.draw.random() < 0.6:
            holder, user = self.world.proponent, self.world.developer
        own, quantity = self.lying(batch, holder), self.draw.randint(1, 15)
        first = self.draw.choice([None, None, self.draw.choice(self.batches[batch])])
        serials = list(range(first, first + quantity)) if first else own[:quantity]
        is_allowed = len(serials) == quantity and set(serials) <= set(own) and not self.has_expired(batch)
        is_allowed = is_allowed and not self.is_held(batch, holder)
        receiver = self.draw.choice([each for each in self.people if each != holder])
        act, status, more = self.draw.choice(
            [
                *[(holding.transfer, "offered", {"receiver": receiver.name})] * 3,
                (holding.retire, "retired", {"beneficiary": "B", "reason": "R"}),
                (holding.cancel, "cancelled", {"reason": "R"}),
            ]
        )
        units = {"quantity": quantity, "first_serial": first}
        if made := self.attempt(
            act.name, is_allowed, lambda: act(user, holding.Holding(holder, batch), **units, **more)
        ):
            self.put(serials, holder, status)
            if isinstance(made, Transfer):
                self.offers[made] = (batch, serials)
            else:
                self.undoable.append((getattr(made, "transaction", made), batch, serials, holder, (holder.pk, status)))

    def end_an_offer(self):
        if not self.offers:
            return
        batch, serials = self.offers.pop(offer := self.draw.choice(list(self.offers)))
        act = self.draw.choice([holding.accept] * 4 + [holding.decline, holding.withdraw])
        user = self.people[offer.sender if act is holding.withdraw else offer.receiver]
        if act is holding.accept and self.is_held(batch, offer.sender):
            self.attempt("held", False, lambda: holding.accept(user, offer))
            act = holding.decline
        if self.attempt(act.name, not self.has_expired(batch), lambda: act(user, offer)):
            self.put(serials, offer.receiver if act is holding.accept else offer.sender, "held")
            if act is holding.accept:
                sale = Transaction.objects.latest("number")
                self.undoable.append((sale, batch, serials, offer.sender, (offer.receiver_id, "held")))
        self.attempt("again", False, lambda: act(user, offer))

    def undo(self):
        if not self.undoable:
            return
        mistake, batch, serials, holder, place = self.undoable.pop(self.draw.randrange(len(self.undoable)))
        is_allowed = {self.places[each] for each in serials} == {place}
        if self.attempt("undo", is_allowed, lambda: undoing.undo(self.world.registry, mistake, reason="R")):
            self.put(serials, holder, "expired" if self.has_expired(batch) else "held")

    def class_a_loss(self):
        if not (reversal := Reversal.objects.filter(state="verified").order_by("issuance_id").first()):
            return
        kind, own = self.draw.choice(["unavoidable", "avoidable"]), reversal.listing_id
        is_pooled = kind == "unavoidable" and any(each.is_buffer and each.listing_id == own for each in self.batches)
        holder, status = (None, "buffer") if is_pooled else (self.world.proponent, "held")
        batches = [
            each for each in self.batches if (is_pooled or each.listing_id == own) and not self.has_expired(each)
        ]
        batches.sort(key=lambda each: each.listing_id != own)
        for offer, (batch, offered) in reversed([] if is_pooled else list(self.offers.items())):
            is_short = sum(len(self.lying(each, holder)) for each in batches) < reversal.tonnes
            if is_short and offer.sender == holder and batch in batches:
                self.put(offered, holder, "held")
                del self.offers[offer]
        self.own_debts += [] if is_pooled else [reversal]
        serials = [serial for each in batches for serial in self.lying(each, holder, status)][: reversal.tonnes]
        self.attempt(kind, True, lambda: reversals.classify(self.world.registry, reversal, kind=kind, reason="R"))
        self.put(serials, holder, "cancelled")
        assert reversal.debt == reversal.tonnes - len(serials)

    def let_time_pass(self):
        self.today += timedelta(20)
        self.on_day(*self.today.timetuple()[:3])
        expiry.expire_what_is_due()
        for serial in (serial for each in self.batches if self.has_expired(each) for serial in self.batches[each]):
            if self.places[serial][1] in ("held", "offered"):
                self.places[serial] = (self.places[serial][0], "expired")

    def check_sums(self):
        totals = sum((Counter(asdict(each)) for _, each in balances.with_totals(self.listings)), Counter())
        expected = Counter(status.replace("offered", "held") for _, status in self.places.values())
        assert totals == expected + Counter(issued=len(self.places))

    def check_serials(self):
        blocks = Entry.ledger.blocks().values_list("first_serial", "last_serial", "holder", "status")
        found = [(serial, tuple(place)) for first, last, *place in blocks for serial in range(first, last + 1)]
        assert found == sorted(self.places.items())
        for holder in self.people:
            expected = Counter(status for owner, status in self.places.values() if owner == holder.pk)
            assert {status: each for status, each in balances.account_of(holder).items() if each} == expected


def test_every_serial_is_always_in_exactly_one_place(world, on_day):
    machine = Machine(world, on_day)
    weights = {machine.issue: 4, machine.use: 62, machine.end_an_offer: 22, machine.undo: 7}
    weights |= {machine.class_a_loss: 3, machine.let_time_pass: 2}
    while not Batch.objects.exists():
        machine.issue()
    for step in range(1, STEPS + 1):
        machine.draw.choices(list(weights), list(weights.values()))[0]()
        machine.check_sums()
        if step % 100 == 0:
            machine.check_serials()
    assert [*ledger_breaks(), *log_breaks()] == []
    assert {status for _, status in machine.places.values()} >= {"held", "retired", "buffer", "cancelled", "expired"}
    assert len(machine.done) == 11
    assert min(machine.done.values()) >= 5, machine.done
