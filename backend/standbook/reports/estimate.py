"""A first estimate, as its page and its two-page PDF show it."""

from typing import Any

import numpy as np

from standbook import __version__
from standbook.forest.defaults.growth import basis_of
from standbook.forest.estimate import summary
from standbook.forest.estimate.forecast import Estimate
from standbook.reports.charts import range_svg
from standbook.reports.engine import require_pdf_engine

_ROWS_ON_A_PAGE = 20


def shown(found: Estimate, most_rows: int = 200) -> dict[str, Any]:
    idea = found.idea
    years = range(idea.first_year - 1, idea.first_year + idea.years)
    is_beyond = found.last_age > found.oldest_age
    known = found.oldest_age + 1 if is_beyond else len(years)
    series = {"Carbon standing in the trees": found.standing, "Credits to date": found.credits.cumsum(axis=1)}
    return {
        "title": summary.title(found),
        "basis": basis_of(found.curves),
        "headline": summary.headline(found),
        "cautions": found.cautions,
        "charts": [
            (title, range_svg(title, "t CO₂e", years, np.pad(each, ((0, 0), (1, 0))).tolist(), known))
            for title, each in series.items()
        ],
        "is_beyond": is_beyond,
        "rows": summary.year_rows(found, most_rows),
        "assumptions": summary.assumptions(found),
        "limits": summary.LIMITS,
    }


def as_pdf(found: Estimate) -> bytes:
    require_pdf_engine()
    from standbook.reports.pdf import render_page  # The page must work without Pango.

    return render_page("estimate/pdf.html", {"estimate": shown(found, _ROWS_ON_A_PAGE), "version": __version__})
