from analysis.project.project import Project
from gui import undo
from gui.editing.table_edits import write_cells
from tests.made_up_records import growing_times


def type_in(state, count):
    for value in range(count):
        record = write_cells(state.project.record, 0, 0, [[str(value)]])
        state.edit("Type", state.project.with_record(record))


def test_an_old_step_holds_only_what_was_changed(state):
    state.open(Project(growing_times(), models=()))
    old = state.project.record
    duration = old.duration
    type_in(state, 1)
    assert state.project.record.counts is old.counts
    assert "ends" not in vars(old)
    state.undo()
    assert state.project.record is old
    assert old.duration == duration


def test_the_oldest_steps_go_when_the_budget_is_spent(state, monkeypatch):
    state.open(Project(growing_times(100), models=()))
    monkeypatch.setattr(undo, "MOST_BYTES", 5 * 800)
    type_in(state, 20)
    assert state.history.count() == 5
    for _ in range(9):
        state.undo()
    assert state.project.record.lengths[0] == 14
    for _ in range(9):
        state.history.redo()
    assert state.project.record.lengths[0] == 19


def test_the_latest_step_is_kept_whatever_its_size(state, monkeypatch):
    state.open(Project(growing_times(), models=()))
    monkeypatch.setattr(undo, "MOST_BYTES", 0)
    type_in(state, 3)
    state.undo()
    assert state.project.record.lengths[0] == 1
