"""What the user can say to settle a question about field files."""

from typing import Literal, NamedTuple

Setting = Literal[
    "column", "status", "reading", "visit", "slopes", "date_order", "plots_within_strata", "sheet", "decimal", "nest",
    "area",
]  # fmt: skip

IGNORE = "ignore"

READINGS = {
    "blank_count": {
        "blank_count_is_zero": "A blank count means no trees",
        "blank_count_is_one": "A blank count means one tree",
    },
    "factor": {
        "factor_is_for_row": "An expansion factor is for its whole row, whatever the count",
        "factor_is_for_tree": "An expansion factor is for one tree, and is multiplied by the count",
    },
    "length": {
        "length_is_per_line": "A transect length is that of one line",
        "length_is_per_plot": "A transect length is the total for its plot",
    },
    "litter": {
        "litter_repeats_count_once": "Litter or herbs that are repeated on a sample's rows count once",
        "litter_repeats_add_up": "Litter or herbs on a sample's rows are its layers, and add up",
    },
    "no_dbh": {"no_dbh_is_too_small": "Live trees with no diameter are too small to count"},
    "species": {
        "species_gives_status": "A species such as “dead” or “liana” says what the row is",
        "species_is_only_a_name": "A species is only a name, whatever it says",
    },
    "large": {"large_sizes_are_real": "Sizes that look like codes or slips are as measured"},
    "blank_plot": {"fill_down": "A blank plot is the plot of the row above"},
    "totals": {
        "leave_out_totals": "Rows that look like totals, means or notes are left out",
        "keep_totals": "Rows that only look like totals, means or notes are data",
    },
    "dates": {"dates_are_one_visit": "A plot's rows are of one visit, however far apart their dates"},
    "absent": {
        "absent_plots_are_empty": "A plot with no trees recorded at the visit had none",
        "absent_plots_not_visited": "A plot with no trees recorded at the visit was not measured then",
    },
    "spellings": {
        "like_ids_are_one_plot": "Plot ids that are nearly the same are one plot",
        "like_ids_are_other_plots": "Plot ids that are nearly the same are different plots",
    },
    "struck": {
        "struck_rows_are_deleted": "Rows that are struck through are left out",
        "struck_rows_count": "Rows that are struck through count",
    },
    "repeats": {"repeats_are_other_trees": "Rows that give a plot again are other trees, and are added"},
    "ids": {"repeated_ids_are_stems": "Rows with the same tree id are stems of that tree"},
    "lists": {
        "lists_are_stems": "Several diameters in one cell are stems",
        "lists_are_averaged": "Several diameters in one cell are readings of one stem, and are averaged",
    },
    "commas": {
        "commas_are_decimals": "A comma in a diameter is a decimal mark",
        "commas_part_stems": "A comma in a diameter stands between two stems",
    },
}
"""By topic, the ways in which something with two meanings can be read. At most one of a topic holds."""

READING_LABELS = {name: label for each in READINGS.values() for name, label in each.items()}


class Answer(NamedTuple):
    setting: Setting
    value: str
    """Blank where the user has to supply it."""
    label: str
    subject: str = ""
    """The heading or the status code that it is about."""
    role: str = "trees"


def readings_on(topic: str) -> tuple[Answer, ...]:
    return tuple(Answer("reading", *each) for each in READINGS[topic].items())


def leave_out(heading: str, role: str = "trees") -> Answer:
    return Answer("column", IGNORE, "Leave out", heading, role)
