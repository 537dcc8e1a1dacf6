import os
import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from analysis.data.record import FailureRecord
from analysis.project.file import load_project, save_project
from analysis.project.project import Project
from gui.project_files import controller, prompts
from gui.project_files.controller import ProjectFiles, recovery_folder
from gui.project_files.prompts import Button
from gui.project_files.recent import RecentFiles
from gui.state import AppState
from tests.pasting import paste
from tests.shared_data import ROOT

PROJECT = Project(FailureRecord.from_gaps([1, 2, 4, 8, 9], name="rig"), models=())
CRASH = """
import os, sys
from dataclasses import replace
from pathlib import Path
from analysis.project.file import load_project
from gui.project_files.recovery import Recovery
folder, origin = map(Path, sys.argv[1:])
recovery = Recovery(folder)
recovery.keep(replace(load_project(origin), last=4), origin).result()
os._exit(1)
"""


@pytest.fixture
def start(qtbot, monkeypatch):
    """Starts an instance, and gives its state and its project files."""
    monkeypatch.setattr(controller, "RECOVERY_DELAY_MS", 0)
    started = []

    def start():
        window, state = QWidget(), AppState()
        started.append((state, ProjectFiles(state, window), window))
        return started[-1][:2]

    yield start
    for state, files, _ in started:
        files.close()
        state.close()


@pytest.fixture
def user(monkeypatch):
    """Gives `answers` in turn, and notes in `asked` the text of each question."""

    class User:
        def __init__(self):
            self.answers, self.asked = [], []

        def ask(self, parent, text, labels):
            self.asked.append(text)
            return self.answers.pop(0)

    user = User()
    monkeypatch.setattr(prompts, "_ask", user.ask)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(user.answers.pop(0)), ""))
    return user


@pytest.fixture
def path(tmp_path):
    save_project(PROJECT, tmp_path / "rig.failcast")
    return tmp_path / "rig.failcast"


def copies():
    return list(recovery_folder().glob("*.failcast"))


def test_only_changes_are_unsaved_and_undo_takes_them_back(start, path):
    state, files = start()
    state.open(PROJECT)
    state.update_ranking(estimation_end=4)
    assert not files.unsaved
    state.update(first=2)
    assert files.unsaved
    state.undo()
    assert not files.unsaved
    files.open(path)
    state.update_ranking(estimation_end=4)
    assert files.unsaved


def test_closing_asks_and_goes_ahead_only_when_the_work_is_safe(start, user, tmp_path):
    state, files = start()
    state.open(PROJECT)
    state.update(first=2)
    for answers, goes_ahead in [
        ([Button.Cancel], False),
        ([Button.Save, ""], False),
        ([Button.Save, tmp_path / "absent" / "x", Button.Ok], False),
        ([Button.Discard], True),
        ([Button.Save, tmp_path / "data.csv"], True),
        ([], True),
    ]:
        user.answers = answers
        assert files.may_discard() == goes_ahead
        assert not user.answers
    assert load_project(tmp_path / "data.csv.failcast").first == 2
    assert files.recent.paths() == [str(tmp_path / "data.csv.failcast")]


def test_the_real_question_shows_names_as_text_and_escape_cancels(start, qtbot):
    state, files = start()
    state.open(replace(PROJECT, record=replace(PROJECT.record, name="<b>rig</b>")))
    state.update(first=2)
    seen = []

    def escape():
        box = QApplication.activeModalWidget()
        seen.append((box.textFormat().name, "<b>rig</b>" in box.text()))
        box.close()

    QTimer.singleShot(0, escape)
    assert not files.may_discard()
    assert seen == [("PlainText", True)]


def test_other_data_are_never_saved_over_the_last_project(start, path):
    state, files = start()
    files.open(path)
    state.open(PROJECT)
    assert files.path is None


def test_a_bad_file_leaves_the_open_work_alone(start, user, path):
    state, files = start()
    state.open(PROJECT)
    path.write_text('{"format": "failcast-project", "version": 99}')
    user.answers = [Button.Ok]
    assert not files.open(path)
    assert "newer Failcast" in user.asked[0]
    assert state.project is PROJECT


def test_a_file_changed_elsewhere_is_not_replaced_unasked(start, user, path):
    state, files = start()
    files.open(path)
    state.update(first=2)
    assert files.save()
    save_project(replace(PROJECT, first=3), path)
    os.utime(path, (1, 1))
    user.answers = [Button.Cancel]
    assert not files.save()
    assert load_project(path).first == 3


def test_a_copy_is_kept_while_work_is_unsaved_and_is_not_offered_to_a_second_instance(
    start, user, path, qtbot
):
    (state, files), (other_state, other) = start(), start()
    files.open(path)
    state.update(first=2)
    other_state.open(PROJECT)
    other_state.update(first=3)
    qtbot.waitUntil(lambda: sorted(load_project(copy).first for copy in copies()) == [2, 3])
    start()[1].offer_recovery()
    assert user.asked == []
    other.close()
    assert [load_project(copy).first for copy in copies()] == [2]
    files.save()
    qtbot.waitUntil(lambda: not copies())


@pytest.fixture
def crashed(path):
    crash = subprocess.run([sys.executable, "-c", CRASH, recovery_folder(), path], cwd=ROOT)
    assert (crash.returncode, len(copies())) == (1, 1)


def test_work_is_recovered_after_a_crash_and_stays_protected(start, user, path, crashed):
    state, files = start()
    user.answers = [Button.Cancel]
    files.offer_recovery()
    assert state.project is None
    user.answers = [Button.Open]
    files.offer_recovery()
    assert "rig.failcast" in user.asked[-1]
    assert state.project.selected.lengths.tolist() == [1, 2, 4, 8]
    assert (files.path, files.unsaved, len(copies())) == (path, True, 1)
    start()[1].offer_recovery()
    assert files.save()
    files.close()
    assert list(recovery_folder().iterdir()) == []


def test_a_discarded_or_damaged_copy_is_not_offered_again(start, user, crashed):
    (recovery_folder() / "broken.failcast").write_text("{")
    user.answers = [Button.Ok, Button.Discard]
    for _ in range(2):
        start()[1].offer_recovery()
    assert [file.name for file in recovery_folder().iterdir()] == ["broken.unread"]


def test_recent_files_outlive_the_window_newest_first(qtbot, tmp_path):
    window = QWidget()
    for name in [*range(12), 5, "R&D"]:
        RecentFiles(window).add(tmp_path / f"{name}.csv")
    recent = RecentFiles(window)
    names = ["R&D", 5, 11, 10, 9, 8, 7, 6, 4, 3]
    assert recent.paths() == [str(tmp_path / f"{name}.csv") for name in names]
    assert "R&&D.csv" in recent.menu.actions()[0].text()
    with qtbot.waitSignal(recent.chosen) as chosen:
        recent.menu.actions()[1].trigger()
    assert chosen.args == [str(tmp_path / "5.csv")]
    recent.menu.actions()[-1].trigger()
    assert recent.paths() == []


def test_pasted_data_are_unsaved_from_the_start(start):
    state, files = start()
    state.open(PROJECT)
    assert not files.unsaved
    state.open(replace(PROJECT, record=paste("time_between_failures\n3\n9\n4\n20").record))
    assert files.unsaved
