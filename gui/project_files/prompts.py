"""The questions asked about project files."""

from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from analysis.project.file import SUFFIX, is_project_file

Button = QMessageBox.StandardButton


def ask_to_save(parent: QWidget, name: str) -> Button:
    text = f"Save the changes to \u201c{name}\u201d as a project?\nOtherwise they will be lost."
    return _ask(parent, text, {Button.Save: "", Button.Discard: "&Don't save", Button.Cancel: ""})


def ask_to_recover(parent: QWidget, name: str, written: datetime) -> Button:
    text = (
        f"Failcast stopped before \u201c{name}\u201d was saved. Your work as it was on "
        f"{written:%Y-%m-%d at %H:%M} can be recovered."
    )
    labels = {Button.Open: "&Recover", Button.Discard: "&Discard it", Button.Cancel: "&Later"}
    return _ask(parent, text, labels)


def ask_to_replace(parent: QWidget, reason: str) -> bool:
    labels = {Button.Cancel: "", Button.Yes: "&Replace"}
    return _ask(parent, f"{reason} Replace it?", labels) == Button.Yes


def ask_to_lose_edits(parent: QWidget, loss: str) -> bool:
    labels = {Button.Cancel: "&Keep the edits", Button.Yes: "&Read it again"}
    return _ask(parent, f"{loss} Undo brings them back.", labels) == Button.Yes


def offer(parent: QWidget, text: str, remedy: str) -> bool:
    return _ask(parent, text, {Button.Close: "", Button.Yes: remedy}) == Button.Yes


def ask_where_to_save(parent: QWidget, suggestion: Path) -> Path | None:
    chosen, _ = QFileDialog.getSaveFileName(
        parent, "Save project", str(suggestion), f"Failcast projects (*{SUFFIX})"
    )
    if not chosen:
        return None
    if is_project_file(chosen):
        return Path(chosen)
    # The ending is added and never swapped, so a data file cannot be overwritten.
    path = Path(chosen + SUFFIX)
    if path.exists() and not ask_to_replace(parent, f"{path.name} exists already."):
        return None
    return path


def tell(parent: QWidget, text: str) -> None:
    _ask(parent, text, {Button.Ok: ""})


def _ask(parent: QWidget, text: str, labels: dict[Button, str]) -> Button:
    """The first button is the default. An empty label keeps the standard one."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Failcast", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    for standard, label in labels.items():
        button = box.addButton(standard)
        button.setText(label or button.text())
    box.setDefaultButton(next(iter(labels)))
    answer = Button(box.exec())
    box.deleteLater()
    return answer
