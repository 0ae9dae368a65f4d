"""Columns that are not read, but could change the answer. Each stops the import until it is mapped or set aside."""

import re
from collections.abc import Callable

import polars as pl

from standbook.files.inventory import ground_columns, patterns, sampled_area, unit_columns
from standbook.files.inventory.dates import calendar_days
from standbook.files.inventory.guessing import OPEN_CLASS, folded, guess, words_in
from standbook.files.inventory.synonyms import DIAMETER_WORDS, GIRTH_WORDS, STEM_WORDS
from standbook.files.inventory.unread import NO, Doubt, Unread, word_set
from standbook.forest.inventory import remarks
from standbook.forest.inventory.codes import key, unaccented
from standbook.forest.inventory.one_visit import ONE_VISIT_DAYS
from standbook.forest.inventory.plot_totals import GIVEN_TOTALS
from standbook.forest.inventory.statuses import BY_WORD, YES_NO

_DEATH = word_set(
    "dead death died mortality mort morta morto mortas mortos muerto muerta "
    "mortalidad mortalidade mortalite tot mati snag"
)
_LIFE = word_set("alive live living vivo viva vivant lebend hidup survival")
_STATUS = word_set(
    "status statuscd state condition cond fate vitality vital health estado condicion condicao situacao situacion "
    "sanidad sanidade fitossanidade etat statut vitalite zustand vitalitat kondisi keadaan harvested removed felled cut"
)
_CODES = word_set("code codes cod codigo obs flag remark remarks note notes kode ket keterangan")
_COUNT = word_set(
    "n no nr nb num number count counts cnt qty quantity freq frequency tally trees stems nostems individuals ind "
    "abundance numero cantidad frecuencia individuos arboles qtd qtde quantidade frequencia arvores fustes nombre "
    "effectif tiges arbres anzahl stuck stammzahl jumlah jml banyak banyaknya"
)
_FACTOR = word_set("tph tpa sph expf expansion expan ef weight multiplier factor fator facteur faktor")
_VISIT = word_set(
    "visit census round campaign cycle period occasion phase survey inventory measurement remeasurement time event "
    "wave year yr date visita censo campana campanha medicion medicao inventario ano fecha data visite passage "
    "inventaire annee aufnahme inventur jahr datum periode tahun tanggal "
    "levantamento levantamiento remedicao remedicion avaliacao evaluacion ocasiao ocasion coleta muestreo monitoreo "
    "monitoramento monitoring ciclo mesure releve messung erhebung pengukuran pengamatan sensus"
)
_DIAMETER = DIAMETER_WORDS | GIRTH_WORDS
_GROUP = word_set(
    "site block stand compartment cluster farm property unit transect sitio bloque rodal lote finca conglomerado "
    "talhao bloco fazenda bloc parcela parcelle peuplement bestand abteilung blok lokasi "
    "farmer owner producer productor produtor agricultor propietario proprietario proprietaire besitzer petani"
)
_SIZE = word_set("area radius size baf nest superficie surface rayon radio raio flache luas")
_EARLIER = word_set("prev previous last anterior precedent vorher")
_SURELY_COUNT = word_set("count counts cnt qty quantity freq frequency tally frecuencia frequencia effectif anzahl")
_ANOTHER_THING = word_set(
    "crown canopy copa houppier krone tajuk basal base root collar ba increment growth pom hom height ht planting "
    "planted plantio plantacion plantation age tag"
)
_GONE = [word for word, status in BY_WORD.items() if status != "live"]
_REMARKS = _CODES | word_set(
    "comment comments observation observations observaciones observacao observacoes remarques bemerkung catatan"
)
_FORM = word_set("form lifeform habit habito forma forme type tipo wuchsform lebensform habitus")
_INCLUSION = word_set("inside included include counted tallied dentro incluido dedans innerhalb")
_FOUND = word_set("found present located encontrado encontrada presente trouve retrouve gefunden ditemukan")
_DEATH_CODE = r"(^|[;,/ ])(d[cdnst]?|m|mp|sd|sn)($|[;,/ ])"
_DATE = (
    r"^\s*(\d{1,4}[-/. ]\w{1,9}[-/. ]\d{2,4}|(19|20)\d{6}\s*$"
    r"|(19|20)\d\d[-/]\d\d?\s*$|(\w+[-/ .,]+){1,4}(19|20)\d\d\s*$)"
)
_LETTER_PAIRS = ({"l", "d"}, {"a", "d"}, {"v", "m"}, {"h", "m"}, {"l", "t"})

