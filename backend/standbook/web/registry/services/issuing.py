"""What a verified period earns, and entering it on the ledger."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from django.db.models import Max, Sum

from standbook.quantifying.outcome import UnitType
from standbook.web.accounts.models import User
from standbook.web.registry import ledger
from standbook.web.registry.models import Batch, Case, Entry, Issuance, Listing, Reversal, Status
from standbook.web.registry.services.expiry import expiry_for
from standbook.web.registry.whole_tonnes import Allotted, SoFar, Vintage, allot

_NO_RESTATEMENT_TCO2E = 1e-4


@dataclass(frozen=True)
class Proposal:
    vintages: list[Allotted]
    reissued: int
    shortfall: int
    restated_tco2e: float
    """What this submission's inputs take from earlier periods. What they add to them is not credited."""
    carried_tco2e: float
    expires_on: str

    @property
    def tradable(self) -> int:
        return sum(each.tradable for each in self.vintages)

    @property
    def buffer(self) -> int:
        return sum(each.buffer for each in self.vintages)

    def brought_forward(self, net_tco2e: float) -> float:
        """What earlier periods left to one with this verified net."""
        return self.carried_tco2e + self.tradable + self.buffer - self.shortfall - self.restated_tco2e - net_tco2e

    def as_json(self) -> dict[str, Any]:
        return asdict(self) | {"vintages": [each._asdict() for each in self.vintages]}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Proposal":
        return replace(cls(**stored), vintages=[Allotted(**each) for each in stored["vintages"]])


def so_far(listing: Listing) -> SoFar:
    """An issuance that was undone counts as not made."""
    periods = list(listing.issuances.values_list("net_tco2e", "buffer_tco2e"))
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


def proposal_for(case: Case, listing: Listing) -> Proposal:
    recorded = sum(listing.issuances.values_list("net_tco2e", flat=True))
    restated = (case.recomputation or {}).get("earlier_net_tco2e", recorded) - recorded
    restated = restated if restated < -_NO_RESTATEMENT_TCO2E else 0.0
    before = so_far(listing)
    found = allot(before._replace(net=before.net + restated), _vintages(case))
    is_temporary = listing.unit_type == UnitType.TCER
    return Proposal(
        found.vintages,
        # tCERs are issued afresh on all that still stands, so a loss only means fewer of them.
        min(before.tradable_issued, found.standing) if is_temporary else 0,
        0 if is_temporary else found.shortfall,
        restated,
        found.carried if is_temporary else found.carried + found.shortfall,
        str(expiry_for(listing) or ""),
    )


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
    _verify_losses(issuance, proposal.shortfall)
    return issuance


def _verify_losses(issuance: Issuance, shortfall: int) -> None:
    """The period's measurements settle every loss that was reported in it, and bring out one that was not."""
    listing = issuance.listing
    reported = listing.reversals.filter(state=Reversal.State.REPORTED, occurred_on__lte=issuance.last_day)
    first = reported.first()
    reported.update(state=Reversal.State.ABSORBED, issuance=issuance)
    if shortfall:
        found = first or Reversal(
            listing=listing,
            occurred_on=issuance.last_day,
            description="It was found at verification, and had not been reported.",
        )
        found.state = Reversal.State.VERIFIED
        found.issuance = issuance
        found.tonnes = shortfall
        found.save()
