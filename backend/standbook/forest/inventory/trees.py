"""From a table of trees to each one's weight and expansion factor."""

import re
from dataclasses import dataclass, replace

import polars as pl

from standbook.forest.defaults.densities import DensityTable
from standbook.forest.defaults.heights import height_formula
from standbook.forest.inventory import formula, heights, jenkins, remarks, tree_checks
from standbook.forest.inventory.answers import READINGS, leave_out, readings_on
from standbook.forest.inventory.biomass import Allometry
from standbook.forest.inventory.codes import Coded, coded, places_in, unaccented
from standbook.forest.inventory.densities import with_densities
from standbook.forest.inventory.expansion import is_below_smallest, with_expansion
from standbook.forest.inventory.findings import FieldTable, Findings, Rule, some_of
from standbook.forest.inventory.jenkins import ABOVE, SAPLING_BELOW_CM, Weights
from standbook.forest.inventory.spec import BLANK_CODE, InventorySpec
from standbook.forest.inventory.species import resolve
from standbook.forest.inventory.statuses import (
    BY_WORD,
    FATE,
    OTHER_CODES,
    YES_NO,
    rest_are_live,
    status_answers,
    statuses_in,
    whole,
)
from standbook.forest.inventory.tree_checks import IS_LIVE, IS_USED

_MEASURES = ("dbh", "height", "volume", "wood_density", "cull")
_MOST_CODES_ASKED = 30
# The highest that breast height is taken, with room for rounding.
_BREAST_HEIGHT_M = 1.4
_IS_DEAD = pl.col("fate") == FATE["dead"]
# What is left of a dead stem's weight in each decay class beyond the first. FIA's class 5 counts as 4.
_STEM_LEFT = {"2": 0.95, "3": 0.90, "4": 0.80, "5": 0.80, "": 0.80}


@dataclass(frozen=True)
class Trees:
    table: FieldTable
    frame: pl.DataFrame
    allometry: Allometry
    height_fits: list[heights.HeightFit]


def weigh_trees(
    table: FieldTable, plots: FieldTable, spec: InventorySpec, findings: Findings, densities: DensityTable | None
) -> Trees:
    codes = {each: coded(table.frame, each) for each in ("species", "status", "standing", "decay_class")}
    allometry = Allometry(spec, codes["species"], resolve(codes["species"].texts, spec.species))
    frame = (
        table.frame.select(pl.exclude(pl.String, pl.UInt16))
        .rechunk()
        .with_columns(
            **{each: pl.lit(None, pl.Float64) for each in _MEASURES if not table.has(each)},
            plot_place=places_in(table.frame["plot"], plots.frame["plot"]),
            softwood=allometry.is_softwood(),
        )
    )
    frame = frame.with_columns(fate=_fate(table, codes, spec, findings)).with_columns(
        is_used=pl.col("fate") <= FATE["dead"]
    )
    tree_checks.check_measurements(table, frame, plots, findings)
    if "large_sizes_are_real" not in spec.readings:
        tree_checks.check_placeholders(table, frame, findings)
    if table.has("tree") and "repeated_ids_are_stems" not in spec.readings:
        tree_checks.check_duplicates(table, frame, findings)
    tree_checks.check_species(table, frame, allometry, findings)
    frame = with_expansion(table, frame, plots, spec, findings)
    if densities:
        frame = with_densities(table, frame, allometry, densities, findings)
    frame, fits = _completed(table, frame, allometry, findings)
    stem_left = _stem_left(table, frame, codes["decay_class"], findings)
    frame = _with_weights(frame, allometry, stem_left)
    unmeasured = _IS_DEAD & ~(pl.col("dead_kg").is_between(0, 1e7) & pl.col("expansion").is_not_null()).fill_null(False)
    if frame.select(unmeasured.any()).item():
        fate = pl.when(unmeasured).then(FATE["dead_unmeasured"]).otherwise("fate").cast(pl.UInt8)
        frame = frame.with_columns(
            fate=fate, is_used=IS_USED & ~unmeasured, dead_kg=pl.when(~unmeasured).then("dead_kg")
        )
    tree_checks.check_weights(table, frame, allometry, findings)
    if spec.method == "chave2014_e" and table.has("height"):
        tree_checks.check_stress(table, frame, findings)
    return Trees(table, frame, allometry, fits)


