"""What the small dialogs have in common."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QInputDialog, QPushButton, QWidget


def dialog_buttons(dialog: QDialog, ok_text: str = "") -> tuple[QDialogButtonBox, QPushButton]:
    """A box of OK and Cancel, and its OK."""
    kinds = QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    if ok_text:
        buttons.button(kinds.Ok).setText(ok_text)
    return buttons, buttons.button(kinds.Ok)


def ask_for_text(
    parent: QWidget, title: str, label: str, text: str, take: Callable[[str], object]
) -> None:
    """Opens a dialog and returns at once."""
    dialog = QInputDialog(parent)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    dialog.setLabelText(label)
    dialog.setTextValue(text)
    dialog.textValueSelected.connect(take)
    dialog.open()
