import shutil
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from analysis.forecasting.settings import ForecastSettings, Target
from analysis.io.reading import read_file
from analysis.presentation.blocks import Plot, Table
from analysis.project.file import load_project
from analysis.project.project import Project
from analysis.project.updating import with_reading
from gui.data_sets.dialogs import SplitDialog
from gui.project_files import prompts
from gui.project_files.controller import recovery_folder
from gui.window.main_window import MainWindow
from gui.window.tabs import RELEASE
from tests.tracker import bugs_until, export, four_releases, rows_until

SETTINGS = {"models": ("duane",), "forecast": ForecastSettings(30.0, target=Target("mtbf", 4.0))}


@pytest.fixture
def source(window, settle, tmp_path):
    """The window holds week 6 of this export, saved as a project."""
    path = export(tmp_path / "bugs.csv", rows_until(6))
    reading = read_file(path)
    window.state.open(Project(reading.record, reading.source, **SETTINGS))
    window.files.save_to(tmp_path / "work.failcast")
    settle(window.state)
    return path


def reload(window, settle):
    window.updates.reload_action.trigger()
    settle(window.state)


def columns(blocks):
    [table] = [block for block in blocks if isinstance(block, Table)]
    return {column.heading: list(column.values) for column in table.columns}


def test_three_weeks_of_a_growing_export(window, source, settle, qtbot):
    state, banner = window.state, window.updates.banner
    assert window.updates.reload_action.shortcut() == Qt.Key.Key_F5
    for week in (7, 8):
        export(source, rows_until(week))
        qtbot.waitUntil(
            lambda: window.updates.watcher.look() or "has changed" in banner.news.text()
        )
        assert banner.isVisible()
        banner.button.click()
        settle(state)
        assert banner.news.text().startswith(f"{bugs_until(week) - bugs_until(week - 1)} new")
        assert window.isWindowModified()
        assert window.files.save()
    assert {key: getattr(state.project, key) for key in SETTINGS} == SETTINGS
    window.workspace.go_to("release/history")
    blocks = window.workspace.pages[RELEASE].views["history"].view.blocks
    weeks = [bugs_until(week) for week in (6, 7, 8)]
    assert columns(blocks)["Failures"] == weeks
    assert columns(blocks)["Came"] == [weeks[2] - weeks[0], weeks[2] - weeks[1], None]
    assert load_project(window.files.path).history == state.project.history

    latest = state.project
    reload(window, settle)
    assert state.project is latest
    assert banner.news.text().startswith("The source has not changed.")
    state.undo()
    assert (state.project.record.points, len(state.project.history)) == (weeks[1], 2)


def test_a_bad_source_changes_nothing(window, source, settle, monkeypatch):
    told, before = [], window.state.project
    monkeypatch.setattr(prompts, "offer", lambda _, text, remedy: told.append(text))
    source.write_text("Service unavailable")
    reload(window, settle)
    source.unlink()
    reload(window, settle)
    assert window.state.project is before
    assert ["Nothing was changed" in text and "bugs.csv" in text for text in told] == [True] * 2


def test_edits_are_not_lost_without_a_question(window, source, settle, monkeypatch):
    state, answers = window.state, [True, False]
    monkeypatch.setattr(prompts, "ask_to_lose_edits", lambda *_: answers.pop())
    edited = state.project.with_record(replace(state.project.record, tail=2.0))
    state.edit("Edit", edited)
    export(source, rows_until(7))
    reload(window, settle)
    assert state.project is edited
    reload(window, settle)
    assert state.project.record.points == bugs_until(7)
    window.updates.banner.button.click()
    assert state.project is edited


def test_a_unit_named_in_the_window_is_no_edit_and_outlasts_a_reading(window, settle, tmp_path):
    state, panel, path = window.state, window.data.panel, tmp_path / "gaps.csv"
    path.write_text("time_between_failures\n3\n5\n9\n")
    reading = read_file(path)
    state.open(Project(reading.record, reading.source, **SETTINGS))
    panel.unit.setEditText("shifts")
    panel.unit.lineEdit().editingFinished.emit()
    assert not state.project.edited
    path.write_text("time_between_failures\n3\n5\n9\n20\n")
    reload(window, settle)
    again = with_reading(state.project, read_file(path, state.project.source.options))
    assert (again.record.points, again.record.unit) == (4, "shifts")
    assert again.forecast == SETTINGS["forecast"]


