"""The questionnaire against Verra's own workbook, recomputed by LibreOffice.

In a temporary copy, the six working sheets are repeated downwards for every case, with Verra's formulas.
"""

import os
import re
import shutil
import subprocess
from contextlib import closing
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from standbook.monitoring import risk_checks, risk_rating
from standbook.monitoring.risk.regions import regions
from standbook.monitoring.risk.scores import climate, external, internal, natural
from standbook.quantifying import Verdict
from standbook.quantifying.calculating import inputs_of
from tests.builders import changed
from tests.conftest import NO_REAL_DATA
from tests.monitoring.risk_answers import (
    ALTERNATIVES,
    COAST,
    CREDITING_YEARS,
    CRITERIA,
    DEGREES,
    DRIVERS,
    FREQUENCIES,
    LOSSES,
    WORKED,
    drawn,
    rated,
)

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:Data Validation extension")]

# Each of the 46 regions comes first twice.
SEEDS = range(92)
FAILED = "Risk Failed"
SIGNIFICANCES = ("Catastrophic", "Devastating", "Major", "Minor", "Insignificant", "Not applicable")
ROWS = 80
"""Of each sheet that a case takes."""
REFERENCE = re.compile(r"""["][^"]*"|(?:'(?P<sheet>[^']+)'!)?\$?\b[A-Z]{1,2}\$?\d+(?::\$?[A-Z]{1,2}\$?\d+)?""")
SHEETS = ("overall", "internal", "external", "natural", "climate", "sea")


def varied(changes):
    return changed({"risk": WORKED}, {f"risk:{path}": value for path, value in changes.items()})["risk"]


DIFFERING = {
    "governance": varied({"politics.governance": 0.185}),
    "group": varied({"longevity.short_contracts": True}),
    "long": varied({"longevity.years": 150, "longevity.bound": False}),
}
CASES = {seed: drawn(seed) for seed in SEEDS} | {"worked": WORKED} | DIFFERING


def arguments(text):
    """Those of the call whose bracket has just opened, and the text after it."""
    found, depth, start, is_quoted = [], 0, 0, False
    for place, letter in enumerate(text):
        is_quoted ^= letter == '"'
        if is_quoted:
            continue
        if letter in ",)" and not depth:
            found.append(text[start:place])
            start = place + 1
            if letter == ")":
                return found, text[start:]
        depth += (letter == "(") - (letter == ")")
    raise ValueError(text)


def without_x_functions(formula):
    """LibreOffice 7.4 has neither XMATCH nor XLOOKUP."""
    while found := list(re.finditer(r"_xlfn\.(XMATCH|XLOOKUP)\(", formula)):
        given, rest = arguments(formula[found[-1].end() :])
        sought, keys, values, otherwise, mode = [*given, "", "", ""][:5]
        if found[-1][1] == "XMATCH":
            call = f"MATCH({sought},{keys},0)"
        else:
            key = f'_xlfn.MAXIFS({keys},{keys},"<="&{sought})' if mode == "-1" else sought
            call = f"INDEX({values},MATCH({key},{keys},0))"
            call = f"_xlfn.IFNA({call},{otherwise})" if otherwise else call
        formula = formula[: found[-1].start()] + call + rest
    return formula


def cells_of(sheet):
    filled = (cell for row in sheet.iter_rows(1, ROWS, 1, 53) for cell in row if cell.value is not None)
    found = {cell.coordinate: getattr(cell.value, "text", cell.value) for cell in filled}
    # Long wording and the prompts beside blank cells feed nothing.
    return {
        where: without_x_functions(value) if str(value).startswith("=") else value
        for where, value in found.items()
        if not re.search(r"^[^=].{60}|Select a|Enter a", str(value), re.DOTALL)
    }


@cache
def split_at_rows(formula, titles):
    """Rows on the formula's own sheet and on those of `titles` are the odd pieces. The look-up tables' are not."""

    def marked(found):
        if found[0].startswith('"') or found["sheet"] not in (None, *titles):
            return found[0]
        sheet, mark, cells = found[0].rpartition("!")
        return sheet + mark + re.sub(r"\d+", r"¦\g<0>¦", cells)

    return REFERENCE.sub(marked, formula).split("¦")


