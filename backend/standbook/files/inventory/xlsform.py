"""A form for ODK Collect and KoboToolbox, whose exports import with no mapping.

What the crew picks from a list is copied into a calculated field under Standbook's own heading. Those are exported
alike whether an export gives names or labels. The questions that only lead to them are named `form_…`.
"""

import hashlib
import io
import re
from collections.abc import Iterator, Sequence

from standbook.figures.numerals import plain
from standbook.forest.inventory.field_plan import DECAY_CLASSES, FieldPlan
from standbook.forest.inventory.statuses import STATUSES

STEP_LABELS = {
    "form_plot": "Which plot is this?",
    "form_measured": "Could the plot be measured?",
    "form_position": "Position of the plot's centre",
    "form_has_trees": "Are there trees to record?",
    "form_known": "Which tree is this?",
    "form_new": "Number of the new tree",
    "form_species": "Which species is it?",
    "form_other": "Name of the species",
    "form_status": "What state is it in?",
    "form_decay": "How far has it decayed?",
    "form_checked": "I have measured it again",
}
"""Kobo heads its columns with these unless it is told otherwise."""

_LARGEST_DBH_CM, _TALLEST_M, _STEEPEST_PCT = 500, 120, 200
_SHRINKAGE_CM, _GROWTH_CM = 0.5, 15
_SURVEY = ("type", "name", "label", "hint", "required", "relevant", "constraint", "constraint_message")
_SURVEY_MORE = ("calculation", "choice_filter", "default", "appearance")
_CHOICES = (
    "list_name",
    "name",
    "label",
    "text",
    "plot",
    "stratum",
    "area",
    "sizes",
    "place",
    "species",
    "dbh",
    "trees",
)

Row = dict[str, str]


def _ask(kind: str, name: str, label: str = "", **more: str) -> Row:
    return {"type": kind, "name": name, "label": label or STEP_LABELS[name], "required": "yes", **more}


def _calculate(name: str, calculation: str) -> Row:
    return {"type": "calculate", "name": name, "calculation": calculation}


def _of(choices: str, question: str, column: str) -> str:
    return f"instance('{choices}')/root/item[name = ${{{question}}}]/{column}"


def _between(low: float, high: float, unit: str) -> Row:
    message = f"It must be from {plain(low)} to {plain(high)} {unit}."
    return {"constraint": f". >= {plain(low)} and . <= {plain(high)}", "constraint_message": message}


def _plot_questions(plan: FieldPlan) -> Iterator[Row]:
    is_measured = "${form_measured} = 'yes'"
    yield _ask("select_one plots", "form_plot", appearance="autocomplete")
    for name, column in (("plot", "text"), ("stratum", "stratum"), ("form_area", "area"), ("form_sizes", "sizes")):
        yield _calculate(name, _of("plots", "form_plot", column))
    yield _calculate("form_place", _of("plots", "form_plot", "place"))
    yield _calculate("form_expected", _of("plots", "form_plot", "trees"))
    if any(each.area_m2 for each in plan.plots) and not any(each.area_m2 or each.baf_m2_ha for each in plan.nests):
        yield _calculate("area_m2", "${form_area}")
    yield _ask("select_one yes_no", "form_measured", hint="${form_place} A plot with no trees is still measured.")
    yield _calculate("form_outcome", "${form_measured}")
    limit = {"constraint": ". <= today()", "constraint_message": "It cannot be later than today."}
    yield _ask("date", "measured_on", "Date measured", default="today()", **limit)
    yield _ask("geopoint", "form_position", required="", relevant=is_measured)
    if plan.needs_slope:
        yield _ask("decimal", "slope_pct", "Slope (%)", relevant=is_measured, **_between(0, _STEEPEST_PCT, "%"))
    yield _ask("select_one yes_no", "form_has_trees", hint="${form_sizes}", relevant=is_measured)


def _size_by_diameter(plan: FieldPlan) -> Iterator[Row]:
    """Each tree carries the size of the nest that it was measured in."""
    if not any(each.area_m2 or each.baf_m2_ha for each in plan.nests):
        return
    area, baf = "''", "''"
    for nest in sorted(plan.nests, key=lambda each: each.from_dbh_cm):
        applies = f"${{dbh_cm}} >= {plain(nest.from_dbh_cm)}"
        own = "''" if nest.baf_m2_ha else plain(nest.area_m2) if nest.area_m2 else "${form_area}"
        area = f"if({applies}, {own}, {area})"
        baf = f"if({applies}, {plain(nest.baf_m2_ha) if nest.baf_m2_ha else chr(39) * 2}, {baf})"
    yield _calculate("area_m2", area)
    if any(each.baf_m2_ha for each in plan.nests):
        yield _calculate("baf_m2_ha", baf)


