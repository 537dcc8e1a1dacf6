"""Asking for the column to split by."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from analysis.wording import counted, listed
from gui.dialogs import dialog_buttons
from gui.widgets import Choice, Text


class SplitDialog(QDialog):
    def __init__(self, parent: QWidget, columns: Mapping[str, Sequence[str]]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Split into data sets")
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 60)
        self._columns = columns
        self.column = Choice("Column", {name: name for name in columns})
        self.parts = Text(tone="note")
        buttons, _ = dialog_buttons(self, "Split")
        form = QFormLayout(self)
        form.addRow("One data set for each &value of", self.column)
        form.addRow(self.parts)
        form.addRow(buttons)
        self.column.currentIndexChanged.connect(self._describe)
        self._describe()

    def _describe(self) -> None:
        values = [value or "(empty)" for value in self._columns[self.column.value()]]
        self.parts.setText(f"Adds {counted(len(values), 'data set')}: {listed(values)}.")
