"""The wizard's steps, in the order in which each needs the ones before."""

from standbook.methodologies.acr_ifm.calculation.crediting import buffer_share
from standbook.methodologies.acr_ifm.modelling.programme import OPTIMISE, as_mps
from standbook.methodologies.acr_ifm.monitoring.checks import conditions
from standbook.methodologies.acr_ifm.monitoring.page import Monitored
from standbook.methodologies.acr_ifm.monitoring.period import holdings, to_date
from standbook.methodologies.acr_ifm.pages import filling
from standbook.methodologies.acr_ifm.pages.description import Description
from standbook.methodologies.acr_ifm.pages.eligibility import Additionality, Eligibility
from standbook.methodologies.acr_ifm.pages.finance import Barrier, Prices
from standbook.methodologies.acr_ifm.pages.growth import Growth, is_modelled
from standbook.methodologies.acr_ifm.pages.owners import Owners
from standbook.methodologies.acr_ifm.pages.products import WoodProducts
from standbook.methodologies.acr_ifm.pages.safeguards import Leakage, MonitoringPlan, Permanence, uses_risk_tool
from standbook.methodologies.acr_ifm.pages.scenarios import Baseline, Scenario
from standbook.methodologies.acr_ifm.pages.stands import Limits, Stands
from standbook.methodologies.acr_ifm.pages.strata import Opening, Strata
from standbook.methodologies.acr_ifm.report import accounts, growth, insights, schedule
from standbook.methodologies.acr_ifm.report.period import WORDING
from standbook.methodologies.acr_ifm.standard import ACR, numbered
from standbook.monitoring import Monitoring, field_steps, period_step, risk_step
from standbook.quantifying import FIRST_STEP, Export, Step

MONITORING = Monitoring(
    holdings=holdings,
    to_date=to_date,
    conditions=conditions,
    buffer_share=buffer_share,
    on_land=ACR.section("B2"),
    on_credits=numbered(28),
    wording=WORDING,
)

_STANDS = "Each stand's carbon as CSV"

STEPS = (
    Step(
        FIRST_STEP,
        "A4",
        "Project",
        Description,
        ACR.section("A4"),
        "What the project is, where and when. Steps can be done in any order, and are saved as you type.",
    ),
    Step(
        "owners",
        "B1",
        "Owners",
        Owners,
        ACR.section("B1"),
        "Each holder of timber rights in the project. Several owners can form one project.",
        fills={"area": filling.sole_owners_area},
        bears_on_number=False,
    ),
    Step(
        "eligibility",
        "A2",
        "Eligibility",
        Eligibility,
        ACR.clause("§A2, B1–B3"),
        "Affirm each condition on the land, with your evidence. Those that are worked out from other steps are "
        "listed beneath.",
        insight=insights.eligibility,
        fills={"boundary": filling.boundary_in_words},
        bears_on_number=False,
    ),
    Step(
        "additionality",
        "B4",
        "Additionality",
        Additionality,
        ACR.section("B4"),
        "Two of the three tests. The third, the financial barrier, follows once both scenarios are known.",
        insight=insights.additionality,
        bears_on_number=False,
    ),
    Step(
        "growth",
        "C3",
        "Growth and yield",
        Growth,
        ACR.section("C3.1"),
        "How each stand would grow under each prescription. Standbook chooses the baseline from among these.",
        insight=growth.model_blocks,
        led_by=filling.opening_sheets,
    ),
    Step(
        "strata",
        "C2",
        "Pools and strata",
        Strata,
        ACR.clause("§A3, C2"),
        "Live trees and wood products are always counted. Divide the forest by cover type, size, site or management.",
        fills={"strata": filling.strata_rows},
    ),
    Step(
        "stands",
        "C3",
        "Stands",
        Stands,
        ACR.section("C3.1"),
        "The area and the stratum of each stand, and how much of it the law protects.",
        insight=insights.stands,
        fills={"stands": filling.stand_rows},
    ),
    Step(
        "products",
        "C3",
        "Wood products",
        WoodProducts,
        ACR.section("C3.2"),
        "Carbon that is still in use or in landfill 100 years after the harvest counts as stored.",
        insight=accounts.products_table,
    ),
    Step(
        "opening",
        "C5",
        "Opening stock",
        Opening,
        ACR.clause("§C3.1.1, C5"),
        "Both scenarios open with the inventory's mean, and its errors set the deduction for uncertainty.",
        insight=insights.opening,
    ),
    Step(
        "prices",
        "C1",
        "Prices and costs",
        Prices,
        ACR.section("C1"),
        "What timber fetches and what it costs to grow and cut, for the baseline's net present value.",
    ),
    Step(
        "limits",
        "C1",
        "Limits on cutting",
        Limits,
        ACR.section("C1"),
        "The baseline must be legal and workable. Leave blank whatever does not apply.",
    ),
    Step(
        "baseline",
        "C1",
        "Baseline",
        Baseline,
        ACR.clause("§C1, C3"),
        "The legal harvest schedule with the highest net present value at 6 %, with harvests going on for ever.",
        insight=insights.baseline,
        task=OPTIMISE,
        exports=(
            Export("The model as MPS", "harvest-schedule.mps", OPTIMISE.applies, as_mps),
            Export(_STANDS, "baseline-stands.csv", lambda scope: is_modelled(None, scope), schedule.baseline_rows),
        ),
    ),
    Step(
        "scenario",
        "D5",
        "Project scenario",
        Scenario,
        ACR.clause("§D5, E1"),
        "How the forest is to be managed with the project. Inventories will later take the place of this estimate.",
        insight=insights.scenario,
        exports=(Export(_STANDS, "project-stands.csv", lambda scope: is_modelled(None, scope), schedule.project_rows),),
    ),
    Step(
        "barrier",
        "B4",
        "Financial barrier",
        Barrier,
        ACR.section("B4"),
        "Without carbon revenue, the project must earn less than the owner would accept.",
        insight=insights.barrier,
        bears_on_number=False,
    ),
    Step(
        "leakage",
        "D7",
        "Leakage",
        Leakage,
        ACR.clause("§D6, D7, F2"),
        "Market leakage is worked out from the two harvests. Say here what else the project causes.",
        insight=insights.leakage,
    ),
    Step(
        "permanence",
        "B5",
        "Permanence",
        Permanence,
        ACR.section("B5"),
        "Rate the risk of reversal with the registry's tool. The rating is the share of every gain that goes to the "
        "buffer.",
    ),
    risk_step("B5", uses_risk_tool),
    Step(
        "monitoring",
        "D2",
        "Monitoring plan",
        MonitoringPlan,
        ACR.clause("§D2–D4, F1"),
        "How the stocks, the harvests and the burning will be measured, and how errors are kept out.",
    ),
    *field_steps(ACR.section("B2"), ACR.section("C3.1.1"), ACR.section("D3")),
    period_step(Monitored, ACR.section("D5"), MONITORING),
)
