"""Text for a monitoring plan to start from. It follows the project's own design until the developer edits it."""

from collections.abc import Callable

from standbook.figures.numerals import display
from standbook.monitoring.evidence.timing import HALF_A_YEAR
from standbook.monitoring.pages.equations import Equations
from standbook.monitoring.pages.inventories import InventoryFiles, inventories, inventory_scope
from standbook.monitoring.pages.land import GivenBy, Land
from standbook.monitoring.pages.sampling import Layout, Sampling
from standbook.quantifying.project import Scope
from standbook.questions.fields import Filled, Filler


def of(*parts: Callable[[Scope], str]) -> Filler:
    return lambda page, scope: Filled(" ".join(each(scope) for each in parts), "Starting text, from your design")


def boundary(scope: Scope) -> str:
    page = scope.page(Land)
    is_mapped = page.parcels.given_by.value is GivenBy.MAP and page.parcels.file.value
    kept = f"is kept in the GIS file {page.parcels.file.text}" if is_mapped else "will be kept as a GIS file"
    return (
        f"The boundary {kept}, and its area is measured on the WGS 84 ellipsoid. The boundary and the strata will be "
        "checked at each inventory, and every earlier version will be kept."
    )


def precision(scope: Scope) -> str:
    design, rules = scope.page(Sampling), scope.project.methodology.field_rules
    confidence = display(rules.confidence_pct or design.confidence_pct.value or 90)
    where = " in each stratum" * rules.is_precise_by_stratum
    if design.target_pct.value:
        aim = f"The inventory aims at ±{design.target_pct.text} % of the mean{where}, at {confidence} % confidence."
    else:
        aim = f"Each inventory's sampling error will be reported{where} at {confidence} % confidence."
    return f"{aim} If the precision that is required is missed, plots will be added or the deduction will be taken."


def _plot_size(scope: Scope) -> str:
    for each in inventories(scope)[:1]:
        nests = inventory_scope(scope, each.value).page(InventoryFiles).nests.rows
        if nests and all(row.area_m2 for row in nests):
            sizes = (
                f"{display(row.area_m2 or 0)} m² for trees from {display(row.from_dbh_cm or 0)} cm" for row in nests
            )
            return f" of {', and '.join(sizes)}"
    size = scope.page(Sampling).plot_area_m2
    return f" of {size.text} m²" if size.value else ""


def plots(scope: Scope) -> str:
    design = scope.page(Sampling)
    layouts = {Layout.RANDOM: ", placed at random,", Layout.GRID: ", on a grid with a random start,"}
    placed = layouts[design.layout.value] if design.stratification.value and design.layout.value else ""
    return (
        f"Sample plots{_plot_size(scope)}{placed} will be measured in every stratum for each monitoring period, within "
        f"{HALF_A_YEAR} days of its end. Each tree's species, DBH and status will be recorded, and its height where "
        "the equations need it."
    )


def equations(scope: Scope) -> str:
    page = scope.page(Equations)
    method = f"The biomass method is: {page.method.text}. " if page.method.value else ""
    return f"{method}The same equations and factors will be used at every inventory, and listed in every report."


def harvests(scope: Scope) -> str:
    return "Each harvest and each burn will be recorded with its date and its amount, and the records will be kept."


def emissions(scope: Scope) -> str:
    return "Fuel, fertiliser and burning will be recorded with their dates and amounts, from invoices and field logs."


def losses(scope: Scope) -> str:
    return (
        "Fire, wind, pests, disease and illegal cutting will be recorded with their date, cause and area, and reported "
        "to the registry. The plots will be measured after a loss, in new strata where it calls for them."
    )


def field_work(scope: Scope) -> str:
    return "Crews will follow written procedures, mark each plot so that it can be found again, and keep its position."


def remeasuring(scope: Scope) -> str:
    return "A second crew will remeasure plots that are drawn at random, and the differences will be reported."


def data_checks(scope: Scope) -> str:
    return (
        "Field files are checked as they are imported, for impossible values, repeated rows and unread columns. Every "
        "row that is left out is reported with its reason, and every edit is logged."
    )


def storage(scope: Scope) -> str:
    return "The crews' files are kept as they were uploaded, and each report lists their SHA-256 hashes."
