"""The data and parameters that a plan commits to monitoring, each in the table that auditors expect."""

from collections.abc import Iterator, Sequence
from typing import Any

from standbook.documents.blocks import Cell, Chapter, Facts, Paragraph, Value
from standbook.figures.citation import Citation
from standbook.figures.figure import named
from standbook.monitoring import starting_text
from standbook.monitoring.evidence.land import AREA_TOLERANCE
from standbook.monitoring.evidence.timing import A_YEAR
from standbook.monitoring.pages.equations import Equations
from standbook.monitoring.pages.period import PeriodPage
from standbook.quantifying.pages.measures import System, units_of
from standbook.quantifying.quantification import Quantification
from standbook.questions.fields import Field, Kind

_HEADINGS = ("Unit", "Value in this plan", "Source", "Method", "Frequency", "QA/QC")
_EACH_PERIOD = "For each monitoring period"


def _parameter(title: str, *cells: Cell) -> Facts:
    return Facts(list(zip(_HEADINGS, cells, strict=True)), title)


def _records(fields: Sequence[Field]) -> Iterator[Field]:
    """The dated tables of a period's page."""
    for field in fields:
        if field.kind is Kind.TABLE and any(each.kind is Kind.DATE for each in field.children):
            yield field
        elif field.kind is Kind.SECTION:
            yield from _records(field.children)


def _recorded(table: Field) -> Facts:
    amounts = [each.ask for each in table.children if each.kind is Kind.PLAIN_NUMBER]
    units = "; ".join(
        f"{each.label}: {'as recorded' if each.unit_from else str(each.unit) or 'no unit'}" for each in amounts
    )
    labels = (each.ask.label for each in table.children)
    # A formula such as CH₄ keeps its capitals.
    columns = ", ".join(each[0].lower() + each[1:] if each[1:2].islower() else each for each in labels)
    return _parameter(
        table.ask.label,
        units,
        "None is assumed beyond what the estimate shows",
        "The developer's records",
        f"Each record has: {columns}.",
        "As it happens, and reported for each period",
        "Each record is checked against the period's dates, and goes to the verifier with the report.",
    )


def parameters_chapter(result: Quantification[Any], clause: Citation) -> Chapter:
    scope, methodology = result.project.scope, result.project.methodology
    method = scope.page(Equations).method.text
    pages = (step for step in methodology.steps if issubclass(step.model, PeriodPage))
    blocks = [
        _parameter(
            "Project area",
            "acres" if units_of(scope) is System.US else "ha",
            Value(named(result.outcome.area, "Project area", "A_all", clause)),
            "The boundary and the strata",
            "A GIS file is measured on the WGS 84 ellipsoid.",
            _EACH_PERIOD,
            f"The strata have to cover it to within {100 * AREA_TOLERANCE:g} %. None beyond the boundary counts.",
        ),
        _parameter(
            "Carbon stocks of the measured pools",
            "t C",
            "As projected in this plan",
            "An inventory of sample plots",
            f"Plots are weighted by their strata's areas. The biomass method is: {method}."
            if method
            else "Plots are weighted by their strata's areas. The biomass equations are not chosen yet.",
            f"{_EACH_PERIOD}, within {A_YEAR} days of its end",
            f"{starting_text.data_checks(scope)} The sampling error is reported.",
        ),
        *(_recorded(table) for step in pages for table in _records(step.fields)),
    ]
    about = Paragraph("Every monitoring report gives these. The values that are fixed are under “Inputs and sources”.")
    return Chapter("Data and parameters to be monitored", [about, *blocks], clause.clause)
