"""What an auditor or a buyer looks for in a report, under every methodology."""

import io
import re
from datetime import date
from functools import cache

import docx
import pytest

from standbook.chapters.binding import build_report
from standbook.chapters.years import calendar_year
from standbook.documents.blocks import DataTable, Equations, Facts, Heading, Paragraph, Picture, figures_in
from standbook.examples import example_folders
from standbook.figures.figure import leaf, named
from standbook.figures.functions import maximum, sum_of
from standbook.figures.origins import Given, Name
from standbook.figures.typeset import equation_mathml, terms_of
from standbook.figures.units import T_C
from standbook.files.folder.reading import read_folder
from standbook.files.folder.sources import Archive
from standbook.methodologies.catalogue import all_methodologies
from standbook.quantifying.calculating import quantify
from standbook.reports import scripts
from standbook.reports.equations import worked
from standbook.reports.html import Setter
from standbook.reports.outline import Numbered
from standbook.reports.word.writing import render_docx
from tests.builders import example, rows
from tests.cli.running import standbook
from tests.field import example_with
from tests.plantation import plantation

PERIODS = [
    ("alberta-worked", "second"),
    ("am0010-worked", "second"),
    ("ifm-optimised", "first"),
    ("nipawin-monitored", "second"),
    ("vm0047-census", "first"),
    ("vm0047-worked", "second"),
]
PLANS = [(name, "") for name in example_folders()]


@cache
def contents_of(name, period=""):
    return build_report(quantify(example(name).project, period)).contents


def blocks_of(contents, kind):
    return [block for chapter in contents.chapters for block in chapter.blocks if isinstance(block, kind)]


def table_of(contents, title):
    return next(each for each in blocks_of(contents, DataTable) if each.title == title)


def test_nipawins_summary_stands_alone():
    contents = contents_of("nipawin")
    text = contents.chapters[0].blocks[0].text
    assert text.startswith("Hybrid poplar is planted on 30,000 ha")
    assert "expected to gain 6.89 million t CO₂e against its baseline from 2007 to 2027" in text
    assert dict(contents.cover)["Crediting period"] == "1 January 2007 to 31 December 2027"
    assert [row[:2] for row in table_of(contents, "From removals to credits").rows[::20]] == [
        ["1", "2007"],
        ["21", "2027"],
    ]


@pytest.mark.parametrize(("name", "period"), PLANS)
def test_a_plan_uses_the_auditors_terms_and_its_summary_leads_to_the_net(name, period):
    contents = contents_of(name)
    assert [each for each in ("additionality", "leakage") if each not in repr(contents).lower()] == []
    table = table_of(contents, "From removals to credits")
    totals = [(column.heading, cell.number) for column, cell in zip(table.columns[2:], table.footer[2:], strict=True)]
    less = sum(tonnes for heading, tonnes in totals if heading.startswith("Less"))
    assert totals[0][1] - less == pytest.approx(contents.totals["net"].value)


def test_a_year_that_spans_two_calendar_years_names_both():
    assert [calendar_year(date(1999, 7, 1), year) for year in (0, 1, 2)] == ["Start", "1999–00", "2000–01"]


def test_a_stock_that_never_changes_is_said_once():
    said = [each for each in blocks_of(contents_of("nipawin"), Facts) if "in every year" in each.rows[0][0]]
    assert "45.10" in {cell.text for each in said for _, cell in each.rows}


def test_evidence_is_quoted_and_only_once():
    contents = contents_of("alberta-worked")
    assert repr(contents.chapters).count("aerial photographs since 1985") == 1
    assert any("photographs since 1985" in row[-1] for row in table_of(contents, "The tests of eligibility").rows)


@pytest.mark.parametrize(("name", "period"), PLANS + PERIODS)
def test_no_printed_equation_gives_two_quantities_one_symbol(name, period):
    (equations,) = blocks_of(contents_of(name, period), Equations)
    for figure in equations.figures:
        terms = terms_of(figure)
        symbols = [figure.title.symbol, *(each.figures[0].title.symbol + each.primes for each in terms)]
        assert len(set(symbols)) == len(symbols)
        assert {each for term in terms for each in term.figures} == set(figure.named_operands())


def harvest(tonnes, label, whose):
    return leaf(tonnes, None, T_C, Name(label, "H", None, (whose,)), Given("Made up."))


