"""One module and one line of the catalog give an analysis its page, command, JSON and section."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from analysis.data.filters import KeepSeverities
from analysis.data.record import FailureRecord
from analysis.presentation import analyses
from analysis.presentation.analyses.catalog import ANALYSES, Listing
from analysis.project.file import save_project
from analysis.project.project import Project
from gui.analyses.pages import make_page
from tests.gui.tab_pages import text

ROOT = Path(__file__).parents[2]
FIXTURES = str(ROOT / "tests" / "fixtures")
SEVERITIES = (1.0, 2.0) * 6
PROJECT = Project(
    FailureRecord("times", [1.0] * 12, [1.0] * 12, columns={"severity": SEVERITIES}),
    filters=(KeepSeverities(("2",)),),
    models=(),
)
COMMANDS = f"""
import sys
from analysis.presentation import analyses
from analysis.presentation.analyses.catalog import ANALYSES, Listing

analyses.__path__.append({FIXTURES!r})
ANALYSES["recent_rate"] = Listing("recent_rate", "Recent rate", "give it", lambda project: True)
from cli.app import main

project, report = sys.argv[1:]
assert main(["--help"]) == 0 and "numpy" not in sys.modules
print("\\f")
assert main(["recent_rate", project, "--recent", "4", "--level", "0.8", "--json"]) == 0
print("\\f")
assert main(["recent_rate", project, "--recent", "4"]) == 0
assert main(["recent_rate", project, "--recent", "7"]) == 2
assert main(["report", project, "--sections", "recent_rate", "--output", report]) == 0
"""


def test_its_command_json_and_report_section_follow(tmp_path):
    project, report = tmp_path / "a.failcast", tmp_path / "a.html"
    save_project(PROJECT, project)
    command = sys.executable, "-X", "utf8", "-c", COMMANDS, project, report
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    listed, printed, words = done.stdout.split("\f")
    assert "give it" in listed and "only 6 points" in done.stderr
    found = json.loads(printed)
    assert (found["rate"], found["level"]) == (0.5, 0.8)
    assert found["high"] == pytest.approx(15.987 / 2 / 8, abs=1e-4)
    section = report.read_text("utf-8").rpartition("Recent rate</h")[2]
    for shown in (words, section):
        assert 0 < shown.index(found["scope"]) < shown.index("The recent rate is 0.5.")
    assert "severity 2 only" in found["scope"]


def test_its_page_follows(state, settle, qtbot, monkeypatch):
    monkeypatch.setattr(analyses, "__path__", [*analyses.__path__, FIXTURES])
    monkeypatch.setitem(ANALYSES, "recent_rate", Listing("recent_rate", "Recent rate", "", bool))
    state.open(PROJECT)
    qtbot.addWidget(page := make_page("recent_rate", state))
    page.show()
    for points, shown in (("7", "only 6 points"), ("4", "severity 2 only")):
        page.controls["next_points"].selectAll()
        qtbot.keyClicks(page.controls["next_points"], f"{points}\r")
        settle(state)
        assert shown in text(page)
    assert text(page).endswith("The recent rate is 0.5.")
    assert page.ready_sections()["recent_rate"].title == "Recent rate"
