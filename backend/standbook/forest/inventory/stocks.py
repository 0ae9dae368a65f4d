"""From an inventory's plot totals to carbon stocks by pool."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from standbook.figures.axis import Axis, listed
from standbook.figures.figure import CalculationError, Figure, leaf, named
from standbook.figures.functions import sum_of
from standbook.figures.origins import Given, Measured, Name
from standbook.figures.units import CUBIC_METRE, HECTARE, T_C_PER_HA, T_DRY_MATTER_PER_HA, Unit
from standbook.forest.conversions import M2_PER_HA
from standbook.forest.inventory.inventory import Inventory
from standbook.forest.inventory.lying_wood import DENSITY_CLASSES
from standbook.forest.inventory.spec import METHOD_SOURCES, METHODS, InventorySpec
from standbook.forest.publications import VAN_WAGNER_1968
from standbook.forest.roots import RootEquation
from standbook.forest.sampling.stratified import SAMPLING, Estimate, Sample, estimate, from_independent

POOLS = {
    "live_above": "Live trees above ground",
    "live_below": "Roots of live trees",
    "standing_dead": "Standing dead trees",
    "lying_dead": "Lying dead wood",
    "herb": "Non-woody plants",
    "litter": "Litter",
    "soil": "Soil",
}
_M3_PER_HA = CUBIC_METRE / HECTARE


@dataclass(frozen=True)
class Factors:
    """Those given as functions are asked for only by an inventory that needs them."""

    carbon_fraction: Figure
    lying_density: Callable[[str], Figure]
    litter_fraction: Callable[[], Figure]
    roots: RootEquation | None = None
    """Takes the place of the method's own roots."""
    confidence_pct: float = 90
    finite_population: bool = False


@dataclass(frozen=True)
class Stocks:
    inventory: Inventory
    sample: Sample
    factors: Factors
    pools: Mapping[str, Estimate]
    samples: Mapping[str, Sample]
    """Each pool's plots, since soil and litter may be sampled on only some."""
    volume: Estimate | None
    notes: list[str] = field(default_factory=list)

    @property
    def on_every_plot(self) -> list[str]:
        return [pool for pool, sample in self.samples.items() if sample is self.sample]

    @property
    def main_estimate(self) -> Estimate | None:
        """Of the pools that every plot has, or failing any, of volume."""
        return self.sum_of_pools(self.on_every_plot) if self.on_every_plot else self.volume

    def sum_by_plot(self, pools: list[str], what: str) -> Figure:
        terms = [figure for name in pools if (figure := self.pools[name].by_plot)]
        return self.sample.named(sum_of(terms), f"{what} on the plot", "c") if len(terms) > 1 else terms[0]

    def sum_of_pools(self, pools: list[str], what: str = "All pools") -> Estimate:
        """From the plot sums, so that pools which vary together are not taken to be independent."""
        everywhere = [name for name in pools if name in self.on_every_plot]
        parts = [self.pools[name] for name in pools if name not in everywhere]
        if len(everywhere) > 1:
            parts.insert(0, estimate(self.sample, self.sum_by_plot(everywhere, what), what, "c"))
        elif everywhere:
            parts.insert(0, self.pools[everywhere[0]])
        if len(parts) == 1:
            return parts[0]
        return from_independent(self.sample, sum_of([each.mean for each in parts]), parts, what)


def carbon_stocks(
    inventory: Inventory,
    spec: InventorySpec,
    factors: Factors,
    subject: tuple[str, ...] = (),
    areas: Figure | None = None,
) -> Stocks:
    """`areas` runs over the inventory's strata, where they are not to be taken from its files."""
    plots = _PlotFigures(inventory, spec, subject)
    strata = areas.axis if areas and areas.axis else listed("stratum", inventory.strata_ha)
    if areas is None:
        name = Name("Area of the stratum", "A", None, subject)
        origin = Given("As the inventory's files give it.")
        areas = leaf(list(inventory.strata_ha.values()), strata, HECTARE, name, origin)
    groups = tuple(inventory.plots["stratum_place"].to_list())
    sizes = plots.sizes() if factors.finite_population else None
    sample = Sample(plots.axis, strata, groups, areas, factors.confidence_pct, subject, sizes)
    notes = _no_variance(sample, "")
    pools, samples = {}, {}
    for pool, by_plot in plots.carbon(factors).items():
        own = sample if by_plot.axis is plots.axis else sample.only(by_plot.labels)
        if unsampled := own.with_fewer_than(1):
            notes.append(f"{POOLS[pool]} is not estimated, since it has no sample in: {', '.join(unsampled)}.")
            continue
        if own is not sample:
            notes.append(f"{POOLS[pool]} rests on the {len(own.plots):,} plots where it was sampled.")
            notes += _no_variance(own, f" for {POOLS[pool].lower()}")
        pools[pool] = estimate(own, by_plot, POOLS[pool], "c")
        samples[pool] = own
    volume = plots.measured("volume", "Volume on the plot", "v", _M3_PER_HA)
    return Stocks(
        inventory, sample, factors, pools, samples, estimate(sample, volume, "Volume", "v") if volume else None, notes
    )


