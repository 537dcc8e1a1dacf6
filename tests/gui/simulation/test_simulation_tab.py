from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolTip

from analysis.io.reading import read_file
from analysis.presentation.blocks import Paragraph
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from analysis.simulation.parallel import Workers
from analysis.simulation.settings import SimulationSettings, StudySettings
from gui.simulation import paths_page
from gui.simulation.tab import SimulationTab
from gui.views.plot_view import HeatMapView, PlotView
from gui.views.table_view import TableView
from tests.pointing import position_in
from tests.shared_data import ROOT, example

LEFT = Qt.MouseButton.LeftButton
SMALL = StudySettings(("duane", "goel-okumoto"), ("goel-okumoto", "duane", "geometric"), ("ls",), 3)


@pytest.fixture
def tab(qtbot, state, settle):
    tab = SimulationTab(state)
    qtbot.addWidget(tab)
    tab.open_requested.connect(state.open)
    tab.study.workers = Workers(1)
    state.open(Project(example("ntds"), models=(), simulation=SimulationSettings(study=SMALL)))
    tab.resize(1050, 560)
    tab.show()
    settle(state)
    return tab


@pytest.fixture
def enter(qtbot):
    def type_in(field, text):
        field.selectAll()
        qtbot.keyClicks(field, text)
        qtbot.keyClick(field, Qt.Key.Key_Return)

    return type_in


def choose(choice, value):
    choice.set_value(value)
    choice.activated.emit(choice.currentIndex())


def words(page):
    return " ".join(block.text for block in page.view.blocks if isinstance(block, Paragraph))


def test_paths_follow_the_fit_until_a_parameter_is_typed(tab, state, settle, enter):
    page = tab.paths
    labels = {series.label for series in page.view.views(PlotView)[0].block.series}
    assert labels == {"Paths", "Mean", "Observed", "Path 1"}
    fitted = page.parameters["b"].value()
    enter(page.parameters["a"], "500")
    assert page.result is None
    assert not page.view.views(PlotView)
    settle(state)
    assert not page.from_fit.isChecked()
    assert page.result[0].generator.parameters == {"a": 500, "b": fitted}
    state.undo()
    settle(state)
    assert page.from_fit.isChecked()
    assert page.parameters["a"].value() < 50


def test_a_run_that_would_never_end_is_refused_on_the_page(tab, state, settle, enter):
    enter(tab.paths.controls["failures"], "500")
    settle(state)
    assert "would never end" in words(tab.paths)
    assert not tab.paths.open_button.isEnabled()


def test_an_impossible_choice_is_explained_and_put_back(tab, state, enter):
    enter(tab.paths.controls["until"], "0")
    assert "above zero" in QToolTip.text()
    assert (tab.paths.controls["until"].text(), state.project.simulation.paths.until) == ("", None)


def test_a_path_is_saved_as_times_and_opened_as_counts(tab, state, monkeypatch, tmp_path, enter):
    page, target = tab.paths, tmp_path / "path.csv"
    monkeypatch.setattr(paths_page, "ask_path", lambda *_: target)
    page.chosen.setValue(7)
    times = page.result[0].times[6]
    page.save_button.click()
    assert read_file(target).record.ends == pytest.approx(times)
    choose(page.kind, "counts")
    enter(page.interval, "100")
    page.open_button.click()
    expected = np.histogram(times, np.arange(0, 901, 100))[0]
    assert state.project.record.counts.tolist() == expected.tolist()


def test_a_hidden_page_does_no_work_and_keeps_nothing_stale(tab, state, settle):
    tab.setCurrentWidget(tab.segments)
    settle(state)
    assert tab.ready_sections()["segments"] is not None
    tab.setCurrentWidget(tab.study)
    state.update(last=26)
    assert not (tab.segments.worker.busy or tab.paths.worker.busy)
    assert tab.ready_sections()["segments"] is None
    tab.setCurrentWidget(tab.segments)
    settle(state)
    assert tab.segments.result.lasts.tolist() == [13, 26]


def test_a_boundary_is_dragged_on_the_plot(tab, state, settle, qtbot):
    page, ends = tab.segments, state.project.selected.ends
    tab.setCurrentWidget(page)
    settle(state)
    suite, plot = page.result.suite, page.view.views(PlotView)[0]
    plot.grab()
    start, end = (position_in(plot, ends[point - 1], 10).toPoint() for point in (17, 30))
    qtbot.mousePress(plot.viewport(), LEFT, pos=start)
    qtbot.mouseMove(plot.viewport(), end)
    qtbot.mouseRelease(plot.viewport(), LEFT, pos=end)
    settle(state)
    assert page.result.lasts.tolist() == [30, 34]
    assert page.result.suite is suite
    assert page.controls["boundaries"].text() == "30"
    assert "not a forecast" in words(page)


