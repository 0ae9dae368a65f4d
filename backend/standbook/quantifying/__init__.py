"""A methodology's declaration, a project, and how the one turns the other into tonnes."""

from standbook.quantifying.conditions import Affirmed, Tested, affirmed_checks, condition, tested
from standbook.quantifying.confidential import STAND_IN, MayBeConfidential, is_confidential, is_withheld
from standbook.quantifying.corrections import Correction
from standbook.quantifying.field_data import FieldRules
from standbook.quantifying.inputs import Inputs, once
from standbook.quantifying.methodology import Deviation, Methodology, Starter
from standbook.quantifying.outcome import Check, Outcome, Reading, UnitType, Verdict, without_buffer
from standbook.quantifying.pages import offered
from standbook.quantifying.pages.description import (
    Described,
    InContext,
    WhyLaterSet,
    ask_warming_potentials,
    described,
    deviations_in,
)
from standbook.quantifying.pages.experts import Expert
from standbook.quantifying.pages.measures import (
    AREA,
    CARBON,
    CARBON_PER_AREA,
    COST_PER_AREA,
    COST_PER_VOLUME,
    VOLUME,
    VOLUME_PER_AREA,
    Measure,
    ProjectUnits,
    System,
    Units,
    area_in_words,
    ask_units,
    units_of,
)
from standbook.quantifying.pages.root_equations import RootEquation
from standbook.quantifying.pages.rows import Names, filled, needed, repeated_names
from standbook.quantifying.pages.spans import SpanRow, over_its_years, span_problems
from standbook.quantifying.pages.warming import Gas, WarmingPotentials, warming_potential
from standbook.quantifying.preview import tonnes_of_each
from standbook.quantifying.project import (
    FIRST_STEP,
    Collection,
    Export,
    Population,
    Progress,
    Project,
    Scope,
    Sheet,
    Step,
    Task,
    per_scope,
)
from standbook.quantifying.quantification import NOISE_T, Quantification
from standbook.quantifying.situation import Activity, Country, Land, Ownership, Situation