def _no_variance(sample: Sample, of_what: str) -> list[str]:
    thin = ", ".join(sample.with_fewer_than(2))
    return (
        [f"No precision can be given{of_what}: a variance needs two plots, and there is one in: {thin}."]
        if thin
        else []
    )


class _PlotFigures:
    def __init__(self, inventory: Inventory, spec: InventorySpec, subject: tuple[str, ...]) -> None:
        self.frame = inventory.plots
        self.spec = spec
        self.subject = subject
        self.key = spec.key
        self.axis: Axis = listed("plot", self.frame["plot"].to_list())
        self.from_trees = inventory.load_trees is not None

    def measured(self, quantity: str, label: str, symbol: str, unit: Unit) -> Figure | None:
        if quantity not in self.frame.columns or self.frame[quantity].null_count() == self.frame.height:
            return None
        column, axis = self.frame[quantity], self.axis
        if column.null_count():
            axis = axis.only(column.is_not_null().arg_true().to_list())
        source, note = None, "From the field files."
        if quantity.startswith("lying"):
            source = VAN_WAGNER_1968.clause()
            note = "π² Σ d² / 8 L, over the pieces that the plot's transects cross."
        elif self.from_trees and quantity in ("above_biomass", "below_biomass", "dead_biomass", "volume"):
            source = METHOD_SOURCES.get(self.spec.method)
            note = (
                "The sum, over the plot's trees, of each one's value × its trees per hectare. "
                f"{METHODS[self.spec.method]}."
            )
        name = Name(label, symbol, source, self.subject)
        origin = Measured(self.key, quantity, note)
        return leaf(column.drop_nulls().to_numpy(), axis, unit, name, origin)

    def sizes(self) -> Figure:
        column = self.frame["plot_area"]
        if column.null_count():
            raise CalculationError("The finite population correction needs a column with every plot's area.")
        name = Name("Area of the plot", "a", None, self.subject)
        origin = Given("As the inventory's files give it.")
        return leaf(column.to_numpy() / M2_PER_HA, self.axis, HECTARE, name, origin)

    def carbon(self, factors: Factors) -> dict[str, Figure]:
        fraction = factors.carbon_fraction

        def pool(
            stem: str, what: str, share: Callable[[], Figure] = lambda: fraction
        ) -> tuple[Figure | None, Figure | None]:
            biomass = self.measured(
                f"{stem}_biomass", f"{what}, dry matter on the plot", f"B_{stem}", T_DRY_MATTER_PER_HA
            )
            given = self.measured(f"{stem}_carbon", f"{what} on the plot", f"c_{stem}", T_C_PER_HA)
            return biomass, given or (biomass and biomass * share())

        biomass, above = pool("above", POOLS["live_above"])
        found = {"live_above": above, "live_below": pool("below", POOLS["live_below"])[1]}
        if factors.roots and above:
            found["live_below"] = factors.roots(biomass or above / fraction) * fraction
        found["standing_dead"] = pool("dead", POOLS["standing_dead"])[1]
        volumes = {
            each: self.measured(f"lying_{each}", f"Lying wood, {each}", f"V_{each}", _M3_PER_HA)
            for each in DENSITY_CLASSES
        }
        if weights := [volume * factors.lying_density(each) for each, volume in volumes.items() if volume]:
            found["lying_dead"] = sum_of(weights) * fraction
        found["herb"] = pool("herb", POOLS["herb"])[1]
        found["litter"] = pool("litter", POOLS["litter"], factors.litter_fraction)[1]
        found["soil"] = pool("soil", POOLS["soil"])[1]
        return {
            name: each
            if each.name
            else named(
                each,
                f"{POOLS[name]} on the plot",
                f"c_{name.removeprefix('live_').removesuffix('_dead')}",
                SAMPLING,
                self.subject,
            )
            for name, each in found.items()
            if each
        }