def _with_weights(frame: pl.DataFrame, allometry: Allometry, stem_left: pl.Expr) -> pl.DataFrame:
    """Dead trees, and the component ratio method's saplings, need more working and are few. They are weighed apart."""
    is_crm = allometry.spec.method == "crm"
    left = pl.col("stem_left")
    weights = allometry.with_listed_roots(jenkins.from_volume(allometry.of_fia)) if is_crm else allometry.weights()
    worked = _worked(frame, weights)
    most = worked.select(*_when_live(weights), dead_kg=pl.lit(None, pl.Float64))
    if allometry.spec.with_boles:
        bole = pl.when(IS_LIVE).then(pl.when(pl.col("dbh") < SAPLING_BELOW_CM).then(0.0).otherwise(weights.stem))
        frame = frame.with_columns(worked.select(bole_kg=bole))
    is_apart = _IS_DEAD | (IS_LIVE & (pl.col("dbh") < SAPLING_BELOW_CM)) if is_crm else _IS_DEAD
    rows = frame.select(is_apart.arg_true()).to_series()
    weights = replace(allometry, codes=allometry.codes.only(rows)).weights()
    dead_kg = pl.when(_IS_DEAD).then(pl.when(left.is_null()).then(ABOVE).otherwise(weights.stem * left))
    apart = _worked(frame.with_columns(stem_left=stem_left)[rows], weights).select(
        *_when_live(weights), dead_kg=dead_kg
    )
    return frame.with_columns(most.drop_in_place(each.name).scatter(rows, each) for each in apart)


def _worked(frame: pl.DataFrame, weights: Weights) -> pl.DataFrame:
    for name, step in (*weights.steps, ("above", weights.above)):
        frame = frame.with_columns(step.alias(name))
    return frame


def _when_live(weights: Weights) -> list[pl.Expr]:
    roots = pl.lit(None, pl.Float64) if weights.roots is None else weights.roots
    return [pl.when(IS_LIVE).then(ABOVE).alias("above_kg"), pl.when(IS_LIVE).then(roots).alias("below_kg")]


