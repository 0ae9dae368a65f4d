"""What every methodology shares in the field: land, sampling, inventories and monitoring periods."""

from standbook.monitoring import starting_text
from standbook.monitoring.account.balance import NOT_STANDING
from standbook.monitoring.account.holding import STANDING_VOLUME, Holding, MeasuredPool, PrecisionRule, events_in
from standbook.monitoring.account.outcome import PeriodOutcome
from standbook.monitoring.account.stocks import HeldStock
from standbook.monitoring.account.surveys import Survey
from standbook.monitoring.account.totals import BaselineStock, Deduction, LateStart, Stage, ToDate
from standbook.monitoring.citations import EVIDENCE, STANDING
from standbook.monitoring.declaration import Monitoring
from standbook.monitoring.emissions import activity_emissions, fertiliser_emissions, fuel_emissions
from standbook.monitoring.evidence.harvests import baseline_fall_checks
from standbook.monitoring.evidence.land import AREA_TOLERANCE, area_checks, coverage_checks
from standbook.monitoring.evidence.selection import control_plot_checks
from standbook.monitoring.evidence.timing import A_YEAR, distance_checks, inventory_date_checks
from standbook.monitoring.evidence.wording import at_stake, tonnes
from standbook.monitoring.exhibits.inventory import estimate_columns, estimate_row
from standbook.monitoring.exhibits.land import map_of
from standbook.monitoring.exhibits.period import TONNES, inventory_section, method_blocks, parcel_blocks
from standbook.monitoring.exhibits.report import Wording
from standbook.monitoring.filling import area_of_boundary, boundary_ha, imported, strata_areas_of
from standbook.monitoring.measuring import Measurement, factors_of, measure
from standbook.monitoring.pages.activity_data import (
    ActivityData,
    CalorificValue,
    Cause,
    Day,
    Disturbances,
    Disturbed,
    Emitted,
    Emitter,
    FuelFactor,
    FuelQuantity,
    FuelRow,
    OrganicLost,
    SyntheticLost,
    outside_the_period,
)
from standbook.monitoring.pages.equations import Equations, Method, Roots
from standbook.monitoring.pages.inventories import InventoryFiles, inventories, inventory_scope, visit_of
from standbook.monitoring.pages.land import GIS_FILES, layer_for, layer_source, parcel_layer, parcels_of
from standbook.monitoring.pages.period import PeriodNotes, PeriodPage
from standbook.monitoring.pages.periods import PERIODS, period_before, period_name, period_of, periods_of, project_start
from standbook.monitoring.period_pages import inventory_sheets
from standbook.monitoring.risk.checks import risk_checks
from standbook.monitoring.risk.report import risk_blocks
from standbook.monitoring.risk.scores.rating import risk_rating
from standbook.monitoring.risk.step import risk_step
from standbook.monitoring.specs import shown
from standbook.monitoring.starting import ALL_OF_THE_LAND, assumed, schedule, species_of, surviving_curve
from standbook.monitoring.steps import field_steps, period_step
from standbook.monitoring.yield_curves import OwnPlots, Planted, Yield, ask_survival, by_age, curve_offers