DIAMETERS = ("dbh_cm", "dbh_mm", "dbh_in", "girth_cm")


def doubt_about(column: Unread) -> Doubt | None:
    # R and pandas number the rows in a first column with no heading.
    if column.name == "_0" and not column.heading and column.numbers is not None and _counts_up(column.numbers):
        return None
    tests = (unit_columns.other_units, *_TESTS.get(column.table.role, (_unheaded,)))
    return next(filter(None, (each(column) for each in tests)), None)


def _unheaded(column: Unread) -> Doubt | None:
    if column.heading or column.numbers is None:
        return None
    meanings = ("further_stem", "second_reading", "tree_count", "height_m") if column.table.role == "trees" else ()
    return Doubt("This column has numbers, but no heading.", meanings)


def _counts_up(numbers: pl.Series) -> bool:
    return not numbers.null_count() and bool(((numbers.diff().drop_nulls() > 0).all()) and (numbers % 1 == 0).all())


def _status(column: Unread) -> Doubt | None:
    table = column.table
    words = {unaccented(each): each for each in column.texts.head(5000)}
    gone = [text for word, text in words.items() if word in _GONE and not re.fullmatch(remarks.DRY, word)]
    gone += _remarked(column)
    is_flag = {word.removesuffix(".0") for word in words} <= YES_NO.keys()
    marks_some = not is_flag or any(YES_NO[word.removesuffix(".0")] for word in words)
    if table.has("status"):
        if column.says(_EARLIER):
            return None
        # Only where it calls a tree dead that the status does not.
        marked = gone or ([text for word, text in words.items() if YES_NO.get(word)] if column.says(_DEATH) else [])
        cause = "This column says that trees are dead or gone whose status is live."
        return Doubt(cause, ["status"]) if column.marks_a_live_row(marked) else None
    by_values = (
        gone
        or any(BY_WORD.get(each) == "live" for each in words)
        or ({"l", "d"} <= words.keys() and len(words) < 6)
        or (set(words) in _LETTER_PAIRS and not column.says(_ANOTHER_THING))
        or bool(words.keys() & {"ds", "sd"} and len(words) < 12 and not column.says(_ANOTHER_THING))
        or (column.says(_REMARKS) and any(_is_death_code(each) for each in words))
    )
    is_all_live = all(BY_WORD.get(each) == "live" for each in words) and not table.frame[column.name].null_count()
    by_heading = (column.says(_DEATH) and marks_some) or column.says(_LIFE) or (column.says(_STATUS) and len(words) > 0)
    if (by_values or by_heading) and not is_all_live:
        cause = "This column looks like a status, and without it every tree would count as live."
        return Doubt(cause, ("is_dead", "is_alive", "status") if is_flag else ("status",))
    return None


def _dead_in_totals(column: Unread) -> Doubt | None:
    """A row of totals, or of a planting unit, counts whatever its other cells say."""
    if not (totals := [each for each in GIVEN_TOTALS if column.table.has(each)]):
        return None
    gone = _remarked(column) + column.texts.filter(column.bare.is_in(_GONE)).to_list()
    gone += column.matching(NO) if column.says(_FOUND | _LIFE) else []
    gone += column.matching(r"^(1|y|yes|x|true|si|sim|oui|ja|ya)$") if column.says(_DEATH) else []
    cause = "This column says that trees are dead or gone, on rows whose totals count as live."
    return Doubt(cause, ()) if column.marks_a_live_row(gone, pl.any_horizontal(pl.col(totals) > 0)) else None


