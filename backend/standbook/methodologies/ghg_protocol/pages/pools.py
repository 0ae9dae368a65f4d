"""Which carbon pools are counted (3.2 and table 9.1)."""

from collections.abc import Iterator
from typing import Annotated

from standbook.methodologies.ghg_protocol.pages.description import ActivityKind, activity_of
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.quantifying import Scope
from standbook.questions import Ask, Choice, Page, Problem, Section, Text, YesNo, is_

TABLE_9_1 = GHG.clause("table 9.1")


class Pool(Choice):
    TREES = "trees", "Trees above ground"
    HERBACEOUS = "herbaceous", "Herbaceous plants"
    ROOTS = "roots", "Roots"
    LITTER = "litter", "Litter"
    DEAD_WOOD = "dead_wood", "Dead wood"
    SOIL = "soil", "Soil"
    WOOD_PRODUCTS = "wood_products", "Wood products"


class Advice(Choice):
    YES = "Y", "Measure it: a large change is likely"
    RECOMMENDED = "R", "Recommended, though costly to measure"
    MAYBE = "M", "Depends on the forest and its management"
    NO = "N", "Not needed: little change is likely"


# One letter for each pool, in the order above, from the rows for plantations, improved forest management
# and stopping deforestation.
_TABLE = {
    ActivityKind.REFORESTATION: "YNRMMRY",
    ActivityKind.FOREST_MANAGEMENT: "YMRMYMY",
    ActivityKind.AVOIDED_DEFORESTATION: "YMRMYRM",
}


def advice_for(scope: Scope, pool: Pool) -> Advice | None:
    kind = activity_of(scope).kind.value
    return Advice(_TABLE[kind][list(Pool).index(pool)]) if kind else None


class PoolDecision(Section):
    included: Annotated[YesNo, Ask("Counted")]
    reason: Annotated[
        Text,
        Ask(
            "Why it is left out",
            "Show that the project will not make this pool a source.",
            long=True,
            when=is_("included", False),
        ),
    ]


def _ask(pool: Pool) -> Ask:
    def advice(section: Section, scope: Scope) -> str:
        found = advice_for(scope, pool)
        return f"Table 9.1: {found.label}." if found else "Choose the kind of activity to see table 9.1's advice."

    return Ask(pool.label, advice=advice)


class Pools(Page):
    trees: Annotated[PoolDecision, _ask(Pool.TREES)]
    herbaceous: Annotated[PoolDecision, _ask(Pool.HERBACEOUS)]
    roots: Annotated[PoolDecision, _ask(Pool.ROOTS)]
    litter: Annotated[PoolDecision, _ask(Pool.LITTER)]
    dead_wood: Annotated[PoolDecision, _ask(Pool.DEAD_WOOD)]
    soil: Annotated[PoolDecision, _ask(Pool.SOIL)]
    wood_products: Annotated[PoolDecision, _ask(Pool.WOOD_PRODUCTS)]

    def decision(self, pool: Pool) -> PoolDecision:
        decision: PoolDecision = getattr(self, pool.value)
        return decision

    def problems(self, scope: Scope) -> Iterator[Problem]:
        if all(self.decision(pool).included.value is False for pool in Pool):
            yield self.trees.included.error("At least one pool must be counted.")


def is_counted(scope: Scope, pool: Pool) -> bool:
    return scope.page(Pools).decision(pool).included.value is True
