"""`standbook field-forms`."""

from pathlib import Path

import click

from standbook.cli.folders import open_folder
from standbook.cli.output import PATH, refuse, write_file


@click.command("field-forms")
@click.argument("path", metavar="FOLDER", type=PATH)
@click.option("--after", metavar="INVENTORY", default="", help="The id of an inventory whose plots are measured again.")
@click.option("--xlsform", metavar="FILE", type=PATH, help="Write the form for ODK Collect and KoboToolbox.")
@click.option("--pdf", metavar="FILE", type=PATH, help="Write a sheet to print for each plot.")
def field_forms(path: Path, after: str, xlsform: Path | None, pdf: Path | None) -> None:
    """Write a crew's forms for a project's sampling design, or for its next visit to an inventory's plots."""
    from standbook.figures.figure import CalculationError
    from standbook.files.inventory.xlsform import as_xlsform
    from standbook.monitoring.field_plans import for_design, for_next_visit
    from standbook.monitoring.pages.inventories import INVENTORIES
    from standbook.quantifying.calculating import inputs_of
    from standbook.questions.problems import InputError
    from standbook.reports.engine import PdfUnavailableError, require_pdf_engine

    if not (xlsform or pdf):
        refuse("Give --xlsform FILE, --pdf FILE, or both.")
    project = open_folder(path).project
    inventories = {each.members[0].value: each for each in project.scopes(INVENTORIES)}
    if after and after not in inventories:
        refuse(f"--after: “{after}” is not one of the inventories: {', '.join(inventories) or 'there are none'}.")
    try:
        inputs = inputs_of(project)
        plan = for_next_visit(inventories[after], inputs) if after else for_design(project.scope, inputs)
        if xlsform:
            write_file(xlsform, as_xlsform(plan))
        if pdf:
            require_pdf_engine()
            from standbook.reports.field_sheet import as_field_sheets

            write_file(pdf, as_field_sheets(plan))
    except InputError as error:
        refuse(*map(str, error.problems))
    except (CalculationError, PdfUnavailableError) as error:
        refuse(str(error))
