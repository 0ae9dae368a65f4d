"""`standbook example`."""

import shutil
from pathlib import Path

import click

from standbook.cli.output import PATH, print_table, refuse, require_empty


@click.command()
@click.argument("name", required=False)
@click.argument("folder", metavar="[DIR]", type=PATH, required=False)
def example(name: str | None, folder: Path | None) -> None:
    """List the examples, or write one out as a project folder."""
    from standbook.examples import example_folders, example_names

    examples = example_folders()
    if name is None:
        print_table(list(example_names().items()))
        return
    if name not in examples:
        refuse(f"There is no example “{name}”. Choose from: {', '.join(examples)}.")
    if folder is None:
        refuse(f"Say where to write it: standbook example {name} DIR")
    try:
        require_empty(folder)
        for file in filter(Path.is_file, examples[name].rglob("*")):
            target = folder / file.relative_to(examples[name])
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, target)
    except OSError as error:
        refuse(f"{folder} cannot be written: {error.strerror}.")
    click.echo(f"Wrote {folder}. Next: standbook quantify {folder}")