def moved_down(formula, rows, titles):
    pieces = enumerate(split_at_rows(formula, titles))
    return "".join(str(int(each) + rows) if place % 2 else each for place, each in pieces)


def yes(answer):
    return "Yes" if answer else "No"


def legal_years(risk):
    return risk["longevity"]["bound_years"] * risk["longevity"]["bound"]


def internal_cells(risk):
    team, money, cost, life = (risk[each] for each in ("management", "finance", "opportunity", "longevity"))
    failings = ["unproven_species", "needs_guarding", "lacks_skills", "far_away", "late_loss_report"]
    farms, payback, secured = team["farming"], money["payback_years"], money["secured_pct"]
    legal = legal_years(risk)
    return {
        "F6": yes(team["adaptive_plan"]["met"]),
        **{f"F{row}": 2 * team[name] for row, name in enumerate(failings, 8)},
        "F13": 2 * (farms and team["untrained_farmers"]),
        "F14": 2 * (farms and team["unwarned_farmers"]),
        "F16": -2 * team["carbon_experience"],
        "F17": -2 * (farms and team["training"]),
        "F23": "a)"
        if payback > 20
        else "b)"
        if payback > 10
        else "c)"
        if payback > 7
        else "d)"
        if payback > 4
        else "e)",
        "F29": "f)" if secured < 15 else "g)" if secured < 40 else "h)" if secured < 80 else "i)",
        "F35": -2 * (secured + money["callable_pct"] >= 80),
        "F41": yes(cost["subsistence"]),
        "F42": None if cost["subsistence"] else "abcdef"[ALTERNATIVES.index(cost["alternative"])] + ")",
        "F49": ("h)" if cost["communities_gain"] else "g)") if cost["subsistence"] else None,
        "F52": "j)" if legal >= 100 else "i)" if legal >= CREDITING_YEARS else None,
        "F55": -2 * cost["supported"],
        "F61": yes(not life["before_2024"]),
        "F62": yes(legal >= 100),
        "F63": life["years"],
        "F64": yes(life["plans"]["met"]),
        "F65": yes(life["harvests"]),
        "F66": yes(life["regrowth"]["met"]) if life["harvests"] else None,
        "F67": yes(legal >= life["years"]),
        "F70": yes(life["short_contracts"]),
    }


def external_cells(risk):
    land, people, state = (risk[each] for each in ("tenure", "stakeholders", "politics"))
    extents = ["over_5_pct", "up_to_5_pct", "none"]
    disputes = land["ownership_disputes"], land["use_disputes"]
    return {
        "F6": yes(land["searched"]["met"]),
        "F7": yes(land["agreed"]["met"]),
        "F8": "b" if land["split_rights"] else "a",
        "F11": {"expropriated": "c", "changed": "d", "none": "e"}[land["intervention"]],
        "F15": "fgh"[extents.index(disputes[0])],
        "F19": "ijk"[extents.index(disputes[1])],
        "F23": {"exposed": "l", "safe": "m", "no": None}[land["wetland"]],
        "F27": -2 * (legal_years(risk) >= CREDITING_YEARS),
        "F28": -2 * (disputes != ("none", "none") and land["resolving"]),
        "F34": yes(people["reliant"]),
        "F35": "a" if people["inside"] == "fewer" else "b",
        "F38": "c" if people["nearby"] == "fewer" else "d",
        "F46": state["governance"],
        "F53": -2 * state["committed"],
    }


