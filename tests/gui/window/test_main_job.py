"""Open, tick a model, drag the end point, cancel and export, as a user does."""

import csv
import os
import shutil
import subprocess
import sys
import threading

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMessageBox

from analysis import workflow
from analysis.evaluation import fit_store
from analysis.evaluation.settings import RankingSettings
from analysis.project.project import Project
from gui.views import export
from gui.views.plot_view import PlotView
from gui.window.tabs import RANKING
from tests.made_up_records import growing_times
from tests.pointing import position_in
from tests.shared_data import ROOT
from tests.textbook import scattered_counts

LEFT = Qt.MouseButton.LeftButton


def default_plot(window):
    return window.workspace.pages[RANKING].blocks.views(PlotView)[0]


def ranked_ids(window):
    return window.ranking.table.block.row_keys


def drag(qtbot, widget, start, end):
    qtbot.mousePress(widget, LEFT, pos=start.toPoint())
    qtbot.mouseMove(widget, end.toPoint())
    qtbot.mouseRelease(widget, LEFT, pos=end.toPoint())


def test_an_example_opens_from_the_welcome_page(window, qtbot):
    assert not window.ranking.isVisible()
    qtbot.mouseClick(window.welcome.example_buttons["ntds"], LEFT)
    qtbot.waitUntil(lambda: window.state.complete, timeout=60_000)
    assert "34 failures over 849 days" in window.data.summary.text()
    assert set(ranked_ids(window)) == set(workflow.resolve_models(None, "times"))
    assert window.ranking.table.rows.text(0, 1) in window.ranking.conclusion.text()
    assert [series.key for series in default_plot(window).block.series] == [
        "data",
        *ranked_ids(window)[:3],
    ]


def test_a_bad_file_is_refused_and_the_open_data_stay(ranked, settle, tmp_path):
    before, path = ranked.state.project, tmp_path / "empty.csv"
    path.write_text("")
    ranked.importer.open_path(path)
    settle(ranked.state)
    message = ranked.findChild(QMessageBox)
    assert "empty" in message.text()
    message.accept()
    assert ranked.state.project is before


def test_ticking_a_model_ranks_it(ranked, qtbot, settle):
    models = ranked.models.list
    box = models.visualItemRect(models.rows["duane"])
    qtbot.mouseClick(models.viewport(), LEFT, pos=QPoint(box.left() + 8, box.center().y()))
    settle(ranked.state)
    assert len(ranked_ids(ranked)) == 6
    assert "duane" in ranked_ids(ranked)
    assert models.rows["duane"].text(1) == "fitted"


def test_dragging_the_line_ranks_again_and_refits_nothing(ranked, qtbot):
    state, plot = ranked.state, default_plot(ranked)
    results = state.results
    qtbot.wait(1)
    with qtbot.assertNotEmitted(state.worker.busy_changed):
        drag(qtbot, plot.viewport(), position_in(plot, 21, 10), position_in(plot, 34, 10))
    assert ranked.workspace.sliders.end.value() == 34
    assert plot.block.markers[0].value == plot.block.shaded[0][0] == 34
    assert state.results == results
    expected = workflow.analyse(state.project.record, "classic").rank(RankingSettings(34))
    shown = {column.heading: column.values for column in ranked.ranking.table.block.columns}
    errors = [row.scores.neg_log_pl for row in expected.rows]
    assert list(shown["Prediction error"]) == [error - min(errors) for error in errors]


def test_the_range_slider_refits_and_keeps_three_points(ranked, qtbot, settle):
    slider = ranked.workspace.sliders.range
    drag(qtbot, slider, slider.position_of(1), slider.position_of(11))
    assert ranked_ids(ranked) == ()
    settle(ranked.state)
    assert "points 11 to 40: 30 failures" in ranked.data.summary.text()
    drag(qtbot, slider, slider.position_of(40), slider.position_of(1))
    assert (ranked.state.project.first, ranked.state.project.last) == (11, 13)


def test_cancel_names_no_winner_and_can_be_resumed(window, qtbot, settle, monkeypatch):
    assess, released = fit_store.assess, threading.Event()

    def held(record, id, fitting, earliest, progress):
        while id == "duane" and not released.wait(0.005):
            progress(0.5, id)
        return assess(record, id, fitting, earliest, progress)

    monkeypatch.setattr(fit_store, "assess", held)
    window.state.open(Project(growing_times(), models=("geometric", "duane")))
    qtbot.waitUntil(lambda: ranked_ids(window) == ("geometric",), timeout=20_000)
    assert "1 of 2 models so far" in window.ranking.conclusion.text()
    qtbot.mouseClick(window.status.cancel, LEFT)
    assert "cancelled" in window.ranking.conclusion.text()
    assert not window.status.progress.isVisible()
    released.set()
    qtbot.mouseClick(window.ranking.resume, LEFT)
    settle(window.state)
    assert "first" in window.ranking.conclusion.text()


def test_the_plot_and_the_ranking_are_exported(ranked, tmp_path, monkeypatch):
    monkeypatch.setattr(export, "ask_path", lambda parent, title, form: tmp_path / f"out.{form}")
    for action in default_plot(ranked).actions():
        if action.text().startswith("Save"):
            action.trigger()
    starts = {path.suffix: path.read_bytes()[:4] for path in tmp_path.iterdir()}
    assert starts == {".png": b"\x89PNG", ".svg": b"<?xm", ".pdf": b"%PDF"}
    ranked.ranking.table.export()
    rows = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert [float(row["Bias"]) for row in rows] == [
        row.scores.bias for row in ranked.state.context.ranking.rows
    ]


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="Xvfb is not installed")
def test_under_a_real_x_server():
    chosen = f"{__file__}::test_dragging_the_line_ranks_again_and_refits_nothing"
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", chosen]
    finished = subprocess.run(
        ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", *command],
        cwd=ROOT,
        env={**os.environ, "QT_QPA_PLATFORM": "xcb"},
        capture_output=True,
        text=True,
        timeout=180,
    )
    assert "1 passed" in finished.stdout, finished.stdout + finished.stderr


def test_one_click_refits_scattered_counts(window, settle):
    window.state.open(Project(scattered_counts("goel-okumoto", 1), models=("goel-okumoto",)))
    settle(window.state)
    assert "Refit with negative binomial scatter" in window.ranking.caution.text()
    window.ranking.caution.linkActivated.emit("0")
    settle(window.state)
    assert window.models.scatter.value() == "negative-binomial"
    cells = {each.heading: each.values[0] for each in window.ranking.table.block.columns}
    assert 2 < cells["Dispersion"] < 8 and "passed" in cells.values()
