"""Setting up one filter, with its outcome shown before it is applied."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from analysis.data.filters import Filter
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.presentation.data import data_summary
from gui.dialogs import dialog_buttons
from gui.editing.filter_forms import FilterForm
from gui.layouts import column
from gui.widgets import Text


class FilterDialog(QDialog):
    """`outcome` gives the data at the end of the chain with this filter in it, or refuses."""

    def __init__(
        self, form: FilterForm, outcome: Callable[[Filter], FailureRecord], parent: QWidget
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(form.title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(440)
        self.form, self._outcome = form, outcome
        self.preview = Text()
        self.preview.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.preview.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        buttons, self.ok = dialog_buttons(self)
        column(Text(form.explanation, "note"), form, self.preview, buttons, on=self, spacing=12)
        form.changed.connect(self._preview)
        self._preview()

    def _preview(self) -> None:
        try:
            text, usable = f"Result: {data_summary(self._outcome(self.form.value())).text}", True
        except InputError as error:
            text, usable = str(error), False
        self.preview.setText(text)
        self.preview.set_tone("plain" if usable else "caution")
        self.ok.setEnabled(usable)
