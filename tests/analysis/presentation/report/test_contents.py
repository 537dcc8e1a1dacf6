from dataclasses import replace

import pytest

from analysis.evaluation.settings import RankingSettings
from analysis.presentation.blocks import Paragraph, Section, Table
from analysis.presentation.context import context_of
from analysis.presentation.report.contents import make_report
from analysis.progress import Cancelled
from analysis.project.project import Project
from analysis.workflow import analyse
from tests.full_project import FULL_PROJECT
from tests.made_up_records import AWKWARD, growing_times

MODELS = ("goel-okumoto", "musa-okumoto")
PROJECT = Project(growing_times(20), models=MODELS)


def words(sections):
    blocks = [block for section in sections for block in section.blocks]
    cells = [cell for b in blocks if isinstance(b, Table) for c in b.columns for cell in c.values]
    return " ".join([*(b.text for b in blocks if isinstance(b, Paragraph)), *map(str, cells)])


def titles(sections):
    return [section.title for section in sections]


def test_only_the_chosen_sections_follow_page_one():
    report = make_report(PROJECT, ["data", "fit"])
    assert titles(report.summary) == ["Conclusion", "Data and trend", "Ranking"]
    assert titles(report.sections)[1:-1] == ["Ranking in full", "Fit", "Data"]


def test_page_one_declares_what_was_done_to_the_data():
    source = replace(FULL_PROJECT.source, warnings=("Row 7 was left out.",))
    project = replace(PROJECT, source=source, edited=True, first=3, last=18)
    page_one = words(make_report(project, ()).summary)
    for said in ("edited by hand", "points 3 to 18 of 20", "Row 7 was left out.", "16 failures"):
        assert said in page_one


def test_the_record_of_how_it_was_made_is_complete():
    project, report = FULL_PROJECT, make_report(FULL_PROJECT, ())
    record = words(report.sections[-1:])
    facts = [project.source.path, project.source.sha256, str(project.forecast.seed), "Failcast 1."]
    facts += [*project.models, *(each.describe() for each in project.filters)]
    facts += [member for each in project.forecast.combinations for member in each.models]
    assert [fact for fact in facts if fact not in record] == []
    assert "severity 1 and 2 only \N{MIDDLE DOT} 7 filters" in words(report.summary)


def test_an_unfinished_analysis_is_completed_and_gives_the_same_report():
    project = replace(PROJECT, ranking=RankingSettings(estimation_end=14))
    unfinished = context_of(project, analyse(project.selected, MODELS[:1]).results)
    fresh, resumed = make_report(project, ()), make_report(project, (), seen=unfinished)
    assert "points 15 to 20" in words(resumed.summary)
    assert words(resumed.summary + resumed.sections) == words(fresh.summary + fresh.sections)


def test_a_study_that_the_window_has_is_not_run_again():
    study = Section("Study", (Paragraph("Done already."),))
    assert "Done already." in words(
        make_report(PROJECT, ["study"], ready={"study": study}).sections
    )


@pytest.mark.parametrize("name", ["three points", "all at time zero", "no failures"])
def test_awkward_data_get_a_report_that_warns_on_page_one(name):
    sections = ("estimates", "fit", "prediction", "forecast", "segments", "data")
    report = make_report(Project(AWKWARD[name], models=MODELS), sections)
    assert "caution" in [getattr(block, "tone", "") for block in report.summary[0].blocks]


def test_it_can_be_cancelled():
    def cancel_halfway(share, step):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        make_report(PROJECT, progress=cancel_halfway)
