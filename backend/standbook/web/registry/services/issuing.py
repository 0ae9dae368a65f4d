"""What a verified period earns, and entering it on the ledger."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from django.db.models import Max, Sum

from standbook import __version__
from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import User
from standbook.web.registry import ledger
from standbook.web.registry.models import Batch, Case, Entry, Issuance, Listing, Reversal, Status
from standbook.web.registry.services.expiry import expiry_for
from standbook.web.registry.services.losses import record_disturbances, verify_losses
from standbook.web.registry.whole_tonnes import Allotted, SoFar, Vintage, allot
from standbook.web.verification.services.reworking import reworked

_NO_RESTATEMENT_TCO2E = 1e-4


@dataclass(frozen=True)
class Proposal:
    vintages: list[Allotted]
    reissued: int
    shortfall: int
    restated_tco2e: float
    """What brings the ledger to the running account's total to date. Only for tCERs is it ever above nothing."""
    carried_tco2e: float
    expires_on: str
    overissued: int = 0
    """The part of the shortfall that comes of the restatement, and of no loss."""
    uncredited_tco2e: float = 0
    """What the running account now adds to periods that are settled."""

    @property
    def tradable(self) -> int:
        return sum(each.tradable for each in self.vintages)

    @property
    def buffer(self) -> int:
        return sum(each.buffer for each in self.vintages)

    @property
    def units(self) -> int:
        return self.tradable + self.buffer + self.reissued

    def brought_forward(self, net_tco2e: float) -> float:
        """What earlier periods left to one with this verified net."""
        return self.carried_tco2e + self.tradable + self.buffer - self.shortfall - self.restated_tco2e - net_tco2e

    def has_units_of(self, other: "Proposal") -> bool:
        names = ("vintages", "reissued", "shortfall", "expires_on")
        return all(getattr(self, each) == getattr(other, each) for each in names)

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"vintages": [each._asdict() for each in self.vintages]}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Proposal":
        return replace(cls(**stored), vintages=[Allotted(**each) for each in stored["vintages"]])


def so_far(listing: Listing) -> SoFar:
    """An issuance that was undone counts as not made."""
    periods = list(listing.accounted.values_list("net_tco2e", "buffer_tco2e"))
    sources = Entry.objects.filter(listing=listing, status=Status.ISSUED, transaction__undone_by=None)
    issued = dict(sources.values_list("batch__is_buffer").annotate(Sum("quantity")).order_by())
    made_good = sum(listing.reversals.values_list("tonnes", flat=True))
    net, buffer = (sum(each[place] for each in periods) for place in (0, 1))
    return SoFar(net + made_good, buffer, -int(issued.get(False, 0)), -int(issued.get(True, 0)))


def _vintages(case: Case) -> list[Vintage]:
    return [
        Vintage(each["vintage"], each["net_tco2e"], each["buffer_tco2e"])
        for each in case.review.signature.opinion.vintages
    ]


def _unrecorded(case: Case, listing: Listing) -> float:
    """The running account's total to date, less what the ledger has recorded and the period as it was verified."""
    found = reworked(case.review.latest)
    recorded = sum(listing.accounted.values_list("net_tco2e", flat=True))
    gap = found.to_date_tco2e - recorded - sum(each.net for each in _vintages(case))
    return gap if abs(gap) > _NO_RESTATEMENT_TCO2E and not found.fault else 0.0


def _expiring_together(listing: Listing) -> int:
    """The tCERs already issued that last as long as today's would. Their tonnes need none afresh."""
    expires_on = expiry_for(listing)
    sources = Entry.objects.filter(
        listing=listing, status__in=[Status.ISSUED, Status.REISSUED], transaction__undone_by=None
    )
    together = sources.filter(batch__expires_on__gte=expires_on) if expires_on else sources.none()
    return -int(together.aggregate(all=Sum("quantity"))["all"] or 0)


def proposal_for(case: Case, listing: Listing) -> Proposal:
    is_temporary = listing.unit_type == UnitType.TCER
    gap = _unrecorded(case, listing)
    # An opinion on tCERs is on the total to date. Any other confirms no more than its own period.
    restated = gap if is_temporary and case.review.latest.software_version == __version__ else min(gap, 0.0)
    before, vintages = so_far(listing), _vintages(case)
    found = allot(before._replace(net=before.net + restated), vintages)
    expires_on = str(expiry_for(listing) or "")
    if is_temporary:
        # They are issued afresh on all that still stands, so a loss only means fewer of them.
        reissued = max(min(before.tradable_issued, found.standing) - _expiring_together(listing), 0)
        return Proposal(found.vintages, reissued, 0, restated, found.carried, expires_on, 0, gap - restated)
    overissued = found.shortfall - allot(before, vintages).shortfall
    carried = found.carried + found.shortfall
    return Proposal(found.vintages, 0, found.shortfall, restated, carried, expires_on, overissued, gap - restated)


def issue(approver: User, case: Case, listing: Listing, proposal: Proposal) -> Issuance:
    submission = case.review.latest
    vintages = _vintages(case)
    issuance = Issuance.objects.create(
        listing=listing,
        case=case,
        first_day=submission.first_day,
        last_day=submission.last_day,
        net_tco2e=sum(each.net for each in vintages) + proposal.restated_tco2e,
        buffer_tco2e=sum(each.buffer for each in vintages),
        proposed_by_id=case.proposed_by_id or approver.pk,
        approved_by=approver,
    )
    wanted = [(submission.last_day.year, proposal.reissued, {"is_reissue": True})]
    wanted += [
        (each.year, count, flags)
        for each in proposal.vintages
        for count, flags in ((each.tradable, {}), (each.buffer, {"is_buffer": True}))
    ]
    last = Batch.objects.aggregate(last=Max("last_serial"))["last"] or 0
    batches = []
    for vintage, count, flags in (each for each in wanted if each[1]):
        serials = {"first_serial": last + 1, "last_serial": (last := last + count)}
        batches.append(
            issuance.batches.create(
                listing=listing,
                vintage=vintage,
                unit_type=listing.unit_type,
                expires_on=expiry_for(listing),
                **serials,
                **flags,
            )
        )
    if batches:
        ledger.issue(
            approver, batches, listing.proponent_id, submission=submission.sha256, net_tco2e=issuance.net_tco2e
        )
    listing.verified_until = submission.last_day
    listing.save(update_fields=["verified_until"])
    record_disturbances(approver, listing, submission)
    verify_losses(issuance, proposal.shortfall - proposal.overissued)
    if proposal.overissued:
        issuance.reversals.create(
            listing=listing,
            state=Reversal.State.CLASSED,
            kind=Reversal.Kind.RESTATEMENT,
            occurred_on=issuance.last_day,
            description="More was issued than earlier periods now come to, and this period does not cover it.",
            tonnes=proposal.overissued,
            is_derived=True,
        )
    return issuance
