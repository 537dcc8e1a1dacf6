"""Asking for a data set's name, and for the column to split by."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QInputDialog, QWidget

from analysis.wording import counted, listed
from gui.widgets import Choice, Text


def name_dialog(parent: QWidget, name: str) -> QInputDialog:
    dialog = QInputDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle("Rename the data set")
    dialog.setLabelText("Its name, for the title and the reports:")
    dialog.setTextValue(name)
    return dialog


class SplitDialog(QDialog):
    def __init__(self, parent: QWidget, columns: Mapping[str, Sequence[str]]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Split into data sets")
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 60)
        self._columns = columns
        self.column = Choice("Column", {name: name for name in columns})
        self.parts = Text(tone="note")
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        buttons.button(kinds.Ok).setText("Split")
        form = QFormLayout(self)
        form.addRow("One data set for each &value of", self.column)
        form.addRow(self.parts)
        form.addRow(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.column.currentIndexChanged.connect(self._describe)
        self._describe()

    def _describe(self) -> None:
        values = [value or "(empty)" for value in self._columns[self.column.value()]]
        self.parts.setText(f"Adds {counted(len(values), 'data set')}: {listed(values)}.")
