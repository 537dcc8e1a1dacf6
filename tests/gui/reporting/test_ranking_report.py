from dataclasses import replace

import pytest
from pypdf import PdfReader

from analysis.data.filters import ChangeUnit
from analysis.presentation.blocks import Table
from analysis.presentation.report.contents import make_report
from analysis.project.project import Project
from gui.reporting.files import write_report
from tests.full_project import FULL_PROJECT
from tests.made_up_records import AWKWARD, growing_counts, growing_times


@pytest.fixture
def only_page(tmp_path):
    def only_page(report, paper="a4"):
        write_report(report, tmp_path / "report.pdf", paper)
        (page,) = PdfReader(tmp_path / "report.pdf").pages
        return " ".join(page.extract_text().split())

    return only_page


def table_of(report):
    (table,) = (block for block in report.summary[0].blocks if isinstance(block, Table))
    return {column.heading: column.all_texts() for column in table.columns}


def test_one_page_holds_every_model_the_scope_and_endless_warnings(only_page):
    wordy = ("A warning that goes on and on. " * 60,) * 40
    source = replace(FULL_PROJECT.source, path="W" * 4000, warnings=wordy)
    report = make_report(Project(growing_counts(14), source, first=2), kind="ranking")
    names = table_of(report)["Model"]
    assert len(names) > 20
    for paper in ("a4", "letter"):
        text = only_page(report, paper)
        assert all(name.split()[0] in text for name in names)
        assert text.index("points 2 to 14 of 14") < text.index(" first ")
        assert "One-step predictions" in text and "36 warnings more" in text
        assert "Recommendation" not in text


@pytest.mark.parametrize("name", ["three points", "no failures"])
def test_awkward_data_get_a_page_that_says_what_is_wrong(only_page, name):
    report = make_report(Project(AWKWARD[name], models=("goel-okumoto",)), kind="ranking")
    (caution, *_) = (b for b in report.summary[0].blocks if getattr(b, "tone", "") == "caution")
    assert caution.text in only_page(report)


def test_prediction_error_reads_the_same_in_every_unit():
    hours = Project(growing_times(unit="hours"), models=("classic",))
    years = hours.with_filters((ChangeUnit("years"),))
    errors = [table_of(make_report(p, kind="ranking"))["Prediction error"] for p in (hours, years)]
    assert errors[0] == errors[1] and "lowest" in errors[0]
    assert {text for text in errors[1] if not text.startswith("+")} == {"lowest", "unbounded"}
