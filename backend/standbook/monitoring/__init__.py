"""What every methodology shares in the field: land, sampling, inventories and monitoring periods."""

from standbook.monitoring.emissions import activity_emissions, fertiliser_emissions, fuel_emissions
from standbook.monitoring.exhibits.inventory import change_blocks, estimate_columns, estimate_row
from standbook.monitoring.exhibits.land import AREA_TOLERANCE
from standbook.monitoring.exhibits.period import (
    beside_the_plan,
    inventory_section,
    method_blocks,
    parcel_blocks,
    period_chapter,
    vintage_table,
    what_was_measured,
)
from standbook.monitoring.measuring import Measurement, measure
from standbook.monitoring.pages.activity_data import (
    ActivityData,
    CalorificValue,
    Day,
    Disturbances,
    Disturbed,
    Emitted,
    FuelFactor,
    FuelQuantity,
    FuelRow,
    OrganicLost,
    SyntheticLost,
    outside_the_period,
)
from standbook.monitoring.pages.equations import Equations, Method, Roots
from standbook.monitoring.pages.inventories import InventoryFiles, inventories, inventory_scope, visit_of
from standbook.monitoring.pages.periods import PERIODS, Period, period_before, period_name, period_of, project_start
from standbook.monitoring.period_checks import (
    activity_checks,
    coverage_checks,
    date_checks,
    parcel_checks,
    reversal_checks,
)
from standbook.monitoring.period_pages import dated_period, inventory_sheets, periods_until, require_later
from standbook.monitoring.specs import shown
from standbook.monitoring.steps import field_steps, period_step
