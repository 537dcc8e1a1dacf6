from dataclasses import replace

import pytest
from pypdf import PdfReader

from analysis.data.filters import KeepSeverities
from analysis.presentation.report.contents import make_report
from analysis.project.project import Project
from analysis.project.readiness import judge
from analysis.project.snapshots import with_snapshot
from analysis.release.settings import Limit, ReleaseSettings, WhatIf
from gui.reporting.files import write_report
from tests.backlog_export import PLAN, open_on, project_on
from tests.made_up_records import AWKWARD, growing_counts


@pytest.fixture
def page(tmp_path, qapp):
    def page(project, paper="a4"):
        write_report(make_report(project, kind="release"), tmp_path / "report.pdf", paper)
        [only] = PdfReader(tmp_path / "report.pdf").pages
        text = " ".join(only.extract_text().split())
        assert len(text.split()) <= 300 and "Signature" in text
        return text

    return page


@pytest.mark.parametrize("paper", ["a4", "letter"])
def test_four_criteria_a_what_if_and_endless_warnings_fit_one_page(page, tmp_path, paper):
    release = replace(PLAN, what_if=WhatIf(3.0, 1.5))
    then = project_on(tmp_path, "2025-04-13", release=release)
    then = with_snapshot(then.with_question(target_kind="intensity", target="10 per week"))
    project = project_on(tmp_path, "2025-04-20", release=release, history=then.history)
    project = replace(project, question=then.question)
    wordy = replace(project.source, warnings=("A warning that goes on and on. " * 60,) * 40)
    text, readiness = page(replace(project, source=wordy), paper), judge(project)
    assert f"ready on 1 June 2025: {readiness.forecast.chance:.0%} chance" in text
    assert "Your assumption: fixing at 3\N{MULTIPLICATION SIGN}" in text
    assert f"At most 25 open bugs {open_on('2025-04-20')} " in text
    for part in ("as of 2025-04-20", "Since 13 April", "days old", "40 warnings", "came true"):
        assert part in text


def test_the_scope_stands_beside_the_verdict(page, tmp_path):
    project = project_on(tmp_path, "2025-04-13", release=PLAN)
    text = page(project.with_filters((KeepSeverities(("Critical",)),)))
    assert text.index("Critical only") < text.index("be ready")


def test_a_target_alone_is_judged_and_proposed_criteria_are_not(page):
    project = Project(growing_counts(14))
    text = page(project)
    assert "no verdict" in text and "more failures" in text and "At most" not in text
    text = page(project.with_question(target_kind="intensity", target="1"))
    assert all(part in text for part in ("Failure rate at most 1", "Today it is", "is proposed"))


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_data_get_a_page(page, name):
    text = page(Project(AWKWARD[name], release=ReleaseSettings("1", (Limit(0),))))
    assert "There is no verdict." in text