def _not_found(column: Unread) -> Doubt | None:
    if not (column.says(_FOUND) and column.table.has("dbh")):
        return None
    rows = column.table.frame.filter(key(pl.col(column.name)).is_in(column.matching(NO)), pl.col("dbh") > 0)
    return Doubt("This column says that some trees were not found, though they have a size.", ()) if len(rows) else None


def _remarked(column: Unread) -> list[str]:
    """The cells that say in words that the whole tree is dead or gone."""
    pattern = remarks.NOT_LIVE
    if column.numbers is not None and len(column.texts) > 1000:
        return []
    if column.matching(remarks.DRY) and (column.says(_REMARKS) or column.marks_some_of_a_plot()):
        pattern += f"|{remarks.DRY}"
    return [each for each in column.matching(pattern)[:5000] if re.search(pattern, remarks.of_the_whole_tree(each))]


def _is_death_code(text: str) -> bool:
    return bool(
        re.fullmatch(r"\w{1,2}([;,/ ]+\w{1,2})*", text)
        and not re.match(r"\d+ m", text)
        and re.search(_DEATH_CODE, text)
    )


def _not_counted(column: Unread) -> Doubt | None:
    if len(column.texts) > 1000 and column.numbers is not None:
        return None
    is_refused = column.says(_INCLUSION) or folded(column.heading) in ("in", "inplot", "inout")
    if not column.table.has("is_in_plot") and (
        column.matching(remarks.OUTSIDE) or (is_refused and column.matching(r"^(0|o|no?|false|nao|non|nein|tidak)$"))
    ):
        return Doubt("This column says that some trees are outside the plot.", ["is_in_plot"])
    # As a remark, “liana” is one that grows on the tree.
    is_of_forms = column.says(_FORM) or column.matching(r"^(tree|arbol|arvore|arbre|baum|pohon)s?$")
    if not column.table.has("is_tree") and is_of_forms and column.matching(remarks.NOT_A_TREE):
        return Doubt("This column says that some rows are shrubs or lianas, which would count as trees.", ["is_tree"])
    return None


def _names_diameters(column: Unread) -> bool:
    return column.says(_DIAMETER) or column.heading.lower().startswith(("dbh", "dap", "dhp", "bhd"))


def _diameters(column: Unread) -> Doubt | None:
    table, numbers = column.table, column.numbers
    if column.says(_ANOTHER_THING | _EARLIER):
        return None
    is_named = _names_diameters(column)
    if numbers is None:
        has_lists = column.texts.str.contains(r"^\d+(\.\d+)?( ?[;+/,] ?\d+(\.\d+)?)+$").any()
        is_of_stems = is_named or column.says(STEM_WORDS | word_set("stems fustes tallos tiges"))
        cause = "This column looks like more diameters. To count them, put them with the first, as 20+12+14."
        return Doubt(cause, ()) if has_lists and is_of_stems else None
    if not (numbers > 0).any():
        return None
    if table.role == "transects":
        return Doubt("This column looks like more diameters.", ()) if column.says(_DIAMETER) else None
    if "dbh" not in table.frame:
        is_class = any(each.startswith("tally") for each in table.frame.columns) and re.search(r"\d", column.heading)
        if is_class and re.search(OPEN_CLASS, column.heading):
            return Doubt("This class of the tally has no middle. Head it with its trees' mean diameter.", ())
        cause = "This column looks like a class of the tally, but has no two limits."
        return Doubt(cause, ["tally_cm"]) if is_class else None
    words = words_in(column.heading)
    is_numbered = any(each.isdecimal() for each in words) and (column.says(STEM_WORDS) or words[0] in ("d", "c"))
    ratios = (numbers / table.frame["dbh"]).drop_nulls()
    # The same diameters in another unit, or as girths or classes, add nothing.
    if len(ratios) == numbers.count() >= table.frame["dbh"].count() and _is_a_conversion(ratios, column):
        return None
    is_like = (
        column.follows_diameter
        and 0 < numbers.count() < table.frame["dbh"].count()
        and ratios.is_between(0.2, 1.5).all()
        and not guess(column.heading, "trees").quantity
        and not column.says(_COUNT | _STATUS | _CODES)
        and (numbers > 5).any()
    )
    if is_named or is_numbered or is_like:
        return Doubt("This column looks like more diameters.", ("further_stem", "second_reading"))
    return None


