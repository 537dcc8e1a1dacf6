import pytest

from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.project.project import Project
from tests.made_up_records import growing_times

TWO = ("goel-okumoto", "duane")


@pytest.fixture
def fitted(state, settle):
    state.open(Project(growing_times(), models=TWO))
    settle(state)
    return state


@pytest.mark.parametrize("change", [{"first": 5}, {"fitting": FitSettings("ls")}])
def test_no_listener_sees_results_of_other_data_or_settings(fitted, settle, change):
    def check():
        for result in fitted.results:
            assert result.record is fitted.project.selected
            assert result.fit.settings == fitted.project.fitting
        assert fitted.context.project is fitted.project

    for signal in (fitted.project_changed, fitted.results_changed, fitted.context_changed):
        signal.connect(check)
    fitted.update(**change)
    assert fitted.results == ()
    settle(fitted)
    assert [result.id for result in fitted.results] == list(TWO)


def test_ticking_a_model_keeps_the_other_results(fitted, settle):
    before = fitted.results
    fitted.update(models=(*TWO, "geometric"))
    assert fitted.results == before
    assert not fitted.complete
    settle(fitted)
    assert fitted.results[:2] == before
    assert fitted.complete


def test_a_drag_is_undone_as_one_step(fitted):
    for end in (10, 11, 12):
        fitted.update_ranking(estimation_end=end)
    fitted.update_ranking(scheme="casre")
    fitted.undo()
    assert (fitted.context.end_point, fitted.project.ranking.scheme) == (12, "equal")
    fitted.undo()
    assert fitted.project.ranking.estimation_end is None


def test_too_few_points_are_explained(state):
    state.open(Project(FailureRecord.from_gaps([1, 2])))
    assert "at least 3" in state.problem
    assert not state.jobs.busy
    assert not state.interrupted