def _fate(table: FieldTable, codes: dict[str, Coded], spec: InventorySpec, findings: Findings) -> pl.Expr:
    status, standing = codes["status"], codes["standing"]
    found = statuses_in(table, status.texts, spec) if table.has("status") else {"": "live"}
    unstated = {whole(code) for code in found if found[code]} - {*map(whole, spec.statuses)}
    if "3" in unstated and not table.scheme and OTHER_CODES not in spec.statuses:
        message = "These codes are read as FIA's: 1 is live, 2 is dead and 3 is cut. If they are not, say what each is."
        findings.note(table.name, message, "warning", table.headings["status"])
    stated = status.spread([FATE.get(found[text] or "") for text in status.texts], pl.UInt8)
    stands = [YES_NO.get(unaccented(whole(text))) if text else True for text in standing.texts]
    # A row that names only its plot is how a combined sheet lists a plot with no trees.
    describing = [each for each in ("tree", "species", "dbh", "height", "volume") if table.has(each)]
    is_empty = pl.lit(table.frame.select(pl.all_horizontal(pl.col(describing).is_null())).to_series().rechunk())
    species = codes["species"]
    if any(says_none := [bool(re.search(remarks.NO_TREES, remarks.plain(text))) for text in species.texts]):
        is_unmeasured = pl.all_horizontal(pl.col("dbh", "height", "volume").fill_null(0) == 0)
        says_empty = species.spread([*says_none], pl.Boolean) & is_unmeasured
    else:
        says_empty = pl.lit(False)
    unknown = list(dict.fromkeys(text for text in status.texts[:-1] if text and not found[text]))
    rules = []
    has_blanks = table.has("status") and (table.frame["status"].null_count() or "" in status.texts[:-1])
    if has_blanks and not found[""]:
        is_blank = status.spread([not text for text in status.texts], pl.Boolean)
        unknown += [BLANK_CODE] if table.frame.select((is_blank & ~is_empty).any()).item() else []
    if unknown:
        answers = [
            *status_answers(unknown[:_MOST_CODES_ASKED]),
            *rest_are_live(unknown),
            leave_out(table.headings["status"]),
        ]
        message = f"Say what each status means: {some_of(unknown)}."
        rules.append(Rule(stated.is_null() & ~is_empty, "status", message, answers=answers))
    if None in stands:
        rules.append(
            Rule(
                standing.spread([each is None for each in stands], pl.Boolean),
                "standing",
                "This is neither yes (1) nor no (0).",
            )
        )
    findings.check(table, rules)
    stated = _as_species_say(table, stated, species, spec, findings)
    is_bare = is_empty & (stated.is_null() | (not table.has("status")) | (table.scheme == "FVS"))
    fate = pl.when(is_bare | says_empty).then(FATE["no_tree"])
    for name, applies in _uncounted(table, spec).items():
        fate = fate.when((stated <= FATE["dead"]) & applies).then(FATE[name])  # type: ignore[assignment]
    return (
        fate.when((stated == FATE["dead"]) & standing.spread([each is False for each in stands], pl.Boolean))
        .then(FATE["fallen"])
        .when((stated <= FATE["dead"]) & is_below_smallest(spec) & (pl.col("dbh") > 0))
        .then(FATE["too_small"])
        .otherwise(stated.fill_null(FATE["not_sampled"]))
        .cast(pl.UInt8)
    )


def _as_species_say(
    table: FieldTable, stated: pl.Expr, species: Coded, spec: InventorySpec, findings: Findings
) -> pl.Expr:
    """Many crews write “dead” or “liana” in place of a species that they cannot or need not name."""
    said = [BY_WORD.get(remarks.plain(text)) if len(text) > 3 else None for text in species.texts]
    said = [each or remarks.fate_in(text) for each, text in zip(said, species.texts, strict=True)]
    said = [None if each == "live" or (each == "pre_existing" and spec.counts_pre_existing) else each for each in said]
    if not any(said) or "species_is_only_a_name" in spec.readings:
        return stated
    fates = species.spread([FATE.get(each or "") for each in said], pl.UInt8)
    differs = fates.is_not_null() & (stated == FATE["live"])
    if not READINGS["species"].keys() & spec.readings:
        message = "This species says that the row is no live tree, but it would count as one. Say which holds."
        findings.check(table, [Rule(differs, "species", message, answers=readings_on("species"))])
    return pl.when(differs).then(fates).otherwise(stated)


def _uncounted(table: FieldTable, spec: InventorySpec) -> dict[str, pl.Expr]:
    """The fates that a standing tree meets for want of a count or a diameter, or by its form."""
    found = {}
    if table.has("tree_count"):
        found["none_counted"] = pl.col("tree_count").fill_null(int("blank_count_is_zero" not in spec.readings)) == 0
    if table.has("is_in_plot"):
        places = coded(table.frame, "is_in_plot")
        found["not_sampled"] = places.spread(
            [_denies(text, f"{remarks.OUTSIDE}|^o$") for text in places.texts], pl.Boolean
        )
    if table.has("is_tree"):
        forms = coded(table.frame, "is_tree")
        found["not_a_tree"] = forms.spread([_denies(text, remarks.NOT_A_TREE) for text in forms.texts], pl.Boolean)
    has_no_dbh = (pl.col("dbh").fill_null(0) == 0) & pl.col("volume").is_null()
    is_short = (pl.col("height") <= _BREAST_HEIGHT_M) & (pl.col("height") > 0)
    if table.has("neon_growth_form"):
        form = table.frame["neon_growth_form"].str.to_lowercase()
        found["not_a_tree"] = pl.lit(form.str.contains("shrub|liana"))
        is_short |= pl.lit(form == "sapling")
    if table.has("dbh") and (table.frame["dbh"].null_count() or (table.frame["dbh"] == 0).any()):
        found["too_short"] = has_no_dbh & is_short
        if "no_dbh_is_too_small" in spec.readings:
            found["too_small"] = has_no_dbh
    return found


