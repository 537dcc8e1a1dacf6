from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QInputDialog

from analysis.data import filters
from analysis.data.backlog import backlog_of
from analysis.data.bug_log import BugLog, epoch_seconds
from analysis.data.record import CLOSED, FailureRecord
from analysis.project.project import Project
from gui.editing.filter_dialog import FilterDialog
from gui.editing.filter_forms import FORMS
from gui.editing.new_data import empty_project
from gui.editing.panel import ORIGINAL, DataPanel
from gui.editing.table_edits import discount_failures, write_cells
from tests.full_project import FILTERS, RECORD

Key = Qt.Key
CONTROL = Qt.KeyboardModifier.ControlModifier
TIMES = replace(
    FailureRecord.from_gaps([1, 2, 4, 8], unit="hours"), columns={"severity": (1.0, 2.0, 1.0, 2.0)}
)


@pytest.fixture
def panel(qtbot, state):
    panel = DataPanel(state)
    qtbot.addWidget(panel)
    with qtbot.waitActive(panel):
        panel.show()
        panel.activateWindow()
    state.open(Project(TIMES, models=()))
    panel.table.setFocus()
    return panel


@pytest.fixture
def enter(qtbot):
    """Types each text wherever the focus is, with Enter after it."""

    def enter(*texts):
        for text in texts:
            for letter in text:
                qtbot.keyClick(QApplication.focusWidget(), letter)
            qtbot.keyClick(QApplication.focusWidget(), Key.Key_Return)
            QApplication.processEvents()

    return enter


def gaps(state):
    return state.project.record.lengths.tolist()


def shown(panel, column=0):
    model = panel.table.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def open_dialog(panel, action):
    action.trigger()
    return next(d for d in panel.findChildren(FilterDialog) if d.isVisible())


def test_times_are_typed_from_empty_without_the_mouse(panel, state, enter):
    state.open(empty_project("times"))
    enter("3", "12.5", "0", "40")
    assert gaps(state) == [3, 12.5, 0, 40]
    assert shown(panel, 1) == ["3", "15.5", "15.5", "55.5", None]


def test_counts_are_typed_in_pairs_or_alone(panel, state, enter):
    state.open(empty_project("counts"))
    enter("5", "9", "7", "4")
    panel.table.select_cell(2, 1)
    enter("3", "0", "1")
    assert gaps(state) == [5, 7, 7, 7, 7]
    assert state.project.record.counts.tolist() == [9, 4, 3, 0, 1]


def test_a_bad_value_is_explained_and_changes_nothing(panel, state, enter):
    panel.table.select_cell(1, 0)
    enter("-5")
    assert state.project.record is TIMES
    assert panel.notice.isVisible()
    assert "Point 2" in panel.notice.text()
    enter("5")
    assert gaps(state) == [1, 5, 4, 8]
    assert not panel.notice.isVisible()


def test_keys_insert_delete_copy_and_paste_and_each_is_undone(panel, state, qtbot):
    table = panel.table
    table.selectRow(1)
    qtbot.keyClick(table, Key.Key_C, CONTROL)
    qtbot.keyClick(table, Key.Key_Insert)
    table.select_cell(5, 0)
    qtbot.keyClick(table, Key.Key_V, CONTROL)
    table.select_cell(0, 0)
    qtbot.keyClick(table, Key.Key_Delete)
    table.select_cell(1, 1)
    qtbot.keyClick(table, Key.Key_Delete)
    assert gaps(state) == [0, 2, 4, 8, 2]
    assert state.project.record.columns["severity"] == (None, None, 1, 2, 2)
    for _ in range(4):
        state.undo()
    assert state.project.record is TIMES
    assert shown(panel) == ["1", "2", "4", "8", None]
    state.history.redo()
    assert shown(panel) == ["1", "0", "2", "4", "8", None]


