"""Land that two projects claim, for the same years or for others."""

from dataclasses import dataclass
from functools import reduce
from operator import or_

import shapely
from django.db.models import Q, QuerySet
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from standbook.documents.blocks import Map, MapArea
from standbook.forest.land import geometry
from standbook.forest.land.geometry import area_ha, common_land, merged, parts_of, polygons_in
from standbook.web.registry.models import Case, Claim, Listing, Override

# Neighbours that were digitised apart share a hair's breadth. This is about 5 cm, from either side.
_EDGE_DEGREES = 5e-7
# A gap narrower than this share of a map is not drawn.
_HAIRLINES_ACROSS = 5000
# Land across the date line is held with longitudes beyond 180.
_TURNS = (0, -360, 360)


@dataclass(frozen=True)
class Overlap:
    other: Claim
    shape: BaseGeometry
    """The other's land."""
    shared: BaseGeometry
    hectares: float
    override: Override | None

    @property
    def is_registered(self) -> bool:
        return hasattr(self.other.project, "listing")


def shape_of(claim: Claim) -> BaseGeometry:
    return shapely.from_wkb(bytes(claim.shape))


def registered_claim(listing: Listing) -> Claim | None:
    return Claim.objects.filter(review=listing.plan.review_id).first()


def claim_of(case: Case) -> Claim | None:
    """A period that gives no boundary of its own lies on the registered one."""
    own, listing = Claim.objects.filter(review=case.review).first(), case.listing
    return own or (registered_claim(listing) if listing and case.review.period else None)


def _beside(other: Claim, claim: Claim) -> BaseGeometry:
    turn = min(_TURNS, key=lambda each: abs(other.west + each - claim.west))
    return translate(shape_of(other), turn) if turn else shape_of(other)


def hectares_beyond(claim: Claim, boundary: Claim) -> float:
    if bytes(claim.shape) == bytes(boundary.shape):
        return 0
    return geometry.hectares_beyond(parts_of(shape_of(claim)), parts_of(_beside(boundary, claim)))


def _same_years(claim: Claim) -> Q:
    return Q(first_day__lte=claim.last_day, last_day__gte=claim.first_day)


def overlaps_of(claim: Claim) -> list[Overlap]:
    return _shared_with(claim, Claim.objects.filter(_same_years(claim)))


def successions_of(claim: Claim) -> list[Overlap]:
    """With projects that are registered on the same land for other years."""
    return _shared_with(claim, Claim.objects.filter(~_same_years(claim), review__case__state=Case.State.APPROVED))


def _land_in_both(one: BaseGeometry, other: BaseGeometry) -> list[shapely.Polygon]:
    shared = (part for _, _, land in common_land(parts_of(one), parts_of(other)) for part in polygons_in(land))
    return [each for each in shared if not each.buffer(-_EDGE_DEGREES).is_empty]


def _shared_with(claim: Claim, others: QuerySet[Claim]) -> list[Overlap]:
    """The largest with each other project."""
    across = reduce(or_, (Q(west__lte=claim.east + turn, east__gte=claim.west + turn) for turn in _TURNS))
    near = others.filter(across, south__lte=claim.north, north__gte=claim.south).exclude(project=claim.project_id)
    overrides = list(
        Override.objects.filter(Q(project=claim.project_id) | Q(other=claim.project_id)).select_related("user")
    )
    found = dict[object, Overlap]()
    for other in near.select_related("review", "project__listing"):
        shape = _beside(other, claim)
        parts = _land_in_both(shape_of(claim), shape)
        hectares = sum(map(area_ha, parts))
        if hectares > (found[other.project_id].hectares if other.project_id in found else 0):
            standing = (each for each in overrides if other.project_id in (each.project_id, each.other_id))
            override = next((each for each in standing if hectares <= each.hectares * (1 + 1e-9)), None)
            found[other.project_id] = Overlap(other, shape, shapely.MultiPolygon(parts), hectares, override)
    return sorted(found.values(), key=lambda each: -each.hectares)


def rings_of(*shapes: BaseGeometry) -> list[list[list[tuple[float, float]]]]:
    """Without the hairlines that are left where parcels meet."""
    west, south, east, north = shapely.total_bounds(shapes)
    gap = max(east - west, north - south) / _HAIRLINES_ACROSS

    def closed(shape: BaseGeometry) -> list[BaseGeometry]:
        wider = shapely.buffer(shapely.simplify(parts_of(shape), gap / 4), gap, join_style="mitre")
        return list(parts_of(shapely.buffer(parts_of(merged(wider)), -gap, join_style="mitre"))) or [shape.envelope]

    return geometry.rings_of([*map(closed, shapes)])


def map_of(claim: Claim, overlaps: list[Overlap], registered: Claim | None = None) -> Map:
    named = [("This project", shape_of(claim)), *((each.other.review.project_name, each.shape) for each in overlaps)]
    named += [("Claimed twice", merged([each.shared for each in overlaps]))] if overlaps else []
    if registered and (hectares_beyond(claim, registered) or hectares_beyond(registered, claim)):
        named.insert(0, ("As registered", _beside(registered, claim)))
    rings = rings_of(*(shape for _, shape in named))
    return Map("The land claimed", [MapArea(name, each) for (name, _), each in zip(named, rings, strict=True)], [])