def _is_a_conversion(ratios: pl.Series, column: Unread) -> bool:
    factors = (3.1416, 1 / 3.1416, 10, 0.1, 0.01, 100, 1 / 2.54, 2.54, 31.416, 0.031416)
    is_class = column.says(word_set("class clase classe klasse kelas"))
    return is_class or (ratios == 1).all() or any(ratios.is_between(0.97 * each, 1.03 * each).all() for each in factors)


def _count(column: Unread) -> Doubt | None:
    table, numbers = column.table, column.numbers
    if numbers is None or (numbers.drop_nulls() == 1).all() or column.says(_ANOTHER_THING):
        return None
    is_per_area = column.says(_COUNT | {"density"}) and column.says(word_set("ha hectare acre ac"))
    if (column.says(_FACTOR) or is_per_area) and table.role == "trees" and not table.has("trees_per_ha"):
        is_other = column.says(word_set("form forma forme dry fresh green kg g biomass"))
        return (
            None
            if is_other
            else Doubt("This column looks like an expansion factor.", ("trees_per_ha", "trees_per_acre"))
        )
    is_sure = column.says(_SURELY_COUNT)
    if any(each.startswith("species_count") for each in table.frame.columns) and (numbers % 1 == 0).all():
        return Doubt("This column looks like one more species of the tally.", ["species_count"])
    if table.has("tree_count") or (not is_sure and _numbers_the_rows(column, numbers)):
        return None
    has_stem_rows = table.has("stem") and table.has("tree") and table.frame["tree"].is_duplicated().any()
    is_compound = re.search(r"(an|stue?ck|stamm|baum|individuen)zahl", folded(column.heading))
    is_named = column.says(_COUNT) or "#" in column.heading or is_compound
    if is_named and not has_stem_rows and not column.says(_GROUP | word_set("plot row line fila linha photo")):
        return Doubt("This column looks like a count.", ["tree_count", *["tree"] * (not table.has("tree"))])
    is_whole = (numbers % 1 == 0).all()
    if is_whole and not (_names_diameters(column) or guess(column.heading, "trees").quantity) and _are_classes(column):
        meanings = ["tree_count", *["species_count"] * (not table.has("species"))]
        return Doubt("The diameters look like classes, and this column like their count.", meanings)
    return None


def _are_classes(column: Unread) -> bool:
    """A plot has each size once, and the sizes are round, or the same from plot to plot."""
    table = column.table
    if table.has("tree") or not table.has("plot") or "dbh" not in table.frame:
        return False
    sizes = table.frame["dbh"]
    are_few = 1 < sizes.n_unique() <= len(sizes) / 3
    if not (are_few or (sizes % 2.5 == 0).all()):
        return False
    ids = [*column.plot_ids(), *(each for each in ("species", "dbh") if each in table.frame)]
    return not table.frame.select(ids).is_duplicated().any() and (are_few or column.varies_within_a_plot())


