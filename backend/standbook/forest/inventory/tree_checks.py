"""What can be wrong with a tree's row."""

import numpy as np
import polars as pl

from standbook.forest.inventory.answers import leave_out, readings_on
from standbook.forest.inventory.biomass import Allometry, chave_with_heights
from standbook.forest.inventory.codes import coded, key, key_of
from standbook.forest.inventory.findings import FieldTable, Findings, Rule
from standbook.forest.inventory.jenkins import SAPLING_BELOW_CM
from standbook.forest.inventory.plots import unlisted_plot_rules
from standbook.forest.inventory.spec import FOR_US_SPECIES, InventorySpec
from standbook.forest.inventory.species import Species
from standbook.forest.inventory.statuses import FATE

IS_LIVE = pl.col("fate") == FATE["live"]
IS_USED = pl.col("is_used")
_MOST_SLOTS = 100
_NO_DBH = "A live tree needs its diameter, unless it is too small to have one."
_NINES = (99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0)
# The field form's limit for a diameter, and the tallest trees known.
_BELIEVED = {"dbh": 500, "height": 120}
_DBH, _HEIGHT = pl.col("dbh"), pl.col("height")

# Beyond these a value is impossible. NaN and infinity fall outside them too.
_LIMITS = {
    "dbh": (1e-6, 2000, "A diameter must be more than 0, and under 20 m."),
    "height": (1e-6, 200, "A height must be more than 0, and under 200 m."),
    "volume": (0, 1e4, "A tree's volume cannot be negative, or this large."),
    "wood_density": (0.05, 1.6, "A wood density lies between 0.05 and 1.6 g/cm³."),
    "trees_per_ha": (1e-9, 1e7, "An expansion factor must be more than 0."),
    "tree_count": (0, 1e7, "A count cannot be negative."),
    "cull": (0, 100, "Cull lies between 0 and 100 %."),
}


def check_measurements(table: FieldTable, frame: pl.DataFrame, plots: FieldTable, findings: Findings) -> None:
    rules = unlisted_plot_rules(table, plots) if frame["plot_place"].null_count() else []
    if table.has("dbh"):
        rules.append(Rule(IS_LIVE & (_DBH == 0), "dbh", _NO_DBH, answers=readings_on("no_dbh")))
    for quantity, pattern in (("decay_class", "[1-5]"), ("standing", "(?i)^[0nf]")):
        # A column that is still in doubt may be the status.
        if table.has(quantity) and not table.has("status") and not findings.only_questions:
            message = "This is said only of a dead tree, but no column gives a status, so it would count as live."
            is_said = pl.lit(table.frame[quantity].cast(pl.String).str.contains(pattern))
            rules.append(
                Rule(
                    is_said & (pl.col("fate") != FATE["dead"]),
                    quantity,
                    message,
                    answers=[leave_out(table.headings[quantity])],
                )
            )
    rules += [
        Rule(IS_USED & ~pl.col(each).is_between(low, high), each, message)
        for each, (low, high, message) in _LIMITS.items()
        if table.has(each)
    ]
    if table.has("dbh"):
        rules.append(Rule(IS_USED & (_DBH > 300), "dbh", "Few trees are this thick. Check it and its unit.", "warning"))
    if table.has("height") and table.has("dbh"):
        is_odd = (_HEIGHT > 100) | (_HEIGHT > 3 * _DBH + 5) | (_HEIGHT < 0.08 * _DBH)
        rules.append(Rule(IS_LIVE & is_odd, "height", "This is an unlikely height for the tree's diameter.", "warning"))
    if table.has("volume") and table.has("dbh"):
        # A cylinder of that diameter, 100 m tall.
        is_odd = pl.col("volume") > _DBH * _DBH * 0.00785
        rules.append(Rule(IS_USED & is_odd, "volume", "This is an unlikely volume for the tree's diameter.", "warning"))
    findings.check(table, rules, frame)


def check_placeholders(table: FieldTable, frame: pl.DataFrame, findings: Findings) -> None:
    """A row of nines far above the other sizes is a code for a missing one, and one such tree outweighs a plot."""
    message = "This looks like a code for a missing value, or a slip. Correct it, or say that it is as measured."
    for quantity, most in _BELIEVED.items():
        if not table.has(quantity) or (largest := frame.select(pl.col(quantity).max()).item()) is None:
            continue
        size, factor = pl.col(quantity), table.factors.get(quantity, 1)
        if largest <= most and round(largest / factor, 2) not in _NINES:
            continue
        is_nines = (size / factor).round(2).is_in(_NINES)
        is_odd = (size > most) | (is_nines & (size > 1.5 * size.filter(~is_nines).max()))
        findings.check(table, [Rule(IS_USED & is_odd, quantity, message, answers=readings_on("large"))], frame)