def test_two_quantities_of_one_kind_are_told_apart_and_worked():
    figure = named(
        maximum(harvest(9, "Harvest", "Baseline") - harvest(4, "Harvest", "Project"), 0), "Forgone", "F", None
    )
    assert re.sub("<[^>]+>", "", equation_mathml(figure)) == "F=max(H−H′,0)"
    line = worked(figure)
    assert [(each.label, each.value) for each in line.meanings] == [
        ("Harvest (Baseline)", "9"),
        ("Harvest (Project)", "4"),
    ]
    assert line.result == "5"


def test_a_sum_over_products_names_them_all():
    figure = named(sum_of([harvest(1, "Sawlogs", "Project"), harvest(2, "Pulp", "Project")]), "All", "W", None)
    assert [each.label for each in worked(figure).meanings] == ["Sawlogs, Pulp"]


def test_a_monitoring_report_lists_its_plots_and_says_why_it_differs_from_the_plan():
    notes = {"period.second:notes": {"quality": "Two plots agreed.", "difference": "A dry summer."}}
    contents = build_report(quantify(example_with("am0010-worked", notes), "second")).contents
    plots = table_of(contents, "Plots of December 2019")
    sizes = [each.heading for each in plots.columns].index("Size")
    listed = example("am0010-worked").contents["plots.csv"].splitlines()[1:]
    assert [row[sizes] for row in plots.rows] == ["400"] * len(listed)
    assert {"Two plots agreed.", "A dry summer."} <= {each.text for each in blocks_of(contents, Paragraph)}


def test_a_long_answer_has_paragraphs_and_lists_and_stays_text():
    html = Setter().blocks(
        [Numbered(Paragraph("Soils:\n- <b>loam</b>\n- clay\n\n3. Third\n4. Fourth\n9. Ninth\nLast"))]
    )
    assert html.strip() == (
        "<p>Soils:</p><ul><li>&lt;b&gt;loam&lt;/b&gt;</li><li>clay</li></ul>"
        '<ol start="3"><li>Third</li><li>Fourth</li></ol><ol start="9"><li>Ninth</li></ol><p>Last</p>'
    )


def test_the_word_file_has_real_headings_captions_tables_and_equations(tmp_path):
    done = standbook("quantify", example_folders()["alberta-worked"], "--docx", tmp_path / "plan.docx")
    assert done.exit_code == 0
    document, contents = docx.Document(tmp_path / "plan.docx"), contents_of("alberta-worked")
    styled = [(each.style.name, each.text) for each in document.paragraphs]
    assert sum(style == "Heading 1" for style, _ in styled) == len(contents.chapters)
    assert any("The PDF of the same run is the record" in text for _, text in styled)
    xml = document.element.xml
    assert xml.count("SEQ Table") == len(blocks_of(contents, DataTable))
    assert xml.count("<m:oMath") == len(blocks_of(contents, Equations)[0].figures)
    assert "14,373" in {cell.text for table in document.tables[:4] for cell in table.rows[-1].cells}


def test_users_text_stays_text_in_word():
    changes = {"project:name": "<w:p/> & {PAGE}", "project:context.tenure": "- Leased\n- Owned"}
    contents = build_report(quantify(example_with("alberta-worked", changes))).contents
    document = docx.Document(io.BytesIO(render_docx(contents, example("alberta-worked").contents.__getitem__)))
    assert document.paragraphs[0].text == "<w:p/> & {PAGE}"
    assert [each.text for each in document.paragraphs if each.style.name == "List Bullet"] == ["Leased", "Owned"]


def test_one_message_names_each_script_without_a_font_and_its_package(monkeypatch):
    monkeypatch.setattr(scripts, "has_font", lambda letter: letter in "غابة")
    message = scripts.missing_fonts("Rừng 云南 सागौन ป่า ደን غابة CO₂")
    assert "text in Devanagari (Hindi), Thai, Ethiopic (Amharic), Chinese or Japanese, since" in message
    assert "Install fonts-noto-cjk and fonts-noto-core" in message
    assert scripts.missing_fonts("Rừng Đắk Lắk, Тайга, غابة") == ""


@pytest.mark.parametrize(("name", "period"), PLANS + PERIODS)
def test_no_report_prints_a_question_a_yes_or_an_empty_heading(name, period):
    contents = contents_of(name, period)
    facts = [row for each in blocks_of(contents, Facts) for row in each.rows]
    facts += [(each.label, each.text) for each in blocks_of(contents, Paragraph)]
    assert [row for row in facts if re.search(r"\?$|: (yes|no)$", row[0]) or str(row[1]).lower() in ("yes", "no")] == []
    for chapter in contents.chapters:
        following = zip(chapter.blocks, [*chapter.blocks[1:], Heading("")], strict=True)
        empty = [
            one
            for one, after in following
            if isinstance(one, Heading) and isinstance(after, Heading) and after.level <= one.level
        ]
        assert (empty, bool(chapter.blocks)) == ([], True)


