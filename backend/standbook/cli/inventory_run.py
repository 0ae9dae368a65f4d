"""`standbook inventory`: the work, and its tables."""

import json
from pathlib import Path
from typing import Any

import click
import polars as pl

from standbook.cli.inventory_answers import flags_for
from standbook.cli.inventory_options import Options
from standbook.cli.output import BAD_INPUT, print_table, read_file, refuse, warn, write_file
from standbook.figures.figure import CalculationError
from standbook.figures.numerals import display
from standbook.files.inventory.columns import NOT_KNOWN, OF_THE_LAYOUT
from standbook.files.inventory.importing import import_inventory
from standbook.files.inventory.vocabulary import INITIAL
from standbook.files.tables.headings import heading_key
from standbook.files.tables.layout import MAX_BYTES
from standbook.files.tables.writing import write_frame
from standbook.forest.inventory.breakdowns import by_species
from standbook.forest.inventory.findings import FieldDataError, Findings
from standbook.forest.inventory.spec import InventorySpec
from standbook.forest.inventory.stocks import POOLS, Factors, Stocks, carbon_stocks
from standbook.forest.inventory.summary import change_summary, summary
from standbook.forest.inventory.visits import compare_visits

_SHOWN = {"error": 50, "warning": 3}
"""Of each kind."""


def run(options: Options) -> None:
    given, factors = options.given, options.factors()
    found = [Findings()]
    try:
        stocks = _stocks(options.spec(), factors, found[0])
        result = summary(stocks)
        if given["previous"] or given["previous_visit"]:
            found.append(Findings())
            earlier = _stocks(options.spec(previous=True), factors, found[1])
            found.append(compare_visits(earlier.inventory, stocks.inventory))
            result["change"] = change_summary(earlier, stocks)
    except FieldDataError as error:
        _report(found, given["findings"])
        warn(str(error))
        raise click.exceptions.Exit(BAD_INPUT) from None
    except CalculationError as error:
        refuse(str(error))
    _account_for_columns(options, found)
    _report(found, given["findings"])
    for note in stocks.notes:
        warn(f"Note: {note}")
    if result.get("change") == {}:
        warn("Note: A change is estimated for carbon alone, and these visits have none in common. Use the method bef.")
    if given["by_species"]:
        result["by_species"] = [each._asdict() for each in by_species(stocks)]
    if given["tree_rows"]:
        write_file(given["tree_rows"], write_frame(stocks.inventory.tree_rows()))
    if given["as_json"]:
        click.echo(json.dumps(result, indent=2))
    else:
        _print(result)


def _stocks(spec: InventorySpec, factors: Factors, findings: Findings) -> Stocks:
    inventory = import_inventory(spec, lambda source: read_file(Path(source.name), MAX_BYTES), findings)
    return carbon_stocks(inventory, spec, factors)


def _account_for_columns(options: Options, found: list[Findings]) -> None:
    accounts = {(each.file, each.role): each for findings in found for each in findings.accounts}.values()
    present = {heading_key(heading) for each in accounts for heading, _ in (*each.columns_read, *each.columns_left_out)}
    for heading in {each for role in INITIAL for each in options.columns(role)}:
        if heading_key(heading) not in present:
            refuse(f"--column: no file has the heading “{heading}”.")
    for account in accounts:
        if unknown := [heading for heading, reason in account.columns_left_out if reason in (NOT_KNOWN, OF_THE_LAYOUT)]:
            warn(f"Note: {account.file}: these columns are not used: {', '.join(unknown)}.")
        for note in account.notes:
            warn(f"Note: {account.file}: {note}")


def _report(found: list[Findings], path: Path | None) -> None:
    if path:
        write_file(path, write_frame(pl.concat(each.listing() for each in found)))
    for findings in found:
        for message in findings.messages(_SHOWN):
            warn(f"{message.severity.capitalize()}: {message.text}")
            for flag in flags_for(message.answers):
                warn(flag)
    if not path and any(kind.rows > _SHOWN[kind.severity] for each in found for kind in each.kinds):
        warn("--findings FILE lists every row.")


def _row(label: str, estimate: dict[str, float | None], unit: str = "tc") -> list[str]:
    keys = {f"mean_{unit}_ha": 2, f"se_{unit}_ha": 2, "half_width_pct": 1, f"total_{unit}": 0}
    return [
        label,
        *("–" if (value := estimate[key]) is None else display(value, places) for key, places in keys.items()),
    ]


def _print(result: dict[str, Any]) -> None:
    rows, labels = result["rows"], POOLS | {"total": "All pools"}
    click.echo(f"Area: {display(result['area_ha'], 2)} ha. Strata: {result['strata']:,}. Plots: {result['plots']:,}.")
    click.echo(f"Rows: {rows['read']:,} read, {rows['used']:,} used, {rows['excluded']:,} left out.")
    for reason, count in rows["reasons"].items():
        click.echo(f"  {reason}: {count:,}")
    if result["heights_predicted"]:
        click.echo(f"Heights predicted: {result['heights_predicted']:,}.")
    if levels := result["biomass_pct_by_density"]:
        click.echo("Live biomass, by where its wood density comes from:")
        click.echo("\n".join(f"  {level}: {display(share, 1)} %" for level, share in levels.items()))

    def table(title: str, body: list[list[str]], unit: str = "t C") -> None:
        if body:
            click.echo()
            interval = f"± % at {display(result['confidence_pct'])} %"
            print_table([[title, f"{unit}/ha", "Std. error", interval, f"Total {unit}"], *body], numbers=True)

    strata = result["by_stratum"]
    table("Pool", [_row(labels[pool], each) for pool, each in result["pools"].items()])
    table(
        "Stratum, all pools",
        [_row(each["stratum"], each["pools"]["total"]) for each in strata if "total" in each["pools"]],
    )
    if result["volume"]:
        by_stratum = [_row(each["stratum"], each["volume"], "m3") for each in strata]
        table("Volume", [*by_stratum, _row("All strata", result["volume"], "m3")], "m³")
    changes = result.get("change", {})
    table(
        "Change", [_row(labels[pool] + (", paired" if each["paired"] else ""), each) for pool, each in changes.items()]
    )
    if species := result.get("by_species"):
        click.echo()
        body = [
            [
                each["species"],
                display(each["mean_tc_ha"], 2),
                "–" if each["se_tc_ha"] is None else display(each["se_tc_ha"], 2),
            ]
            for each in species
        ]
        print_table([["Species, above ground", "t C/ha", "Std. error"], *body], numbers=True)