def natural_cells(risk):
    """The user copies each score and mitigation from the sheet's own tables."""
    wet = [risk["water_table"]] if risk["tenure"]["wetland"] != "no" else []
    hazards = [*(risk[each] for each in ("fire", "pests", "weather", "geology")), *wet, *risk.get("others", [])]
    cells = {}
    for row, each in enumerate(hazards, 7):
        column = "LMNOP"[FREQUENCIES.index(each.get("frequency", FREQUENCIES[-1]))]
        cells[f"D{row}"] = f"={column}{(9, 11, 13, 15, 16, 18)[LOSSES.index(each['loss'])]}"
        cells[f"E{row}"] = "=L" + {"prevention": "22", "record": "24", "both": "26"}.get(each.get("defence"), "27")
        cells[f"G{row}"] = yes(each.get("climatic", True))
    return cells


def climate_cells(risk, names):
    page = risk["climate"]
    met = page["adaptive"] and sum(page["capacity"][each] for each in CRITERIA) >= 5
    cells = {"K28": "Y" if met else "N"}
    for (heading, effect), each in zip(("IK", "OQ", "UW"), page["regions"], strict=False):
        cells |= {f"{heading}8": names[each["region"]], f"{heading}9": each["share_pct"] / 100}
        words = {"harmful": "Negative", "helpful": "Positive", "none": "Does not apply"}
        cells |= {f"{effect}{row}": words[each.get(driver, "harmful")] for row, driver in enumerate(DRIVERS, 11)}
    return cells


def sea_cells(risk):
    """The user reads the score off the sheet's table. Here a fractional level takes the next column up."""
    if not risk["coastal"]:
        return {}
    coast = risk["coast"]
    row = "+".join(f'{at}*(H9="{name}")' for at, name in zip((1, 3, 5, 7, 8, 10), SIGNIFICANCES, strict=True))
    adaptation = 23 + ["ecosystem", "planning", "barriers", "several", "none"].index(coast["adaptation"])
    return {f"F{at}": DEGREES.index(coast[name]) for at, name in zip((9, 11, 13, 15), COAST, strict=True)} | {
        "I9": f"=INDEX(O10:S19,{row},6-MAX(1,ROUNDUP(D9,0)))",
        "J9": f"=S{adaptation}",
    }


@pytest.fixture(scope="module")
def verras():
    folder = os.environ.get("STANDBOOK_TEST_STANDARDS", Path(__file__).parents[3] / "shared" / "standards")
    if not (path := Path(folder, "verra", "risk-tool-v4.2.xlsx")).exists():
        pytest.skip(f"{NO_REAL_DATA}: verra/{path.name}. Set STANDBOOK_TEST_STANDARDS to the folder of standards.")
    # Reading its styles as well would take most of the test's time.
    with closing(openpyxl.load_workbook(path, read_only=True)) as book:
        yield book