def _tree_questions(plan: FieldPlan) -> Iterator[Row]:
    stands = "${form_status} = 'live' or ${form_status} = 'dead' or ${form_status} = 'pre_existing'"
    if plan.last_trees:
        yield _ask(
            "select_one known",
            "form_known",
            choice_filter="plot = ${form_plot} or name = 'new'",
            appearance="autocomplete",
        )
    else:
        yield _calculate("form_known", "'new'")
    yield _ask("text", "form_new", relevant="${form_known} = 'new'", default="", appearance="numbers")
    for name, column in (("form_last_id", "text"), ("form_last_species", "species"), ("form_last_dbh", "dbh")):
        yield _calculate(name, _of("known", "form_known", column) if plan.last_trees else "''")
    yield _calculate("tree", "if(${form_known} = 'new', ${form_new}, ${form_last_id})")
    twice = "${tree} != '' and count(../../trees[tree = current()/../tree]) > 1"
    yield {"type": "note", "name": "form_twice", "label": "This tree has been entered twice.", "relevant": twice}
    hint = "For a tree of the last visit, only if it was named wrongly." if plan.last_trees else ""
    yield _ask(
        "select_one species", "form_species", required="${form_last_species} = ''", appearance="autocomplete", hint=hint
    )
    yield _ask("text", "form_other", relevant="${form_species} = 'other'")
    chosen = f"if(${{form_species}} = 'other', ${{form_other}}, {_of('species', 'form_species', 'text')})"
    yield _calculate("species", f"if(${{form_species}} = '', ${{form_last_species}}, {chosen})")
    yield _ask("select_one statuses", "form_status")
    yield _calculate("status", "${form_status}")
    last = "if(${form_last_dbh} = '', '', concat('Last visit: ', ${form_last_dbh}, ' cm.'))"
    yield _calculate("form_last_time", last)
    limits = _between(max(plan.smallest_dbh_cm, 0.1), _LARGEST_DBH_CM, "cm")
    yield _ask("decimal", "dbh_cm", "DBH (cm)", relevant=stands, hint="${form_last_time} ${form_sizes}", **limits)
    change = "${dbh_cm} - ${form_last_dbh}"
    is_odd = f"${{form_status}} = 'live' and ({change} < -{_SHRINKAGE_CM} or {change} > {_GROWTH_CM})"
    yield _ask("acknowledge", "form_checked", relevant=is_odd, hint="This is an unlikely change. ${form_last_time}")
    yield _ask("decimal", "height_m", "Height (m)", required="", relevant=stands, **_between(1.3, _TALLEST_M, "m"))
    yield _ask("select_one decay", "form_decay", relevant="${form_status} = 'dead'")
    yield _calculate("decay_class", "${form_decay}")
    yield from _size_by_diameter(plan)
    yield _ask("text", "notes", "Notes", required="")


def _survey(plan: FieldPlan) -> Iterator[Row]:
    yield from _plot_questions(plan)
    yield {"type": "begin_repeat", "name": "trees", "label": "Tree", "relevant": "${form_has_trees} = 'yes'"}
    yield from _tree_questions(plan)
    yield {"type": "end_repeat"}
    if plan.last_trees:
        yield _calculate("form_found", "count(${trees}[form_known != 'new'])")
        label = (
            "Only ${form_found} of the last visit's ${form_expected} trees are entered. Enter the fallen and cut too."
        )
        relevant = "${form_measured} = 'yes' and ${form_found} < ${form_expected}"
        yield {"type": "note", "name": "form_missing", "label": label, "relevant": relevant}


def _choice(choices: str, name: str, label: str, **more: str) -> Row:
    # In a form, ${…} refers to a question, and these marks make emphasis and links.
    shown = re.sub(r"([*_#\[\]\\])", r"\\\1", label.replace("<", "‹"))
    cells = {"label": shown, "text": label, **more}
    return {"list_name": choices, "name": name} | {key: each.replace("${", "$ {") for key, each in cells.items()}


def _choices(plan: FieldPlan) -> Iterator[Row]:
    for number, plot in enumerate(plan.plots, 1):
        yield _choice(
            "plots",
            f"p{number}",
            plot.name,
            stratum=plot.stratum,
            area=plain(plot.area_m2) if plot.area_m2 else "",
            sizes=plan.sizes_of(plot),
            place="" if plot.latitude is None else f"It is at {plot.latitude:.5f}, {plot.longitude:.5f}.",
            trees=str(len(plan.last_trees.get(plot.name, ()))),
        )
    if plan.last_trees:
        yield _choice("known", "new", "A new tree")
    for number, plot in enumerate(plan.plots, 1):
        for place, each in enumerate(plan.last_trees.get(plot.name, ()), 1):
            dbh = plain(each.dbh_cm) if each.dbh_cm else ""
            label = ", ".join(filter(None, [each.tree, each.species, dbh and f"{dbh} cm", each.remark]))
            yield _choice(
                "known", f"p{number}t{place}", label, text=each.tree, plot=f"p{number}", species=each.species, dbh=dbh
            )
    yield from (_choice("species", f"s{number}", each) for number, each in enumerate(plan.species, 1))
    yield _choice("species", "other", "Another species")
    yield from (_choice("statuses", *each) for each in STATUSES.items())
    yield from (_choice("decay", name, f"{name}: {label}") for name, label in DECAY_CLASSES.items())
    yield from (_choice("yes_no", each.lower(), each) for each in ("Yes", "No"))


def as_xlsform(plan: FieldPlan) -> bytes:
    import xlsxwriter  # Most commands write no workbook.

    survey, choices = list(_survey(plan)), list(_choices(plan))
    # A server takes a changed form only under another version, and one visit's plots should not mix with the next's.
    digest = hashlib.sha256(repr((survey, choices)).encode()).hexdigest()[:8]
    settings = {
        "form_title": f"Plots: {plan.title}".replace("${", "$ {"),
        "form_id": f"standbook_{digest}",
        "version": "1",
        "instance_name": "concat(${plot}, ' ', ${measured_on})",
        "clean_text_values": "no",
    }
    sheets: dict[str, tuple[Sequence[str], list[Row]]] = {
        "survey": ((*_SURVEY, *_SURVEY_MORE), survey),
        "choices": (_CHOICES, choices),
        "settings": (list(settings), [settings]),
    }
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for title, (headings, rows) in sheets.items():
            sheet = book.add_worksheet(title)
            sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
            sheet.set_column(0, len(headings) - 1, 24)
            sheet.freeze_panes(1, 0)
            for number, row in enumerate(rows, 1):
                for name, cell in row.items():
                    if cell:
                        sheet.write_string(number, headings.index(name), cell)
    return buffer.getvalue()