def test_columns_tail_and_unit(panel, state, enter):
    state.open(Project(replace(TIMES, unit=None), models=()))
    panel.table.add_column("Owner")
    panel.table.select_cell(0, 1)
    panel.table.remove_column_action.trigger()
    fill_in(enter, panel.tail, "30")
    fill_in(enter, panel.unit.lineEdit(), "runs")
    record = state.project.record
    assert (list(record.columns), record.tail, record.unit) == (["Owner"], 30, "runs")
    assert state.history.count() == 4


def test_dated_points_show_their_dates(panel, state):
    state.open(Project(RECORD, models=()))
    assert shown(panel, 3)[:3] == ["2025-04-07 11:30", "2025-04-07 11:30", "2025-04-07 17:00"]


def test_half_typed_text_does_not_land_in_other_data(panel, state, qtbot):
    panel.table.select_cell(0, 0)
    qtbot.keyClick(panel.table, "9")
    other = Project(FailureRecord.from_gaps([5, 6]), models=())
    state.open(other)
    panel.tail.setFocus()
    QApplication.processEvents()
    assert state.project is other


def test_the_chain_is_built_rearranged_and_removed_around_an_untouched_original(panel, state):
    chain = panel.chain
    dialog = open_dialog(panel, chain.add_actions[filters.Transform])
    dialog.form.b.setText("-3")
    assert not dialog.ok.isEnabled()
    assert "Point 1" in dialog.preview.text()
    dialog.form.b.setText("0.5")
    assert "4 failures over 17 hours" in dialog.preview.text()
    dialog.ok.click()
    chain.add_actions[filters.Round].trigger()
    assert shown(panel) == ["2", "3", "5", "9"]
    chain.up_action.trigger()
    assert shown(panel) == ["1.5", "2.5", "4.5", "8.5"]
    assert chain.steps.item(0).text() == "1. Round to whole numbers"
    chain.steps.setCurrentRow(1)
    dialog = open_dialog(panel, chain.change_action)
    dialog.form.a.setText("2")
    dialog.ok.click()
    chain.steps.setCurrentRow(0)
    chain.remove_action.trigger()
    assert state.project.filters == (filters.Transform(a=2, b=0.5),)
    assert state.project.record is TIMES


def test_filtered_values_cannot_be_typed_over_and_the_original_can(panel, state, enter, qtbot):
    state.edit("Filter", state.project.with_filters((filters.Transform("ln(a*x+b)"),)))
    panel.table.select_cell(0, 0)
    qtbot.keyClick(panel.table, "7")
    assert "Original" in panel.notice.text()
    panel.tabs.setCurrentIndex(ORIGINAL)
    enter("0.5")
    assert "Filter 1" in panel.notice.text()
    assert state.project.record is TIMES
    enter("7")
    assert gaps(state) == [7, 2, 4, 8]


def test_grouping_and_spreading_are_offered_by_kind(panel, state):
    spread = panel.chain.add_actions[filters.ToTimes]
    assert not spread.isEnabled()
    dialog = open_dialog(panel, panel.group_action)
    dialog.form.intervals.setValue(3)
    dialog.ok.click()
    assert shown(panel, 1) == ["2", "1", "1"]
    assert spread.isEnabled()
    assert not panel.group_action.isEnabled()


def fill_in(enter, field, text):
    field.setFocus()
    field.selectAll()
    enter(text)


def test_undated_days_get_a_start_and_then_days_off(panel, state, enter):
    state.open(Project(FailureRecord.from_counts([2, 0, 0, 0, 1], unit="days"), models=()))
    assert not panel.days_off.isVisible()
    fill_in(enter, panel.start.date, "2025-01-03")
    fill_in(enter, panel.days_off, "sat sun 06/01/2025")
    assert "not a day off" in panel.notice.text()
    assert panel.days_off.text() == "sat sun 06/01/2025"
    fill_in(enter, panel.days_off, "sat sun 2025-01-06")
    assert shown(panel, 1) == ["2", "1"]
    assert shown(panel, 2) == ["2025-01-03", "2025-01-07"]
    assert state.project.selected.as_of == date(2025, 1, 7)