@pytest.fixture(scope="module")
def recomputed(verras, tmp_path_factory):
    """Gives the value of a cell, by its case, its sheet and its place in Verra's layout."""
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not on PATH.")
    book, titles = openpyxl.Workbook(), tuple(verras.sheetnames[: len(SHEETS)])
    for sheet in verras:
        copy = book.create_sheet(sheet.title)
        for where, value in () if sheet.title in titles else cells_of(sheet).items():
            copy[where] = value
    names = {row[4]: row[3] for row in verras["Uncertainty - RR"].iter_rows(4, 49, values_only=True)}
    working = [cells_of(verras[each]) for each in titles]
    # The cases cannot share the workbook's names for three cells.
    total = re.sub(r"\b(LT|CE|PC)\b", lambda found: verras.defined_names[found[0]].value, working[2]["F58"])
    # The workbook leaves these for the user to carry over.
    carried = {"G8": f"='{titles[1]}'!F75", "G9": f"='{titles[2]}'!F58", "G10": f"='{titles[3]}'!H27"}
    for place, risk in enumerate(CASES.values()):
        external_and_total = external_cells(risk) | {"F58": total}
        entered = (
            carried,
            internal_cells(risk),
            external_and_total,
            natural_cells(risk),
            climate_cells(risk, names),
            sea_cells(risk),
        )
        for title, cells, answers in zip(titles, working, entered, strict=True):
            sheet = book[title]
            for where, value in (cells | answers).items():
                is_formula = str(value).startswith("=")
                sheet[moved_down(where, place * ROWS, ())] = (
                    moved_down(value, place * ROWS, titles) if is_formula else value
                )
    folder = tmp_path_factory.mktemp("risk")
    book.save(folder / "cases.xlsx")
    command = [program, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run(
        [*command, "--outdir", folder / "out", folder / "cases.xlsx"], check=True, capture_output=True, timeout=600
    )
    done = openpyxl.load_workbook(folder / "out" / "cases.xlsx", data_only=True)
    sheets, places = dict(zip(SHEETS, titles, strict=True)), list(CASES)
    return lambda case, sheet, cell: done[sheets[sheet]][cell].offset(places.index(case) * ROWS).value


PARTS = {
    ("internal", "F18"): internal.management,
    ("internal", "F36"): internal.finance,
    ("internal", "F56"): internal.opportunity,
    ("internal", "F71"): internal.longevity,
    ("external", "F29"): external.tenure,
    ("external", "F41"): external.stakeholders,
    ("external", "F54"): external.politics,
    ("natural", "H27"): natural.natural,
}


def has_failed(value):
    """The word FAIL, copied from table 10 or 13, makes an error of every sum that it is in."""
    return value in (FAILED, "#VALUE!")


def ours(risk):
    """By the workbook's cell. The rating is FAILED where any condition fails."""
    project = rated(risk)
    scope, inputs = project.scope, inputs_of(project)
    fails = any(each.verdict is Verdict.FAILED for each in risk_checks(scope, inputs))
    return {where: score(scope, inputs).total.value for where, score in PARTS.items()} | {
        ("climate", "F28"): climate.climate_impact(scope, inputs).value,
        ("climate", "N28"): climate.climate_factor(scope, inputs).value,
        ("overall", "G11"): FAILED if fails else risk_rating(scope, inputs).value,
    }


def disagreements(recomputed, case):
    found = {}
    for (sheet, cell), value in ours(CASES[case]).items():
        theirs = recomputed(case, sheet, cell)
        theirs = FAILED if has_failed(theirs) else theirs
        # A part that fails has no score in the workbook. The rating, which is always compared, carries the failure.
        if (theirs != FAILED or sheet == "overall") and value != pytest.approx(theirs):
            found[sheet, cell] = (value, theirs)
    return found


def test_each_score_the_rating_and_each_failure_are_the_workbooks(recomputed):
    found = {case: disagreements(recomputed, case) for case in (*SEEDS, "worked")}
    assert {case: each for case, each in found.items() if each} == {}


def test_the_cases_reach_failures_many_ratings_and_every_climate_factor(recomputed):
    ratings = [recomputed(seed, "overall", "G11") for seed in SEEDS]
    factors = {round(recomputed(seed, "climate", "N28"), 2) for seed in SEEDS}
    assert len(SEEDS) / 5 < sum(map(has_failed, ratings)) < len(SEEDS) / 2
    assert len(set(ratings)) > 20
    assert factors >= {1, 1.1, 1.12, 1.18, 1.2, 1.3}


def test_every_driver_of_every_region_has_the_workbooks_level(recomputed):
    for seed, (key, region) in enumerate(regions().items()):
        levels = {
            driver: recomputed(seed, "climate", f"J{row}")
            for row, driver in enumerate([*DRIVERS, "coastal_floods", "coastal_erosion"], 11)
        }
        assert region.impacts == pytest.approx({name: each for name, each in levels.items() if each != "N.A."}), key


@pytest.mark.parametrize(
    ("case", "where", "by_the_text", "in_the_workbook"),
    [
        ("governance", ("external", "F54"), 2, 0),
        ("group", ("internal", "F71"), 25 - 60 / 5, 25 - 60 / 4),
        ("long", ("internal", "F71"), 0, 25 - 150 / 5),
    ],
)
def test_where_the_workbook_departs_from_the_text_the_text_is_followed(
    recomputed, case, where, by_the_text, in_the_workbook
):
    assert disagreements(recomputed, case)[where] == (by_the_text, in_the_workbook)