def _numbers_the_rows(column: Unread, numbers: pl.Series) -> bool:
    """1, 2, 3 … through the file, or afresh in each plot."""
    steps = numbers.diff()
    frame = column.table.frame
    is_first = frame["plot"] != frame["plot"].shift() if column.table.has("plot") else steps.is_null()
    follows = (steps == 1) | (is_first.fill_null(True) & (numbers == 1))
    return not numbers.null_count() and numbers[0] <= 1 and bool(follows.all()) and (steps == 1).sum() > 1


def _visit(column: Unread) -> Doubt | None:
    table = column.table
    if table.has("visit") or column.says(_ANOTHER_THING) or len(column.texts) < 2 or not table.has("plot"):
        return None
    texts = table.frame[column.name].drop_nulls().unique()
    if 2 * texts.head(200).str.contains(_DATE).sum() > len(texts.head(200)):
        day = pl.col(column.name).replace_strict(texts, calendar_days(texts.to_list(), None), default=None)
        spread = (
            table.frame.select("plot", day=day)
            .select((pl.col("day").max() - pl.col("day").min()).over("plot").max())
            .item()
        )
        is_apart = spread is not None and spread.days > ONE_VISIT_DAYS
        return (
            Doubt("This column has dates far apart within a plot, as of two visits.", ["visit"]) if is_apart else None
        )
    are_years = column.numbers is not None and column.numbers.is_between(1950, 2100).all() and len(texts) < 40
    is_clock = column.texts.str.contains(r"^\d{1,2}:\d\d").all()
    are_rounds = column.texts.str.contains(r"^([tv]\d|baseline|monitoring)$").all()
    if (are_years or are_rounds or column.says(_VISIT)) and not is_clock and column.varies_within_a_plot():
        return Doubt("This column looks like the visit, and differs within a plot.", ["visit"])
    return None


def _plot_design(column: Unread) -> Doubt | None:
    if column.says(_ANOTHER_THING | _COUNT - {"no", "nr", "num", "number"} | {"index", "class", "quality"}):
        return None
    if column.says(_GROUP) and not column.table.has("plot_group") and column.varies_within_a_plot():
        cause = "The same plot id appears under several values of this column, which may be different plots."
        return Doubt(cause, ("plot_group", "subplot") if column.table.role == "trees" else ("transect",))
    is_sized = column.table.has("trees_per_ha")
    if column.numbers is not None and column.says(_SIZE) and not is_sized and column.varies_within_a_plot():
        return Doubt("This column looks like the sizes of a nested plot.", ("area_m2", "radius_m", "baf_m2_ha"))
    return None


def _plot_visit(column: Unread) -> Doubt | None:
    return patterns.plot_visits(column, is_named=column.says(_VISIT | patterns.AGE))


def _second_plot(column: Unread) -> Doubt | None:
    table = column.table
    is_namesake = table.has("plot") and folded(column.heading) == folded(table.headings["plot"])
    if is_namesake and table.frame.select((key(pl.col(column.name)) != key(pl.col("plot"))).any()).item():
        return Doubt("This is a second column of plots, which differs from the first.", ("plot_group", "subplot"))
    return None


_TESTS: dict[str, tuple[Callable[[Unread], Doubt | None], ...]] = {
    "trees": (
        _unheaded,
        unit_columns.girths_among_diameters,
        _status,
        _not_counted,
        _not_found,
        _visit,
        sampled_area.part_of_the_plot,
        _count,
        _diameters,
        _plot_design,
        sampled_area.nests,
        _second_plot,
        patterns.visits,
        patterns.codes,
    ),
    "transects": (_unheaded, _visit, _count, _diameters, _plot_design),
    "plots": (
        _unheaded,
        _dead_in_totals,
        _plot_visit,
        sampled_area.part_of_the_plot,
        sampled_area.nest_sizes,
        ground_columns.depth,
    ),
    "samples": (
        _unheaded,
        _visit,
        ground_columns.layers,
        ground_columns.depth,
        ground_columns.more_layers,
        ground_columns.replicates,
        ground_columns.frames,
    ),
}