def test_a_setting_changed_during_a_reload_is_kept(window, source, settle):
    export(source, rows_until(7))
    window.updates.reload()
    window.state.update(first=4)
    settle(window.state)
    assert (window.state.project.first, window.state.project.record.points) == (4, bugs_until(7))


def test_a_kill_during_an_update_loses_nothing(window, source, settle, qtbot, monkeypatch):
    saved, left = window.files.path.read_bytes(), source.parent / "left.failcast"
    export(source, rows_until(7))
    window.updates.reload()
    window.cancel_action.trigger()
    assert window.state.project.history == ()
    reload(window, settle)
    qtbot.waitUntil(lambda: any(recovery_folder().glob("[!.]*.failcast")), timeout=20_000)
    # What a killed process leaves: the project as last saved, and a copy that nobody has locked.
    shutil.copy(next(recovery_folder().glob("[!.]*.failcast")), left)
    window.close()
    assert (source.parent / "work.failcast").read_bytes() == saved
    shutil.move(left, recovery_folder())
    monkeypatch.setattr(prompts, "ask_to_recover", lambda *_: prompts.Button.Open)
    again = MainWindow()
    qtbot.addWidget(again)
    again.files.offer_recovery()
    assert [each.failures for each in again.state.project.history] == [*map(bugs_until, (6, 7))]
    assert again.state.project.source.path == str(source)


def test_import_settings_keep_the_settings_the_name_and_the_undo_history(window, source, settle):
    state = window.state
    window.data_sets.rename("Release 5")
    window.importer.review_action.trigger()
    settle(state)
    window.importer.dialog.row_filter.changed.emit(())
    settle(state)
    window.importer.dialog.open_button.click()
    settle(state)
    assert state.project.record.points == len(rows_until(6))
    assert {key: getattr(state.project, key) for key in SETTINGS} == SETTINGS
    assert window.windowTitle().startswith("work.failcast: Release 5")
    state.undo()
    state.undo()
    assert (state.project.name, state.project.record.points) == ("bugs", bugs_until(6))


def test_a_comparison_of_four_releases(window, settle, tmp_path):
    state = window.state
    window.importer.open_path(four_releases(tmp_path / "releases.csv"))
    settle(state)
    buttons = window.importer.dialog.findChildren(QPushButton)
    next(each for each in buttons if "all 4" in each.text()).click()
    settle(state)
    assert window.workspace.place == "release/compare"
    page = window.workspace.pages[RELEASE].views["compare"]
    table = columns(page.view.blocks)
    assert table["Data set"] == ["R1", "R2", "R3", "R4"]
    assert table["Failures"] == [54, 106, 156, 202]
    assert all(table["Best model"] + table["Intensity"] + table["Forecast"])
    [plot] = [block for block in page.view.blocks if isinstance(block, Plot)]
    assert [(each.x[0], each.y[-1]) for each in plot.series] == [(0, n) for n in table["Failures"]]

    window.files.save_to(tmp_path / "all.failcast")
    page.view.key_activated.emit("set-1")
    assert window.windowTitle().startswith("all.failcast: R2")
    assert window.data_sets.chooser.currentText() == "R2"
    assert not window.isWindowModified()
    window.data_sets.remove_action.trigger()
    assert columns(page.view.blocks)["Data set"] == ["R1", "R3", "R4"]
    state.undo()
    assert len(state.project.data_sets) == 4


def test_an_export_is_split_by_a_column_and_files_are_added(window, source, settle, tmp_path):
    window.data_sets.split_action.trigger()
    settle(window.state)
    dialog = window.findChild(SplitDialog)
    dialog.column.set_value("Severity")
    assert "Major and Minor" in dialog.parts.text()
    dialog.accept()
    settle(window.state)
    window.data_sets.add_files([export(tmp_path / "earlier.csv", rows_until(2))])
    settle(window.state)
    whole, major, minor, added = window.state.project.data_sets
    assert major.record.points + minor.record.points == whole.record.points
    assert (major.name, added.name, added.forecast) == ("Severity Major", "earlier", whole.forecast)
