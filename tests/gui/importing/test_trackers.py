"""The opening step, reading from a tracker, and reading again."""

import pytest
from keyring.backends import fail
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMessageBox

from analysis.data.days_off import DaysOff
from analysis.project.data_sets import with_days_off
from analysis.project.units import with_unit_converted
from gui.importing.dialog import ImportDialog
from gui.project_files import prompts
from gui.updates.controller import Updates
from tests.gui.tab_pages import choose
from tests.stand_ins import EMAIL, TOKEN, issue

ROWS = ["Issue key,Status,Resolution,Created,Resolved,Version"] + [
    f"A-{day},Done,{'Fixed' if day % 4 else 'Duplicate'},2025-03-{day:02} 10:00,"
    f"2025-03-{day + 2:02} 10:00,1.{day // 10}"
    for day in range(1, 26)
]


@pytest.fixture(autouse=True)
def unanalysed(monkeypatch):
    monkeypatch.setattr("gui.state.AppState._analyse", lambda _: None)
    monkeypatch.setattr(
        "analysis.project.updating.with_snapshot", lambda project, *_, **__: project
    )


@pytest.fixture
def updates(state, host, importer):
    updates = Updates(state, host, importer)
    updates.banner.setParent(host)
    yield updates
    updates.watcher.close()


@pytest.fixture
def export(importer, state, settle, tmp_path):
    """The opening step is showing for this file."""
    (path := tmp_path / "bugs.csv").write_text("\n".join(ROWS[:16]))
    importer.open_path(path)
    settle(state)
    return path


@pytest.fixture
def proceed(importer, state, settle, qtbot):
    def proceed():
        dialog = importer.dialog
        worker = getattr(dialog, "worker", None)
        dialog.open_button.click()
        qtbot.waitUntil(lambda: importer.dialog is not dialog or not (worker and worker.busy))
        settle(state)

    return proceed


def overview(project):
    return [(each.name, each.record.failures, str(each.record.as_of)) for each in project.data_sets]


def test_the_defaults_are_the_latest_release_without_duplicates_as_of_the_last_change(
    export, importer, state, proceed
):
    step = importer.dialog
    assert (step.release.value(), step.as_of.text()) == ("1.1", "2025-03-17")
    assert (step.rejected_counts.text(), state.project) == ("Duplicate: 1", None)
    proceed()
    assert overview(state.project) == [("1.0", 7, "2025-03-17"), ("1.1", 5, "2025-03-17")]
    assert (state.project.name, state.project.place) == ("1.1", "release")


def test_each_default_can_be_changed(export, importer, state, settle, proceed, qtbot):
    step = importer.dialog
    choose(step.release, "")
    step.skip_rejected.click()
    step.as_of.clear()
    qtbot.keyClicks(step.as_of, "2025-03-1")
    qtbot.keyClicks(step.as_of, "x")
    settle(state)
    assert "not a date" in step.problem.text()
    assert not step.open_button.isEnabled()
    step.as_of.clear()
    qtbot.keyClicks(step.as_of, "2025-03-12")
    settle(state)
    assert step.summary.text() == "12 bugs from 2025-03-01 to 2025-03-12, 2 still open."
    proceed()
    assert overview(state.project) == [("bugs", 12, "2025-03-12")]


def test_the_import_settings_are_one_step_away_and_keep_the_choices(
    export, importer, state, settle, proceed
):
    choose(importer.dialog.release, "1.0")
    importer.dialog.settings_button.click()
    settle(state)
    assert isinstance(importer.dialog, ImportDialog)
    assert importer.dialog.preview.roles["Resolved"].value() == "closed"
    choose(importer.dialog.preview.roles["Resolved"], "ignore")
    settle(state)
    proceed()
    record = state.project.record
    assert (record.name, record.failures, len(state.project.others)) == ("1.0", 7, 1)
    assert record.bugs is None


def test_an_as_of_date_is_shared_undone_in_one_step_and_moves_on(
    export, importer, updates, state, settle, proceed
):
    proceed()
    first = state.project
    importer.source.reread(end="2025-03-19")
    settle(state)
    assert overview(state.project) == [("1.0", 7, "2025-03-19"), ("1.1", 5, "2025-03-19")]
    assert not state.project.edited
    state.undo()
    assert state.project is first

    importer.source.reread(end="2025-03-19")
    settle(state)
    project = with_unit_converted(with_days_off(state.project, DaysOff.parse("sun")), "weeks")
    state.edit("Set up", project := project.with_question(horizon="2025-06-30"))
    export.write_text("\n".join(ROWS))
    updates.reload()
    settle(state)
    assert [row[1:] for row in overview(state.project)] == [(n, "2025-03-27") for n in (7, 8, 4)]
    after = state.project
    assert (after.selected.unit, after.days_off) == ("weeks", project.days_off)
    assert after.question.horizon == "2025-06-30"
    assert "new release, 1.2," in updates.banner.caution.text()


def test_a_token_is_stored_once_it_has_worked_and_f5_fetches_again(
    serve, key_store, importer, updates, state, settle, proceed, qtbot
):
    server = serve("jira-cloud")
    importer.tracker_action.trigger()
    dialog = importer.dialog
    dialog.address.setText(server.address)
    dialog.email.setText(EMAIL)
    dialog.token.setText("wrong")
    proceed()
    assert "did not accept the token" in dialog.problem.text()
    assert not key_store.secrets
    dialog.token.setText(TOKEN)
    proceed()
    proceed()
    assert key_store.secrets == {("Failcast", server.host): server.token}
    assert TOKEN not in str([QSettings().value(key) for key in QSettings().allKeys()])
    before = state.project.record.failures
    server.issues.append(issue(61))
    updates.reload_action.trigger()
    settle(state)
    assert state.project.record.failures == before + 1
    server.requests.clear()
    importer.source.reread(skip_rejected=False)
    settle(state)
    assert (state.project.record.failures, server.requests) == (28, [])


def test_without_a_key_store_the_token_lasts_for_the_run(
    serve, importer, proceed, host, monkeypatch
):
    server = serve("gitlab")
    monkeypatch.setattr("keyring.core._keyring_backend", fail.Keyring())
    importer.choose_tracker(server.address).token.setText(TOKEN)
    proceed()
    [box] = host.findChildren(QMessageBox)
    assert "only until Failcast closes" in box.text()
    box.close()
    importer.dialog.reject()


def test_another_s_project_asks_nothing_until_its_host_has_been_shown(
    serve, importer, updates, state, settle, proceed, monkeypatch
):
    server, shown, answers = serve("redmine"), [], [False, True, False]
    importer.choose_tracker(server.address)
    proceed()
    proceed()
    project = state.project
    QSettings().clear()
    server.requests.clear()
    monkeypatch.setattr(prompts, "offer", lambda _, text, __: shown.append(text) or answers.pop())
    state.open(project)
    updates.reload()
    settle(state)
    assert (server.host in shown[0], server.requests) == (True, [])
    server.fault = lambda _: (200, {}, "<html>")
    updates.reload()
    settle(state)
    assert shown[2].startswith("Nothing was changed")
    assert state.project is project
