"""Packages as Standbook 0.1.0 wrote them, which took no account of what the site held."""

import json
import sys
from dataclasses import replace
from datetime import date

import pytest

from standbook import __version__
from standbook.chapters.binding import build_documents
from standbook.figures.figure import constant
from standbook.figures.units import T_CO2E
from standbook.monitoring.account import balance
from standbook.monitoring.evidence import timing
from standbook.quantifying.calculating import quantify
from standbook.reports.package.writing import build_package
from standbook.reports.workbook.writing import build_workbook
from tests.cli.running import standbook
from tests.monitoring.histories import SOUND, visit
from tests.monitoring.tellings import GhgProtocol


@pytest.fixture
def verified(tmp_path):
    def verify(history, version="0.1.0"):
        telling = GhgProtocol(history)
        with pytest.MonkeyPatch.context() as then:
            for name, module in list(sys.modules.items()):
                if name.startswith("standbook") and hasattr(module, "__version__"):
                    then.setattr(module, "__version__", version)
            then.setattr(balance, "beyond_the_site", lambda *_: constant(0, T_CO2E))
            then.setattr(timing, "inventory_date_checks", lambda *_: ())
            result = quantify(telling.project, "p1")
            documents = {name: each.to_bytes() for name, each in build_documents(result).items()}
            package = build_package(
                result,
                lambda name: telling.files[name].encode(),
                documents,
                {"report": b"%PDF"},
                build_workbook(result),
            )
        (path := tmp_path / "package.zip").write_bytes(package)
        return standbook("verify", path), json.loads(standbook("verify", path, "--json").stdout)

    return verify


def test_a_corrected_total_is_restated_with_the_rule_and_both_figures(verified):
    done, found = verified(replace(SOUND, baseline_loss=60))
    assert (done.exit_code, found["difference"], "RESTATED" in done.stdout) == (1, None, True)
    (correction,) = found["corrections"]
    assert "A baseline cannot lose more than the site held." in correction
    # 800 ha gain 8 t C each, and their baseline loses 60 or 12.
    assert "the total to date from 199,466.67 to 58,666.67 t CO₂e" in correction


def test_the_same_difference_in_a_package_of_this_version_is_no_correction(verified):
    done, found = verified(replace(SOUND, baseline_loss=60), __version__)
    assert (done.exit_code, "FAILED" in done.stdout, found["corrections"]) == (1, True, [])


def test_a_check_that_now_fails_is_named_and_the_package_still_verifies(verified):
    future = visit(date(2999, 1, 1), 20)
    done, found = verified(SOUND.with_period(1, closing=future, interpolated=True))
    assert (done.exit_code, found["verified"]) == (0, True)
    assert "now fails a check: north1 is dated in the future" in done.stdout