def tree_key(table: FieldTable, trimmed_only: bool = False) -> pl.Expr:
    """FIA numbers trees within a subplot, and a tree can have several stems."""
    parts = [pl.col(each) for each in ("subplot", "tree", "stem") if table.has(each)]
    if trimmed_only:
        return pl.concat_str([each.str.strip_chars() for each in parts], separator="-", ignore_nulls=True)
    return pl.concat_str([key(each) for each in parts], separator="\n", ignore_nulls=True)


def check_duplicates(table: FieldTable, frame: pl.DataFrame, findings: Findings) -> None:
    parts = [each for each in ("subplot", "tree", "stem") if table.has(each)]
    if _are_plainly_distinct(table, table.frame.select(parts), frame["plot_place"]):
        return
    frame = table.frame.with_columns(frame["plot_place"])
    is_repeat = ~pl.struct("plot_place", tree_key(table).alias("tree")).is_first_distinct()
    has_ids = key(pl.col("tree")).is_not_null() & pl.col("plot_place").is_not_null()
    # Rows that agree to the last measurement, or come from two files, are no stems.
    sizes = [each for each in ("dbh", "height", "volume") if table.has(each)]
    is_copy = ~pl.struct("plot_place", tree_key(table).alias("tree"), *sizes).is_first_distinct()
    is_all_copies = (
        frame.select((is_copy | ~is_repeat | ~has_ids).all()).item() and frame.select(is_copy.sum()).item() > 1
    )
    answers = () if is_all_copies or table.name in findings.parts else readings_on("ids")
    rule = Rule(is_repeat & has_ids, "tree", "This tree is listed twice in its plot.", answers=answers)
    findings.check(table, [rule], frame)


def _are_plainly_distinct(table: FieldTable, ids: pl.DataFrame, places: pl.Series) -> bool:
    """Tidying a million ids is slow. Mostly they repeat from plot to plot, or are tidy already."""
    if places.null_count() or ids.null_count().sum_horizontal().item():
        return False
    if ids.head(1000).n_unique() > 500:
        cases = ("^[0-9a-z_./-]+$", "^[0-9A-Z_./-]+$")
        is_tidy = all(any(column.str.contains(each).all() for each in cases) for column in ids)
        return is_tidy and ids.with_columns(places).hash_rows().n_unique() == ids.height
    slots = places.to_numpy().astype(np.int64)
    size = int(places.to_numpy().max(initial=0)) + 1
    for name in ids.columns:
        codes = coded(ids, name)
        size *= len(codes.texts)
        if len(set(map(key_of, codes.texts))) < len(codes.texts) or size > _MOST_SLOTS * ids.height:
            return False
        slots *= len(codes.texts)
        slots += codes.index.to_numpy()
    is_taken = np.zeros(size, dtype=bool)
    is_taken[slots] = True
    return int(np.count_nonzero(is_taken)) == ids.height


def _lack_of(species: Species, spec: InventorySpec) -> str:
    if spec.method in FOR_US_SPECIES and species.doubt:
        return species.doubt
    if spec.method == "equation" and not species.rule.equation:
        return "No equation is given for this species."
    if spec.has_roots_by_species and not species.rule.root_ratio:
        return "The species list has no root-to-shoot ratio for this species. Add it, or a line * for all others."
    return ""


