"""The wizard's steps, in the order of the Guidance's chapters."""

from standbook.methodologies.ghg_protocol.calculation.project import buffer_share
from standbook.methodologies.ghg_protocol.monitoring.checks import conditions, sampling
from standbook.methodologies.ghg_protocol.monitoring.page import MONITORED, Monitored
from standbook.methodologies.ghg_protocol.monitoring.period import to_date
from standbook.methodologies.ghg_protocol.monitoring.stocks import holdings
from standbook.methodologies.ghg_protocol.pages.barriers import Barriers
from standbook.methodologies.ghg_protocol.pages.candidates import CANDIDATES, Candidates
from standbook.methodologies.ghg_protocol.pages.description import ACTIVITIES, Activities, Description
from standbook.methodologies.ghg_protocol.pages.monitoring import MonitoringPlan, QualityAssurance
from standbook.methodologies.ghg_protocol.pages.performance_standard import PerformanceStandard
from standbook.methodologies.ghg_protocol.pages.pools import Pools
from standbook.methodologies.ghg_protocol.pages.procedure import ProcedureChoice
from standbook.methodologies.ghg_protocol.pages.reversibility import Reversibility, uses_risk_tool
from standbook.methodologies.ghg_protocol.pages.secondary_effects import SecondaryEffects
from standbook.methodologies.ghg_protocol.pages.stocks import CandidateStocks, ProjectStocks
from standbook.methodologies.ghg_protocol.pages.trend import Trend
from standbook.methodologies.ghg_protocol.report import insights
from standbook.methodologies.ghg_protocol.report.period import WORDING
from standbook.methodologies.ghg_protocol.standard import GHG
from standbook.monitoring import Monitoring, field_steps, period_step, risk_step
from standbook.quantifying import FIRST_STEP, Step

MONITORING = Monitoring(
    holdings=holdings,
    to_date=to_date,
    conditions=conditions,
    sampling=sampling,
    buffer_share=buffer_share,
    on_land=GHG.section("3.1"),
    on_credits=GHG.section("11.3"),
    wording=WORDING,
)

STEPS = (
    Step(
        key=FIRST_STEP,
        chapter="",
        title="Project",
        model=Description,
        clause=GHG.section("12.1"),
        intro="What the project is, where and when. Steps can be done in any order, and are saved as you type.",
    ),
    Step(
        key="activities",
        chapter="3",
        title="Activities",
        model=Activities,
        clause=GHG.section("3.1"),
        intro="An activity is one change to the land. Each gets its own pools, baseline and stocks, which appear "
        "as steps once you add it, and each is reported apart.",
    ),
    Step(
        key="pools",
        chapter="3",
        title="Carbon pools",
        model=Pools,
        clause=GHG.section("3.2"),
        intro="Count every pool, unless you can show that it will not become a source. The project and every "
        "baseline candidate count the same pools.",
        per=ACTIVITIES,
    ),
    Step(
        key="secondary_effects",
        chapter="3",
        title="Secondary effects",
        model=SecondaryEffects,
        clause=GHG.clause("§3.3–3.5"),
        intro="Emissions that the activity causes or avoids, and changes to carbon off the site. Consider each, "
        "and count those that are significant.",
        per=ACTIVITIES,
        insight=insights.secondary_effects,
    ),
    Step(
        key="procedure",
        chapter="4",
        title="Baseline procedure",
        model=ProcedureChoice,
        clause=GHG.clause("chapter 4"),
        intro="The project-specific procedure picks the one alternative most likely without the project. A "
        "performance standard ranks the removals of all similar land.",
        per=ACTIVITIES,
    ),
    Step(
        key="candidates",
        chapter="5",
        title="Baseline candidates",
        model=Candidates,
        clause=GHG.clause("chapter 5"),
        intro="What else could happen on this land? Look at land like it, over enough years to see a pattern.",
        per=ACTIVITIES,
    ),
    Step(
        key="barriers",
        chapter="6",
        title="Barriers",
        model=Barriers,
        clause=GHG.clause("chapter 6"),
        intro="Say how much each kind of barrier matters and how strongly each alternative faces it. The one "
        "with the lowest barriers is usually the baseline scenario.",
        per=ACTIVITIES,
        insight=insights.barriers,
        template="rating_matrix",
    ),
    Step(
        key="performance_standard",
        chapter="7",
        title="Performance standard",
        model=PerformanceStandard,
        clause=GHG.clause("chapter 7"),
        intro="Choose how demanding the baseline is. The levels appear below once every candidate has its area "
        "(chapter 5) and its stocks (chapter 9).",
        per=ACTIVITIES,
        insight=insights.performance_standard,
    ),
    Step(
        key="trend",
        chapter="8",
        title="Trend factor",
        model=Trend,
        clause=GHG.clause("chapter 8"),
        intro="If land like this is changing use anyway, part of the site would have changed too.",
        per=ACTIVITIES,
        insight=insights.trend,
    ),
    Step(
        key="project_stocks",
        chapter="9",
        title="Project stocks",
        model=ProjectStocks,
        clause=GHG.clause("chapter 9"),
        intro="The carbon on the land with the project, for each pool that you count in chapter 3.",
        per=ACTIVITIES,
        insight=insights.project_stocks,
    ),
    Step(
        key="candidate_stocks",
        chapter="9",
        title="Candidate stocks",
        model=CandidateStocks,
        clause=GHG.clause("chapter 9"),
        intro="The carbon on the land under this baseline candidate, for each pool that you count in chapter 3.",
        per=CANDIDATES,
        insight=insights.candidate_stocks,
    ),
    Step(
        key="monitoring",
        chapter="10",
        title="Monitoring plan",
        model=MonitoringPlan,
        clause=GHG.section("10.1"),
        intro="How you will show that the reductions happen, and that the baseline still holds.",
        bears_on_number=False,
    ),
    Step(
        key="quality",
        chapter="10",
        title="Quality assurance",
        model=QualityAssurance,
        clause=GHG.clause("annex C"),
        intro="A few plots stand for the whole forest, so an error in one is multiplied. Say how you prevent that.",
    ),
    Step(
        key="reversibility",
        chapter="11",
        title="Reversibility",
        model=Reversibility,
        clause=GHG.clause("chapter 11"),
        intro="Stored carbon can be lost again. Say what threatens it, what you do about that, and who makes good "
        "a loss.",
    ),
    risk_step("11", uses_risk_tool),
    *field_steps(GHG.section("3.1"), GHG.clause("annex C"), GHG.section("12.7")),
    period_step(Monitored, GHG.section("10.2"), MONITORING, MONITORED),
)
