"""Fields for the forms of pages."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSpinBox,
    QWidget,
)

from gui.widgets import Choice, NumberField, plain_tooltip, widget_menu

_LONGEST_NAMED = 12
_ROWS_SHOWN = 18


class Count(QSpinBox):
    """A whole number. `changed` is emitted for the user's changes only."""

    changed = Signal(int)

    def __init__(self, name: str, low: int, high: int) -> None:
        super().__init__(minimum=low, maximum=high)
        self.setAccessibleName(name)
        self.setKeyboardTracking(False)
        self._following = False
        self.valueChanged.connect(self._announce)

    def set_value(self, value: int, highest: int | None = None) -> None:
        self._following = True
        self.setMaximum(max(self.maximum() if highest is None else highest, value))
        self.setValue(value)
        self._following = False

    def _announce(self, value: int) -> None:
        if not self._following:
            self.changed.emit(value)


class PopupButton(QPushButton):
    """Drops down a widget, which stays open while it is used."""

    def __init__(self, name: str, content: QWidget) -> None:
        super().__init__()
        self.setAccessibleName(name)
        menu = widget_menu(self, content)
        menu.aboutToShow.connect(content.setFocus)
        menu.aboutToHide.connect(self._finish_typing)
        self.setMenu(menu)

    def _finish_typing(self) -> None:
        # Closing a menu is no loss of focus to Qt, so what was typed would be dropped.
        for field in self.menu().findChildren(QLineEdit):
            if field.isModified():
                field.editingFinished.emit()


class Checklist(PopupButton):
    changed = Signal(tuple)
    """The keys now ticked."""

    def __init__(self, name: str, labels: Mapping[str, str]) -> None:
        self.list = QListWidget()
        self.list.setAccessibleName(name)
        super().__init__(name, self.list)
        self.items: dict[str, QListWidgetItem] = {}
        self._ticked: tuple[str, ...] = ()
        self.set_labels(labels)
        self.list.itemChanged.connect(self._announce)

    def set_labels(self, labels: Mapping[str, str]) -> None:
        if list(labels) == list(self.items):
            return
        self.list.clear()
        self.items = {key: QListWidgetItem(label, self.list) for key, label in labels.items()}
        self.set_ticked(())
        rows = min(len(labels), _ROWS_SHOWN)
        self.list.setFixedSize(
            self.list.sizeHintForColumn(0) + 40, max(self.list.sizeHintForRow(0) * rows, 0) + 6
        )
        # A menu measures its widget again only when its actions change.
        [holder] = self.menu().actions()
        holder.setVisible(False)
        holder.setVisible(True)

    def set_ticked(self, keys: Iterable[str]) -> None:
        self._ticked = tuple(key for key in keys if key in self.items)
        self.list.blockSignals(True)
        for key, item in self.items.items():
            ticked = key in self._ticked
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self.list.blockSignals(False)
        labels = [self.items[key].text() for key in self._ticked]
        named = len(labels) == 1 and len(labels[0]) <= _LONGEST_NAMED
        self.setText(labels[0].replace("&", "&&") if named else f"{len(labels) or 'None'} chosen")
        self.setToolTip(plain_tooltip("\n".join(labels)))

    def _announce(self) -> None:
        keys = dict.fromkeys((*self._ticked, *self.items))
        checked = Qt.CheckState.Checked
        self.changed.emit(tuple(key for key in keys if self.items[key].checkState() == checked))


Field = Choice | NumberField | Count | Checklist | QCheckBox | QLineEdit


def on_edit(field: Field, take: Callable[[Any], object]) -> None:
    """`take` gets each value that the user gives the field."""
    if isinstance(field, Choice):
        field.activated.connect(lambda: take(field.value()))
    elif isinstance(field, NumberField):
        field.changed.connect(lambda: take(field.value()))
    elif isinstance(field, QCheckBox):
        field.clicked.connect(lambda: take(field.isChecked()))
    elif isinstance(field, QLineEdit):
        field.editingFinished.connect(lambda: field.isModified() and take(field.text()))
    else:
        field.changed.connect(take)