def check_species(table: FieldTable, frame: pl.DataFrame, allometry: Allometry, findings: Findings) -> None:
    method = allometry.spec.method
    causes = [_lack_of(each, allometry.spec) for each in allometry.species]
    # The last, a blank, is there whether or not any row has it.
    used = (
        causes
        if table.frame.get_column("species", default=frame["row"]).null_count() or not table.has("species")
        else causes[:-1]
    )
    rules = [
        Rule(IS_LIVE & allometry.codes.spread([each == cause for each in causes], pl.Boolean), "species", cause)
        for cause in dict.fromkeys(filter(None, used))
    ]
    if method == "bef" and any(each.expansion_factor for each in allometry.spec.species):
        message = "The species list has no expansion factor for this species, so it takes the general one."
        is_general = allometry.of_each(lambda each: not each.rule.expansion_factor, pl.Boolean)
        rules.append(Rule(IS_LIVE & is_general, "species", message, "warning"))
    if not (allometry.spec.wood_density or allometry.spec.looks_up_densities) and any(
        each.wood_density for each in allometry.spec.species
    ):
        message = "The species list has no wood density for this species, so it takes the US Forest Service's."
        is_unlisted = allometry.of_each(lambda each: not each.rule.wood_density, pl.Boolean)
        is_fias = is_unlisted & allometry.wood_density().is_not_null()
        lacks_own = allometry.needs("wood_density") & pl.col("wood_density").is_null()
        rules.append(Rule(IS_LIVE & is_fias & lacks_own, "species", message, "warning"))
    if method in ("crm", "jenkins") and any(
        woodland := [bool(each.fia and each.fia.is_woodland) for each in allometry.species]
    ):
        message = "This is a woodland species, which FIA measures at the root collar and treats apart."
        rules.append(Rule(IS_LIVE & allometry.codes.spread([*woodland], pl.Boolean), "species", message, "warning"))
    findings.check(table, rules, frame)


def check_weights(table: FieldTable, frame: pl.DataFrame, allometry: Allometry, findings: Findings) -> None:
    """Every live tree must have come out with a weight. Where one has not, say what it lacked."""
    lacks_size = IS_USED & pl.col("expansion").is_null() & pl.col("plot_place").is_not_null()
    failed = IS_LIVE & ~pl.col("above_kg").is_between(0, 1e7).fill_null(False)
    rules = []
    if (outside := allometry.is_outside_range()) is not None:
        rules.append(
            Rule(IS_LIVE & outside, "dbh", "This is outside the range that the equation was fitted to.", "warning")
        )
    if frame.select((failed | lacks_size).any()).item():
        lacks = {
            each: allometry.needs(each) & pl.col(each).is_null() for each in ("dbh", "height", "volume", "wood_density")
        }
        if allometry.spec.method == "crm":
            lacks["volume"] = (_DBH >= SAPLING_BELOW_CM) & pl.col("volume").is_null()
            # With a height, all that can be lacking is the species' coefficients.
            lacks["volume"] &= _HEIGHT.is_null()
        lacks["height"] &= _DBH.is_not_null()
        is_measured = ~pl.any_horizontal(
            *lacks.values(), *(~pl.col(each).is_between(*_LIMITS[each][:2]) for each in lacks)
        ).fill_null(False)
        sized_by = "trees_per_ha" if table.has("trees_per_ha") else "plot"
        from_species = allometry.spec.method in (*FOR_US_SPECIES, "equation")
        rules += [
            Rule(failed & lacks["dbh"], "dbh", _NO_DBH, answers=readings_on("no_dbh")),
            Rule(
                failed & lacks["height"], "height", "This tree needs a height, and too few are measured to predict one."
            ),
            Rule(
                failed & lacks["volume"],
                "volume",
                "This tree needs its volume, or for the component ratio method its height.",
            ),
            Rule(
                failed & lacks["wood_density"],
                "wood_density" if table.has("wood_density") else "species",
                "This tree needs a wood density: its own, its species', one for all, or the global table's.",
            ),
            Rule(
                lacks_size & ((_DBH > 0).fill_null(False) | ~allometry.needs("dbh")),
                sized_by,
                "Nothing says how many trees per hectare this one stands for.",
            ),
            Rule(failed & is_measured, "species" if from_species else "dbh", _no_weight(allometry.spec.method)),
        ]
    findings.check(table, rules, frame)


def check_stress(table: FieldTable, frame: pl.DataFrame, findings: Findings) -> None:
    """E stands for the site's heights, so those that were measured can test it."""
    measured = frame.filter(IS_LIVE & (_HEIGHT > 0))
    by_stress, by_height = measured.select(pl.col("above_kg").sum(), chave_with_heights("chave2014").sum()).row(0)
    if measured.height >= 10 and by_stress > 1.1 * by_height > 0:
        message = (
            f"The trees with heights weigh {100 * (by_stress / by_height - 1):.0f} % more by this E than by their "
            "heights. Check E, or use the heights."
        )
        findings.note(table.name, message, "warning")


def _no_weight(method: str) -> str:
    if method in FOR_US_SPECIES:
        return "The Forest Service's tables lack coefficients for this species. Name a substitute in the species list."
    return "The equation gives no sound weight for this tree."
