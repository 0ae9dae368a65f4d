"""Projects with 100 ledger entries each: an issuance, and 32 sales of part of a block. One holder buys a third."""

from datetime import date

import shapely
from django.db import transaction
from django.utils import timezone

from standbook.web.accounts.models import Organisation
from standbook.web.jobs.models import Job
from standbook.web.projects.models import Project, Run
from standbook.web.registry.models import Batch, Case, Claim, Entry, Issuance, Listing, Transaction
from standbook.web.verification.models import Review, Submission
from tests.web.world import member

DAYS = {"first_day": date(2020, 1, 1), "last_day": date(2039, 12, 31)}
UNITS, IN_POOL, SALES = 10_000, 1_000, 32


class Rows:
    def __init__(self):
        self.holders = [Organisation.objects.create(name=f"Holder {number}", kind="holder") for number in range(200)]
        self.office = Organisation.objects.create(name="Registry", kind="registry")
        self.staff, self.approver = member("staff", self.office), member("approver", self.office)
        self.projects = self.transactions = self.entries = 0

    @transaction.atomic
    def grow_to(self, projects):
        while self.projects < projects:
            self.projects += 1
            self._trade(self._issue(self._list()))

    def _list(self):
        """Each overlaps its neighbours in a row of 100."""
        number, owner = self.projects, self.holders[1 + self.projects % 199]
        shape = shapely.Point(number % 100 * 0.019, number // 100 * 0.1).buffer(0.01, 50)
        project = Project.objects.create(organisation=owner, methodology="ghg-protocol")
        self.review = Review.objects.create(project=project, body=self.office, state="concluded")
        box = dict(zip(("west", "south", "east", "north"), shape.bounds, strict=True))
        Claim.objects.create(review=self.review, project=project, shape=shape.wkb, **box, **DAYS)
        place = {"latitude": shape.centroid.y, "longitude": shape.centroid.x, "outline": [list(shape.exterior.coords)]}
        described = {"name": f"Forest {number}", "methodology": "ghg-protocol", "unit_type": "tCO2e", "area_ha": 386}
        until = dict.fromkeys(("committed_until", "verified_until"), DAYS["last_day"])
        run = Run.objects.create(project=project, number=1, inputs={}, job=self._job())
        plan = Submission.objects.create(review=self.review, revision=1, run=run, job=self._job(), **DAYS)
        return Listing.objects.create(
            project=project, proponent=owner, plan=plan, **place, **described, **until, **DAYS
        )

    def _job(self):
        return Job.objects.create(
            organisation=self.office, started_by=self.staff, subject=self.review.pk, due_at=timezone.now(), state="done"
        )

    def _issue(self, listing):
        case = Case.objects.create(review=self.review, job=self._job(), state="superseded")
        people = {"proposed_by": self.staff, "approved_by": self.approver}
        issuance = Issuance.objects.create(
            listing=listing, case=case, net_tco2e=UNITS, buffer_tco2e=0, **people, **DAYS
        )
        last = self.projects * UNITS
        shared = {"issuance": issuance, "listing": listing, "vintage": 2020}
        return [
            Batch.objects.create(first_serial=last - UNITS + 1, last_serial=last - IN_POOL, **shared),
            Batch.objects.create(first_serial=last - IN_POOL + 1, last_serial=last, is_buffer=True, **shared),
        ]

    def _trade(self, batches):
        (batch, pooled), posted, entries = batches, [], []

        def post(action):
            self.transactions += 1
            chained = {"number": self.transactions, "sha256": f"{self.transactions:064x}", "at": timezone.now()}
            posted.append(Transaction(action=action, details="{}", **chained))

        def enter(of, holder, status, first, last, sign=1, spends=None):
            self.entries += 1
            serials = {"first_serial": first, "last_serial": last, "quantity": sign * (last - first + 1)}
            where = {"batch": of, "listing_id": of.listing_id, "holder": holder, "status": status}
            entries.append(Entry(self.entries, transaction_id=self.transactions, spends_id=spends, **serials, **where))

        post("issuance")
        owner = batch.listing.proponent
        first = batch.first_serial
        last = batch.last_serial
        for each, holder, status in ((pooled, None, "buffer"), (batch, owner, "held")):
            enter(each, None, "issued", each.first_serial, each.last_serial, -1)
            enter(each, holder, status, each.first_serial, each.last_serial)
        for sale in range(SALES):
            post("transfer")
            enter(batch, owner, "held", first, last, -1, self.entries)
            enter(batch, self.holders[self.transactions % 200 if sale % 3 else 0], "held", first, first + 99)
            enter(batch, owner, "held", first := first + 100, last)
        Transaction.objects.bulk_create(posted)
        Entry.objects.bulk_create(entries)