def test_boundaries_are_typed_as_the_table_numbers_them(tab, state, settle, enter):
    page = tab.segments
    state.update(first=5)
    tab.setCurrentWidget(page)
    enter(page.controls["boundaries"], "20, 9")
    enter(page.controls["boundaries"], "99")
    settle(state)
    assert page.view.views(TableView)[1].block.columns[1].values.tolist() == [9, 20, 34]
    page.controls["count"].setValue(30)
    page.controls["models"].items["geometric"].setCheckState(Qt.CheckState.Unchecked)
    settle(state)
    assert page.result.sse.shape == (30, 4)


def test_suggested_models_are_added_and_refitted(tab, state, settle, tmp_path):
    page = tab.segments
    state.open(Project(example("guo"), models=()))
    tab.setCurrentWidget(page)
    settle(state)
    assert "is S-shaped" in words(page)
    [offer] = filter(None, (getattr(block, "offer", None) for block in page.view.blocks))
    page.view.offer_taken.emit(offer)
    page.controls["refit"].click()
    settle(state)
    assert page.controls["models"].items["delayed-s"].checkState() == Qt.CheckState.Checked
    assert not any(getattr(block, "offer", None) for block in page.view.blocks)
    assert "Refitted in each segment" in words(page)
    save_project(state.project, tmp_path / "a.failcast")
    assert load_project(tmp_path / "a.failcast").simulation.segments.refit


@pytest.fixture
def study_page(tab, state, settle):
    tab.setCurrentWidget(tab.study)
    tab.study.run_button.click()
    settle(state)
    return tab.study


def test_a_study_is_shown_only_while_it_holds(tab, study_page, state, enter):
    assert study_page.view.views(HeatMapView)[0].block.values.shape == (2, 3)
    study = study_page.study
    state.update_ranking(estimation_end=10)
    assert tab.ready_sections()["study"] is not None
    enter(study_page.controls["noise"], "2")
    assert state.project.simulation.study.ranking.weights.noise == 2
    assert tab.ready_sections()["study"] is None
    assert "Run the study again" in words(study_page)
    state.undo()
    assert study_page.study is study
    state.open(replace(state.project, record=example("singh")))
    assert study_page.study is None


def test_a_click_opens_a_sequence_with_the_ranking_of_its_row(
    tab, study_page, state, settle, qtbot
):
    home = state.project
    choose(study_page.shown, "sequences")
    choose(study_page.group, "goel-okumoto")
    for row in (2, 0):
        view = study_page.view.views(TableView)[0]
        qtbot.mouseClick(
            view.viewport(), LEFT, pos=view.visualRect(view.rows.index(row, 1)).center()
        )
        settle(state)
        table = study_page.study.tables[1]
        assert f"Goel-Okumoto sequence {row + 1}," in state.project.record.name
        ranks = [state.context.ranking.row(model).rank for model in table.models]
        assert ranks == table.ranks[row, :, 0].tolist()
    assert tab.ready_sections()["study"] is None
    study_page.back_button.click()
    assert state.project is home
    assert tab.ready_sections()["study"] is not None


def test_a_weight_is_taken_when_its_menu_closes(study_page, state, qtbot):
    menu, field = study_page.weights_button.menu(), study_page.controls["bias"]
    menu.popup(study_page.pos())
    field.selectAll()
    qtbot.keyClicks(field, "3")
    menu.close()
    assert state.project.simulation.study.ranking.weights.bias == 3


def test_a_long_study_is_cancelled_or_dropped_when_the_data_change(study_page, state):
    study_page.controls["sequences"].setValue(50_000)
    study_page.run_button.click()
    assert study_page.run_button.text() == "Cancel"
    study_page.run_button.click()
    assert "cancelled" in words(study_page)
    study_page.run_button.click()
    assert study_page.worker.busy
    state.update(last=20)
    assert not study_page.worker.busy
    assert study_page.run_button.text() == "Run study"


def test_a_folder_is_studied(study_page, state, settle, tmp_path):
    (tmp_path / "good.csv").write_bytes((ROOT / "resources/examples/ntds.csv").read_bytes())
    (tmp_path / "empty.csv").write_text("")
    study_page.run(tmp_path)
    settle(state)
    assert study_page.view.views(HeatMapView)[0].block.row_labels == ("good.csv",)
    choose(study_page.shown, "tables")
    assert study_page.view.views(TableView)[0].block.columns[0].values == ["empty.csv"]