def _denies(text: str, pattern: str) -> bool:
    word = remarks.plain(whole(text))
    return YES_NO.get(word) is False or bool(re.search(pattern, word))


def _stem_left(table: FieldTable, frame: pl.DataFrame, decay: Coded, findings: Findings) -> pl.Expr:
    """Null for class 1, which counts as a live tree above ground."""
    classes = [whole(text) for text in decay.texts]
    is_wrong = decay.spread([each != "1" and each not in _STEM_LEFT for each in classes], pl.Boolean)
    is_blank = decay.spread([not each for each in classes], pl.Boolean) & pl.col("dbh").is_not_null()
    rules = [
        Rule(_IS_DEAD & is_wrong, "decay_class", "A decay class is 1, 2, 3, 4 or 5."),
        Rule(
            _IS_DEAD & is_blank,
            "decay_class",
            "This dead tree has no decay class, and is counted as class 4.",
            "warning",
        ),
    ]
    findings.check(table, rules, frame)
    return decay.spread([_STEM_LEFT.get(each) for each in classes], pl.Float64)


def _completed(
    table: FieldTable, frame: pl.DataFrame, allometry: Allometry, findings: Findings
) -> tuple[pl.DataFrame, list[heights.HeightFit]]:
    """Fill in the densities, heights and volumes that the method needs and the crew did not record."""
    method = allometry.spec.method
    has_dbh = IS_USED & pl.col("dbh").is_between(1e-6, 2000)
    lacks_volume = has_dbh & (pl.col("dbh") >= SAPLING_BELOW_CM) & pl.col("volume").is_null()
    needs_height = lacks_volume if method == "crm" else has_dbh & allometry.needs("height")
    frame = frame.with_columns(height_predicted=(needs_height & pl.col("height").is_null()).fill_null(False))
    if method != "crm":
        frame = frame.with_columns(pl.col("wood_density").fill_null(allometry.wood_density()))
    fits: dict[str, heights.HeightFit] = {}
    if frame["height_predicted"].any():
        named = frame.with_columns(name=allometry.of_each(lambda each: each.name, pl.String))
        fits = heights.fit_heights(named.filter(IS_LIVE), set(named.filter("height_predicted")["name"].unique()))
        a = allometry.of_each(lambda each: fits[each.name].a if each.name in fits else None)
        b = allometry.of_each(lambda each: fits[each.name].b if each.name in fits else None)
        predicted = heights.predicted(a, b)
        if (region := allometry.spec.height_region) and not fits:
            predicted = formula.parse(height_formula(region)).expression
            findings.note(table.name, heights.REGIONAL, "warning")
        frame = frame.with_columns(height=pl.when("height_predicted").then(predicted).otherwise("height"))
    if equation := allometry.spec.volume_equation:
        frame = frame.with_columns(volume=formula.parse(equation).expression)
    if method == "crm" and frame.select(lacks_volume.any()).item():
        calculated = pl.lit(allometry.forest_service.sound_volume_m3(frame))
        if table.has("volume"):
            message = "This tree has no volume, so it was calculated from its diameter and height."
            findings.check(table, [Rule(lacks_volume & calculated.is_not_null(), "volume", message, "warning")], frame)
        frame = frame.with_columns(volume=pl.when(lacks_volume).then(calculated).otherwise("volume"))
    return frame, list(dict.fromkeys(fits.values()))
