"""One made-up inventory, written in many of the ways that crews write. A tree weighs 10 kg a cm, on 100 m²."""

import math
import random

import pytest

from standbook.forest.inventory.findings import FieldDataError, Findings
from tests.field import load, on_100_m2

SEEDS = range(150)
PLOT = ["plot", "Parcela", "Placette", "Probefläche", "Petak"]
DIAMETER = [
    ("dbh_cm", 1),
    ("DAP (cm)", 1),
    ("DHP_mm", 10),
    ("BHD [m]", 0.01),
    ("Keliling (cm)", math.pi),
    ("dbh_in", 1 / 2.54),
]
STATUS = [
    ("status", "live", "dead"),
    ("Estado", "Vivo", "Muerto"),
    ("état", "vivant", "mort"),
    ("dead", "0", "1"),
    ("hidup", "ya", "tidak"),
    ("condition", "live", "dead"),
    ("zzz", "", "morta"),
    ("zzz", "A", "D"),
]
TOTALS = ["Total", "Subtotal", "Soma", "Summe", "Jumlah", "Moyenne", "Promedio", ""]


def made_up(draw):
    """Trees as (plot, the diameters of its stems, whether it lives), and each plot's live t/ha."""
    trees = [
        (plot, [round(draw.uniform(5, 60), 1) for _ in range(draw.choice([1, 1, 1, 2]))], number != 1)
        for plot in "ABC"
        for number in range(draw.randint(3, 5))
    ]
    return trees, {plot: sum(sum(stems) for own, stems, lives in trees if own == plot and lives) for plot in "ABC"}


def written(trees, draw):
    """The file's rows, headings first, and the visit to ask for."""
    (heading, factor), (status, live, dead) = draw.choice(DIAMETER), draw.choice(STATUS)
    stems_as, has_ids, blank = (
        draw.choice(["rows", "rows", "cell", "columns", "unheaded"]),
        draw.random() < 0.5,
        draw.choice(["", "NA", "NaN"]),
    )
    rows = []
    for plot, stems, lives in trees:
        sizes = [f"{each * factor:.10f}" for each in stems]
        cells = {"rows": [[each, blank] for each in sizes], "cell": [["+".join(sizes), blank]]}.get(
            stems_as, [[*sizes, blank][:2]]
        )
        for each in cells:
            rows.append([plot, str(len(rows) + 1) if has_ids else blank, live if lives else dead, *each, "2024-06-01"])
    extra = draw.choice(["", "", "totals", "filled", "earlier", "twice"])
    if extra == "totals" and stems_as == "rows":
        word, place = draw.choice(TOTALS), draw.choice([0, 1, 2])
        for plot in "ABC":
            own = [at for at, row in enumerate(rows) if row[0] == plot]
            value = sum(float(rows[at][3]) for at in own) / (len(own) if word in ("Moyenne", "Promedio") else 1)
            row = [plot, blank, "", f"{value:.10f}", blank, ""]
            row[place] = f"{plot} {word}".strip() if place == 0 else word
            rows.insert(own[-1] + 1, row)
    if extra == "filled":
        rows = [["" if at and row[0] == rows[at - 1][0] else row[0], *row[1:]] for at, row in enumerate(rows)]
    if extra == "earlier":
        rows = [[*row[:3], f"{4 * factor:.10f}", blank, "2019-06-01"] for row in rows] + rows
    size = "girth" if factor == math.pi else "dbh"
    second = {"columns": draw.choice([f"{size}2", f"stem 2 {size}", "fuste2"]), "unheaded": ""}.get(stems_as, "spare")
    headings = [draw.choice(PLOT), "tree", status, heading, second, draw.choice(["date", "Fecha", "when"])]
    return [headings, *rows * (2 if extra == "twice" else 1)], draw.choice(["", "last"])


def imported(seed):
    draw, findings = random.Random(seed), Findings()
    trees, expected = made_up(draw)
    rows, visit = written(trees, draw)
    separator = draw.choice(",;\t")
    text = "".join(separator.join(row) + "\n" for row in rows)
    text = text.replace(".", ",") if separator == ";" else text
    try:
        inventory, _ = load(**on_100_m2(trees=text, visit=visit), findings=findings)
    except FieldDataError:
        inventory = None
    return rows, expected, inventory, findings


@pytest.fixture(scope="module")
def outcomes():
    return {seed: imported(seed) for seed in SEEDS}


def test_each_form_gives_the_clean_result_or_a_question(outcomes):
    for seed, (_, expected, inventory, findings) in outcomes.items():
        if inventory:
            assert dict(inventory.plots.select("plot", "above_biomass").rows()) == pytest.approx(expected), seed
        else:
            errors = findings.messages({"error": 1, "warning": 0})
            assert any(each.answers or "listed twice" in each.text for each in errors), seed
    assert len(SEEDS) / 5 < sum(each[2] is not None for each in outcomes.values()) < len(SEEDS)


def test_the_rows_and_columns_accounted_for_are_those_of_the_file(outcomes):
    for seed, ((headings, *rows), _, inventory, _) in outcomes.items():
        if inventory:
            (account,) = inventory.accounts
            assert account.rows == inventory.rows.used + inventory.rows.excluded == len(rows), seed
            listed = [heading for heading, _ in (*account.columns_read, *account.columns_left_out)]
            assert sorted(listed) == sorted(filter(None, headings)), seed
            assert inventory.trees["row"].n_unique() + sum(account.rows_left_out.values()) == len(rows), seed
