"""Choosing which rows count, by ticking the values of any column."""

from collections import Counter

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGroupBox, QListWidget, QListWidgetItem

from analysis.io.inference.columns import Column, columns_of
from analysis.io.inference.issue_types import type_columns
from analysis.io.inference.outcomes import outcomes_in
from analysis.io.inference.row_selection import names_in, passes, values_in
from analysis.io.options import RowFilter
from analysis.io.questions import Question
from analysis.io.reading import Attempt
from analysis.io.table import cell_text
from gui import layouts
from gui.widgets import Choice

MOST_VALUES = 300
VALUE = Qt.ItemDataRole.UserRole


class RowFilterBox(QGroupBox):
    changed = Signal(object)
    """The filters of every column, or None to leave the choice to the reader."""

    def __init__(self) -> None:
        super().__init__("Rows to count")
        self.column = Choice("Column to filter by", {})
        self.column.allow_narrow()
        self.values = QListWidget()
        self.values.setAccessibleName("Values to keep")
        layouts.column(self.column, self.values, on=self)
        self._shown: object = None
        self._columns: dict[str, Column] = {}
        self._typed: list[str] = []
        self._filters: tuple[RowFilter, ...] = ()
        self._failures: tuple[RowFilter, ...] = ()
        """The reader's own choice of a test log's failures, which is no filter until changed."""
        self.column.activated.connect(self._list_values)
        self.values.itemChanged.connect(self._tick)

    def show_attempt(self, result: Attempt) -> None:
        understood = result.interpretation
        table, filters = (understood.table, understood.filters) if understood else (None, ())
        filters = filters or _none_ticked(result)
        failures = _failures_in(result)
        if table is self._shown and (filters, failures) == (self._filters, self._failures):
            return
        columns = columns_of(table, result.options) if table else []
        self._shown, self._filters, self._failures = table, filters, failures
        self._columns = {column.name: column for column in columns}
        self._typed = [column.name for column in type_columns(columns)]
        labels = {name: name[:40] for name in self._columns}
        self.column.set_labels({"": "Choose a column…"} | labels)
        likely = [*(rule.column for rule in reversed((*failures, *filters))), *self._typed]
        self.column.set_value(next((name for name in likely if name in labels), ""))
        self._list_values()

    def _list_values(self) -> None:
        name = self.column.value()
        cells = values_in(self._columns[name]) if name else Counter()
        counts: Counter[str] = Counter()
        for cell, rows in cells.items():
            counts.update(dict.fromkeys(names_in(cell) if name in self._typed else [cell], rows))
        with QSignalBlocker(self.values):
            self.values.clear()
            for text, rows in counts.most_common(MOST_VALUES):
                item = QListWidgetItem(f"{' '.join(text[:60].split()) or '(empty)'}  ({rows:,})")
                item.setData(VALUE, text)
                kept = all(passes(text, rule) for rule in self._rules_of(name))
                item.setCheckState(Qt.CheckState.Checked if kept else Qt.CheckState.Unchecked)
                self.values.addItem(item)

    def _tick(self) -> None:
        name = self.column.value()
        items = [self.values.item(row) for row in range(self.values.count())]
        ticks = {item.data(VALUE): item.checkState() == Qt.CheckState.Checked for item in items}
        before = self._rules_of(name)
        # Types are ticked to count. Elsewhere, the values that are not listed must count too.
        exclude = before[0].exclude if before else name not in self._typed
        values = tuple(value for value, is_ticked in ticks.items() if is_ticked != exclude)
        seen = tuple(ticks) if name in self._typed or not exclude else ()
        others = tuple(rule for rule in self._filters if rule.column != name)
        rule = RowFilter(name, values, exclude, seen)
        self._filters = (*others, rule) if values or not exclude else others
        # No filter at all would count the runs that passed too.
        self.changed.emit(self._filters or (None if self._failures else ()))

    def _rules_of(self, name: str) -> list[RowFilter]:
        return [rule for rule in (*self._filters, *self._failures) if rule.column == name]


def _failures_in(result: Attempt) -> tuple[RowFilter, ...]:
    layout = result.interpretation and result.interpretation.layout
    if not (layout and (column := layout.results)):
        return ()
    pairs = zip(column.cells, outcomes_in(column), strict=True)
    failed = {cell_text(cell) for cell, outcome in pairs if outcome == "failure"}
    return (RowFilter(column.name, tuple(sorted(failed))),)


def _none_ticked(result: Attempt) -> tuple[RowFilter, ...]:
    """While the reader asks which types are failures, none counts."""
    choices = result.outcome.choices if isinstance(result.outcome, Question) else ()
    rules = [rule for choice in choices[:1] for rule in choice.changes.get("where", ())]
    return tuple(RowFilter(rule.column, ()) for rule in rules)
