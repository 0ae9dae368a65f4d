"""`standbook optimise`."""

from pathlib import Path

import click

from standbook.cli.folders import do_tasks, open_folder
from standbook.cli.output import PATH, refuse, write_file


@click.command()
@click.argument("path", metavar="DIR", type=PATH)
@click.option(
    "--exports", metavar="DIR", type=PATH, help="Write the model as MPS, and each stand's carbon as CSV, here."
)
def optimise(path: Path, exports: Path | None) -> None:
    """Optimise a project's harvest schedule, and store it in its folder. One that is still the best is kept."""
    from standbook.files.exports import export_bytes, exports_of
    from standbook.questions.problems import InputError

    if not path.is_dir():
        refuse(f"{path} is not a folder. Unpack the project first, since the schedule is stored in it.")
    folder = open_folder(path)
    if all(task.fixes for _, task in folder.project.tasks()):
        refuse("This project has no schedule to optimise.")
    do_tasks(path, "The stored schedule is feasible and optimal, and is kept.")
    try:
        for sheet in open_folder(path).project.sheets.values() if exports else ():
            for name, export in exports_of(sheet).items():
                write_file(Path(exports or "", name), export_bytes(sheet, export), make_folder=True)
    except InputError as error:
        refuse(*map(folder.explain, error.problems))
