"""The data table and the commands that act on its cells."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QStyledItemDelegate,
    QTableView,
    QWidget,
)

from analysis.data.record import FailureRecord
from gui.dialogs import ask_for_text
from gui.editing import table_edits as edits
from gui.editing.table_model import RecordModel, column_headings
from gui.widgets import context_action

WIDEST_COLUMN = 18
ROWS_MEASURED = 30
"""In digits."""


class _PromptEnter(QStyledItemDelegate):
    """Qt queues the commit, so on a busy machine the next digits would join the last number."""

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        key = event.key() if isinstance(event, QKeyEvent) else None
        if event.type() == QEvent.Type.KeyPress and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, self.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(editor, event)


class RecordTable(QTableView):
    """Asks for each edit with its name for Undo and a function from record to record."""

    edit_requested = Signal(str, object)
    edit_attempted = Signal()
    """The user tried to change data that are only on show."""

    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setAccessibleName("Failure data")
        self.setTabKeyNavigation(False)
        self.records = RecordModel(self)
        self.setModel(self.records)
        self.setItemDelegate(_PromptEnter(self))
        self._before_typing = self.records.record
        self._first_typed = 0
        """The column in which the last new point was begun, and the next will be."""
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        rows, columns = self.verticalHeader(), self.horizontalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 6)
        columns.setStretchLastSection(True)
        # Told of the selection, the header would ask about every selected row at each repaint.
        columns.setSelectionModel(QItemSelectionModel(self.records, self))
        rows.setHighlightSections(False)

        command, keys = partial(context_action, self), QKeySequence.StandardKey
        self.copy_action = command("&Copy cells", self.copy, keys.Copy)
        self.paste_action = command("&Paste cells", self.paste, keys.Paste)
        self.insert_action = command("&Insert rows above", self.insert_rows, "Ins")
        self.delete_action = command("&Delete rows", self.delete_selection, keys.Delete)
        self.discount_action = command("Delete failures, &keep their time", self.discount)
        self.add_column_action = command("&Add column\u2026", self.ask_for_column)
        self.remove_column_action = command("Re&move column", self.remove_column)
        self.records.typed.connect(self._write)
        self.doubleClicked.connect(self._note_attempt)
        self.selectionModel().selectionChanged.connect(self._enable_actions)
        self._size_columns()
        self._enable_actions()

    def show_record(self, record: FailureRecord, editable: bool, in_use: range) -> None:
        before = self.records.record
        self.records.show_record(record, editable, in_use)
        if column_headings(record) != column_headings(before) or record.name != before.name:
            self._size_columns()
        self._enable_actions()

    def copy(self) -> None:
        rows, columns = self._selection()
        QGuiApplication.clipboard().setText(edits.copy_cells(self.records.record, rows, columns))

    def paste(self) -> None:
        rows, columns = self._selection()
        row = rows.start if self.selectionModel().hasSelection() else self.records.record.points
        text = QGuiApplication.clipboard().text()
        self._request("Paste cells", lambda r: edits.paste_cells(r, row, columns.start, text))

    def insert_rows(self) -> None:
        rows, _ = self._selection()
        self._request("Insert rows", lambda r: edits.insert_rows(r, rows.start, len(rows) or 1))

    def delete_selection(self) -> None:
        """Cells of further columns alone are emptied; any other selection loses its rows."""
        rows, columns = self._selection()
        if self._only_further(columns):
            blanks = [[""] * len(columns)] * len(rows)
            self._request(
                "Clear cells", lambda r: edits.write_cells(r, rows.start, columns.start, blanks)
            )
        else:
            self._request("Delete rows", lambda r: edits.delete_rows(r, rows))
            self.select_cell(min(rows.start, self.records.rowCount() - 1), 0)

    def discount(self) -> None:
        rows, _ = self._selection()
        self._request("Delete failures", lambda r: edits.discount_failures(r, rows))
        self.select_cell(min(rows.start, self.records.rowCount() - 1), 0)

    def ask_for_column(self) -> None:
        usual = "" if "severity" in self.records.record.columns else "severity"
        ask_for_text(self, "Add column", "Name of the new column", usual, self.add_column)

    def add_column(self, heading: str) -> None:
        self._request("Add column", lambda r: edits.add_column(r, heading))

    def remove_column(self) -> None:
        heading = edits.headings(self.records.record)[self._selection()[1].start]
        self._request("Remove column", lambda r: edits.remove_column(r, heading))

    def event(self, event: QEvent) -> bool:
        # With the focus here, these keys mean the cells and not the window's Paste or Copy.
        if event.type() == QEvent.Type.ShortcutOverride and self._action_for(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        action = self._action_for(event)
        if action is not self.copy_action and (action or event.text().isalnum()):
            self._note_attempt()
        if action:
            action.trigger()
        else:
            super().keyPressEvent(event)

    def commitData(self, editor: QWidget) -> None:
        self._before_typing = self.records.record
        super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves on, as in a spreadsheet, unless the value was refused or left as it was."""
        super().closeEditor(editor, hint)
        record, here = self.records.record, self.currentIndex()
        entered = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache
        if not entered or record is self._before_typing:
            return
        if here.row() + 1 < record.points:
            self.select_cell(here.row() + 1, here.column())
        elif here.column() + 1 < edits.main_width(record):
            self.select_cell(here.row(), here.column() + 1)
        else:
            self.select_cell(record.points, min(self._first_typed, here.column()))

    def _write(self, row: int, column: int, text: str) -> None:
        if row == self.records.record.points:
            self._first_typed = column
        if column == len(edits.headings(self.records.record)):
            self._request("Edit date", lambda r: edits.write_date(r, row, text))
        else:
            self._request("Edit cell", lambda r: edits.write_cells(r, row, column, [[text]]))
        self.select_cell(row, column)

    def _request(self, name: str, edit: Callable[[FailureRecord], FailureRecord]) -> None:
        self.edit_requested.emit(name, edit)

    def _note_attempt(self) -> None:
        if not self.records.editable:
            self.edit_attempted.emit()

    def _selection(self) -> tuple[range, range]:
        """The selected points and the record's selected columns."""
        selection = self.selectionModel().selection()
        spans = [selection.at(number) for number in range(selection.count())]
        record = self.records.record
        if not spans:
            return range(record.points, record.points), range(0)
        bottom = min(max(span.bottom() for span in spans) + 1, record.points)
        right = min(max(span.right() for span in spans) + 1, len(edits.headings(record)))
        top, left = min(span.top() for span in spans), min(span.left() for span in spans)
        return range(top, bottom), range(left, right)

    def _only_further(self, columns: range) -> bool:
        return bool(columns) and columns.start >= edits.main_width(self.records.record)

    def select_cell(self, row: int, column: int) -> None:
        flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(self.records.index(row, column), flag)

    def _action_for(self, event: QEvent) -> QAction | None:
        if not isinstance(event, QKeyEvent) or self.state() == QTableView.State.EditingState:
            return None
        pressed = QKeySequence(event.keyCombination())
        return next((a for a in self.actions() if pressed == a.shortcut()), None)

    def _enable_actions(self) -> None:
        rows, columns = self._selection()
        editable, further = self.records.editable, self._only_further(columns)
        self.copy_action.setEnabled(bool(rows and columns))
        for action in (self.paste_action, self.insert_action, self.add_column_action):
            action.setEnabled(editable)
        self.delete_action.setText("C&lear cells" if further else "&Delete rows")
        self.delete_action.setEnabled(editable and bool(rows))
        times = self.records.record.kind == "times"
        self.discount_action.setEnabled(editable and bool(rows) and times)
        self.remove_column_action.setEnabled(editable and further and len(columns) == 1)

    def _size_columns(self) -> None:
        header = self.horizontalHeader()
        width_of, last = self.fontMetrics().horizontalAdvance, self.records.record.points - 1
        rows = {*range(0, last, 1 + max(last, 0) // ROWS_MEASURED), last // 2, last}
        columns = self.records.columnCount()
        order = [columns - 1, *range(columns - 1)] if self.records.calendar else range(columns)
        for place, column in enumerate(order):
            header.moveSection(header.visualIndex(column), place)
            texts = [self.records.index(row, column).data() or "" for row in rows]
            texts += self.records.headerData(column, Qt.Orientation.Horizontal).splitlines()
            needed = max(width_of(f"{text}00") for text in texts)
            header.resizeSection(column, min(needed, width_of("0" * WIDEST_COLUMN)))
