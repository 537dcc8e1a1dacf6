from dataclasses import replace

import pytest
from pypdf import PdfReader

from analysis.forecasting.settings import ForecastSettings, Target
from analysis.presentation.report.contents import make_report
from analysis.project.project import Project
from gui.reporting.files import write_report
from tests.full_project import FULL_PROJECT
from tests.made_up_records import AWKWARD, growing_counts

WORDY = "A warning that goes on and on. " * 60
CROWDED = replace(
    FULL_PROJECT,
    source=replace(FULL_PROJECT.source, path="W" * 4000, warnings=(WORDY,) * 40),
)


@pytest.fixture
def pages(tmp_path, qapp):
    def pages(report, paper="a4"):
        write_report(report, tmp_path / "report.pdf", paper)
        read = PdfReader(tmp_path / "report.pdf").pages
        return [" ".join(page.extract_text().split()) for page in read]

    return pages


@pytest.mark.parametrize(
    ("kind", "models", "last"), [("ranking", None, "Meaning"), ("release", ("duane",), "Signature")]
)
def test_two_pages_hold_every_model_and_endless_warnings(pages, kind, models, last):
    report = make_report(replace(CROWDED, models=models), kind=kind)
    for paper in ("a4", "letter"):
        printed = pages(report, paper)
        assert len(printed) <= 2
        assert last in printed[-1] and "36 warnings more" in " ".join(printed)


@pytest.mark.parametrize("kind", ["ranking", "release"])
@pytest.mark.parametrize("name", ["three points", "no failures"])
def test_awkward_data_get_a_page_that_says_what_is_wrong(pages, kind, name):
    report = make_report(Project(AWKWARD[name], models=("goel-okumoto",)), kind=kind)
    assert "caution" in [getattr(block, "tone", "") for block in report.summary[0].blocks]
    assert len(pages(report)) == 1


def test_each_holds_what_its_reader_needs(pages):
    forecast = ForecastSettings(target=Target("intensity", 0.01))
    project = Project(growing_counts(14), models=("goel-okumoto", "duane"), forecast=forecast)
    ranking, release = (
        " ".join(pages(make_report(project, kind=kind))) for kind in ("ranking", "release")
    )
    assert all(text in ranking for text in ("Duane", "Cumulative failures", "Method: "))
    assert all(text in release for text in ("target of 0.01 failures", "Horizon: ", "Signature"))
    assert "Signature" not in ranking