def every_field(fields):
    for each in fields:
        yield each
        yield from every_field(each.children)


@pytest.mark.parametrize("methodology", all_methodologies().values(), ids=all_methodologies())
def test_a_question_has_a_sentence_for_each_of_its_answers(methodology):
    worded = [each for step in methodology.steps for each in every_field(step.fields) if each.ask.says]
    assert len(worded) > 10
    assert [each.ask.label for each in worded if len(each.ask.says) != (len(each.choices) or 2)] == []


def words_in(contents):
    """All but the equations, whose terms have the trace's labels."""
    found = [text for each in blocks_of(contents, Paragraph) for text in (each.label, each.text)]
    found += [cell for each in blocks_of(contents, Facts) for row in each.rows for cell in row]
    for table in blocks_of(contents, DataTable):
        found += [table.title, table.note, *(cell for row in table.rows for cell in row)]
    return [each for each in found if isinstance(each, str)]


@pytest.mark.parametrize(("name", "period"), PLANS + PERIODS)
def test_no_report_prints_a_breadcrumb_or_an_option_that_speaks_to_the_user(name, period):
    speaking = re.compile(r"›|\b([Yy]our?|[Mm]y|type its|I supply)\b")
    assert [each for each in words_in(contents_of(name, period)) if speaking.search(each)] == []


@pytest.mark.parametrize(("name", "period"), PLANS)
def test_a_plan_has_a_table_for_each_parameter_that_is_monitored(name, period):
    (chapter,) = (each for each in contents_of(name).chapters if each.title == "Data and parameters to be monitored")
    tables = {each.title: [label for label, _ in each.rows] for each in chapter.blocks[1:]}
    assert {"Project area", "Harvests", "Disturbances"} <= set(tables)
    assert all(
        each == ["Unit", "Value in this plan", "Source", "Method", "Frequency", "QA/QC"] for each in tables.values()
    )


def causes_in(contents):
    table = table_of(contents, "What the difference from the plan comes from")
    return {cause: cell.number for cause, cell in table.rows}, table.footer[1].number


@pytest.mark.parametrize(("name", "period"), PERIODS)
def test_the_causes_add_up_to_the_difference_from_the_plan(name, period):
    causes, in_all = causes_in(contents_of(name, period))
    assert sum(causes.values()) == pytest.approx(in_all, abs=2)


def test_a_storm_is_put_down_for_no_more_than_stood_on_its_land():
    """The plan has 2 t C/ha after two years. The plots had 1 after the first, and have 0.5 after the second."""
    storm = rows("day cause area_ha description", ("2008-05-01", "wind", 150, "Gales"))
    changes = {"period.2008.poplar:data.disturbed": True, "period.2008.poplar:data.disturbances": storm}
    project = read_folder(Archive(plantation((1, 0.5), changes=changes), "made-up.zip")).project
    causes, _ = causes_in(build_report(quantify(project, "2008")).contents)
    roots = 0.5 * 1.576 * (4**0.615 - 2**0.615)  # The plan's, by Li et al. (2003), in t C/ha.
    short = 0.5 + 1 + roots
    stood_on_half = (0.5 + short) / 2
    assert causes["Losses: disturbances, at most"] == pytest.approx(-1100 * stood_on_half)
    assert causes["Growth of the trees"] == pytest.approx(-1100 * (short - stood_on_half))


def test_a_picture_stands_where_a_long_answer_names_it():
    text = "Leased.\n\n[Picture: site-sketch.png]\n\nSince 2001."
    project = example_with("nipawin", {"project:context.tenure": text})
    blocks = build_report(quantify(project)).contents.chapters[1].blocks
    place = blocks.index(Paragraph("Leased.", "Land tenure and carbon rights"))
    assert blocks[place + 1 : place + 3] == [
        Picture("Land tenure and carbon rights", "site-sketch.png"),
        Paragraph("Since 2001."),
    ]
    elsewhere = example_with("nipawin", {"project:context.tenure": "[Picture: ../secret.png]"})
    assert "is not among the project's files" in str(elsewhere.problems()[0])


@pytest.mark.parametrize(("name", "period"), PLANS + PERIODS)
def test_every_number_shown_has_a_name_so_that_it_can_be_traced(name, period):
    for chapter in contents_of(name, period).chapters:
        assert [block for block in chapter.blocks if not all(each.name for each in figures_in([block]))] == []
