import re
from xml.etree import ElementTree

import pytest

from standbook.documents.blocks import Chart
from standbook.figures.axis import years
from standbook.figures.figure import leaf
from standbook.figures.origins import Given, Name
from standbook.figures.units import T_CO2E
from standbook.reports.charts import chart_svg, round_ticks


def drawn(*series, style="bars", title="Test"):
    figures = [("", leaf(each, years(1, len(each)), T_CO2E, Name("x", "x"), Given(""))) for each in series]
    return ElementTree.fromstring(chart_svg(Chart(title, figures, style)))


def test_ticks_are_round_and_enclose_the_range():
    assert round_ticks(-26_470, 656_700, 6) == [-200_000, 0, 200_000, 400_000, 600_000, 800_000]
    assert round_ticks(0, 0.00615, 3) == pytest.approx([0, 0.005, 0.01])


def test_bars_reach_the_ticks_that_bear_their_values():
    chart = drawn([30, -10], [10, 0])
    ticks = {each.text: float(each.get("y")) - 4 for each in chart if each.get("text-anchor") == "end"}
    lower, upper = ([float(end) for end in re.findall(r"V([\d.]+)", each.get("d"))] for each in chart[-2:])
    assert lower == pytest.approx([ticks["30"], ticks["−10"]])
    assert upper == pytest.approx([ticks["40"], ticks["0"]])


@pytest.mark.parametrize("style", ["bars", "lines"])
def test_one_year_of_nothing_and_a_title_with_markup(style):
    assert drawn([0], style=style, title='"><b>').get("aria-label") == 'Chart: "><b>'