def test_the_unit_box_converts_and_renaming_is_apart(panel, state, enter):
    state.edit("Ask", state.project.with_question(target="6"))
    fill_in(enter, panel.unit.lineEdit(), "days")
    assert state.project.selected.duration == 15 / 24
    assert state.project.forecast.target.value == pytest.approx(6 / 24)
    state.undo()
    panel.rename.click()
    dialog = panel.findChild(QInputDialog)
    dialog.setTextValue("days")
    dialog.accept()
    assert (state.project.selected.duration, state.project.selected.unit) == (15, "days")


def test_a_unit_that_the_clock_cannot_convert_asks_for_the_factor(panel, state, enter):
    fill_in(enter, panel.unit.lineEdit(), "shifts")
    [dialog] = [each for each in panel.findChildren(FilterDialog) if each.isVisible()]
    assert (state.project.selected.unit, dialog.ok.isEnabled()) == ("hours", False)
    dialog.form.factor.setText("8")
    dialog.ok.click()
    assert (state.project.selected.unit, state.project.selected.duration) == ("shifts", 15 / 8)


def test_editing_the_column_that_closings_came_from_says_which_one_counts(panel, state, enter):
    record = FailureRecord.from_counts([3, 2])
    state.open(
        Project(replace(record, columns={"Fixed": (1.0, 3.0), CLOSED: (1.0, 2.0)}), models=())
    )
    panel.table.select_cell(1, 2)
    enter("4")
    assert CLOSED in panel.notice.text()
    panel.table.select_cell(1, 3)
    enter("3")
    assert not panel.notice.isVisible()


def test_closings_follow_the_rows_that_are_edited(panel, state, enter, qtbot):
    start = datetime(2026, 1, 5)
    opened = epoch_seconds(start) + 3600 * TIMES.ends
    bugs = BugLog(opened, np.add(opened, [3600, np.inf, 7200, np.inf]), ("1", "2", "1", "2"))
    state.open(Project(replace(TIMES, start=start, bugs=bugs), models=()))
    panel.table.edit_requested.emit("Discount", lambda record: discount_failures(record, [1]))
    panel.table.edit_requested.emit("Type", lambda record: write_cells(record, 2, 1, [["1"]]))
    panel.table.edit_requested.emit("Add", lambda record: write_cells(record, 3, 0, [["5"]]))
    backlog = backlog_of(state.project.record)
    assert backlog.opened == pytest.approx([1, 7, 15, 20])
    assert backlog.closed == pytest.approx([2, 9, np.inf, np.inf])
    assert backlog.severities == ("1", "1", "1", "(none)")


@pytest.mark.parametrize("row", [row for row, step in enumerate(FILTERS) if type(step) in FORMS])
def test_each_form_gives_back_the_filter_that_it_was_given(qtbot, row):
    step = FILTERS[row]
    step = replace(step, intervals=None) if isinstance(step, filters.ToCounts) else step
    form = FORMS[type(step)](filters.apply_filters(RECORD, FILTERS[:row]), step)
    qtbot.addWidget(form)
    assert form.value() == step


def test_numbers_typed_faster_than_the_window_answers_stay_apart(panel, state):
    state.open(empty_project("times"))
    for letter in "115\r9\r2\r":
        key = Key.Key_Return if letter == "\r" else ord(letter)
        # Not by qtbot, which lets the event loop run between keys.
        press = QKeyEvent(QKeyEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, letter)
        QApplication.sendEvent(QApplication.focusWidget(), press)
    QApplication.processEvents()
    assert gaps(state) == [115, 9, 2]


def test_a_column_is_wide_enough_for_a_long_value_between_short_ones(panel, state):
    hours = (1.0, 0.03125, 1.0, 1.0, 1.0)
    record = replace(FailureRecord.from_counts([1] * 5), columns={"C": hours})
    state.open(Project(record, models=()))
    column = next(each for each in range(4) if "0.03125" in shown(panel, each))
    assert panel.table.columnWidth(column) > panel.table.fontMetrics().horizontalAdvance("0.03125")
