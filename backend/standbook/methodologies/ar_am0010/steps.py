"""The wizard's steps, in the order of the methodology's sections."""

from standbook.methodologies.ar_am0010.monitoring.checks import conditions, sampling
from standbook.methodologies.ar_am0010.monitoring.page import Monitored
from standbook.methodologies.ar_am0010.monitoring.period import CREDITS, holdings, to_date
from standbook.methodologies.ar_am0010.pages.applicability import Applicability, Site
from standbook.methodologies.ar_am0010.pages.description import Description
from standbook.methodologies.ar_am0010.pages.forestry import Forestry, Renewals
from standbook.methodologies.ar_am0010.pages.planting import Emissions, MonitoringPlan, Planting
from standbook.methodologies.ar_am0010.pages.scenario import Additionality, Scenario
from standbook.methodologies.ar_am0010.pages.vegetation import BaselineStrata, Factors
from standbook.methodologies.ar_am0010.report import exhibits
from standbook.methodologies.ar_am0010.report.period import WORDING
from standbook.methodologies.ar_am0010.standard import CDM
from standbook.monitoring import Monitoring, field_steps, period_step
from standbook.quantifying import FIRST_STEP, Step

MONITORING = Monitoring(
    holdings=holdings,
    to_date=to_date,
    conditions=conditions,
    sampling=sampling,
    on_land=CDM.section("II.1"),
    on_credits=CREDITS,
    wording=WORDING,
)

STEPS = (
    Step(
        FIRST_STEP,
        "I",
        "Project",
        Description,
        CDM.section("I"),
        "What the project is, where and when. Steps can be done in any order, and are saved as you type.",
        insight=exhibits.credit_blocks,
    ),
    Step(
        "applicability",
        "I",
        "Applicability",
        Applicability,
        CDM.section("I.2"),
        "Affirm each condition, with your evidence. Those that are worked out from other steps are listed beneath.",
        insight=exhibits.applicability,
        bears_on_number=False,
    ),
    Step(
        "site",
        "1",
        "Eligibility of the land",
        Site,
        CDM.section("II.1"),
        "The land must not be forest by its country's definition, nor have been for a long time.",
        insight=exhibits.land,
    ),
    Step(
        "strata",
        "2",
        "Baseline strata",
        BaselineStrata,
        CDM.section("II.2.1"),
        "Divide the land by what grows on it. Each stratum is classed by table 1, conservatively wherever you have "
        "no data.",
        insight=exhibits.strata_and_vegetation,
    ),
    Step(
        "factors",
        "2",
        "Vegetation factors",
        Factors,
        CDM.clause("§II.5.1, II.6.2"),
        "How the vegetation that is there now turns into carbon, as it grows and as it is cleared or burned.",
        insight=exhibits.vegetation,
    ),
    Step(
        "forestry",
        "2",
        "Non-CDM forestry",
        Forestry,
        CDM.section("II.2.2"),
        "Like land is being planted anyway, at some rate. Each year, that much more of the project earns nothing.",
        insight=exhibits.forestry,
    ),
    Step(
        "scenario",
        "3",
        "Baseline scenario",
        Scenario,
        CDM.section("II.3"),
        "Six steps show that the land would stay grassland. The third and the sixth are worked out.",
        insight=exhibits.selection,
        bears_on_number=False,
    ),
    Step(
        "additionality",
        "4",
        "Additionality",
        Additionality,
        CDM.section("II.4"),
        "Show that the planting would not happen without the credits.",
        insight=exhibits.additionality,
        bears_on_number=False,
    ),
    Step(
        "planting",
        "6",
        "Planting",
        Planting,
        CDM.section("II.6.1"),
        "What is planted where and when, and how it will grow. Inventories will later take the place of this estimate.",
        insight=exhibits.plantings,
    ),
    Step(
        "emissions",
        "7",
        "Emissions and leakage",
        Emissions,
        CDM.clause("§II.6.2, II.7"),
        "Fuel and fertiliser. Clearing and burning are worked out from the baseline strata.",
        insight=exhibits.work,
    ),
    Step(
        "monitoring",
        "III",
        "Monitoring plan",
        MonitoringPlan,
        CDM.section("III.1"),
        "How the forest, its boundary and its emissions will be followed.",
        bears_on_number=False,
    ),
    Step(
        "renewals",
        "III",
        "Renewals",
        Renewals,
        CDM.section("III.3.2"),
        "The baseline and the forestry rate are fixed within a crediting period, and assessed again for the next.",
        insight=exhibits.forestry,
    ),
    *field_steps(CDM.section("II.1"), CDM.section("III.5.1"), CDM.section("III.2.7")),
    period_step(Monitored, CDM.section("III.5"), MONITORING),
)
