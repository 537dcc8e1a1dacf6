"""Small widgets that every form uses. Whatever they show is plain text."""

import html
import math
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QComboBox,
    QLabel,
    QLineEdit,
    QMenu,
    QMessageBox,
    QPushButton,
    QToolTip,
    QWidget,
    QWidgetAction,
)

from analysis.io.writers import exact_text

TITLE_BAR_HEIGHT = 32


class Text(QLabel):
    """A wrapping label. Its tone is that of a Paragraph, or "heading" or "title"."""

    def __init__(self, text: str = "", tone: str = "plain") -> None:
        super().__init__(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.setProperty("tone", tone)

    def set_tone(self, tone: str) -> None:
        if tone != self.property("tone"):
            self.setProperty("tone", tone)
            self.style().unpolish(self)
            self.style().polish(self)

    def say(self, text: str) -> None:
        """Show the text, or hide the label if there is none."""
        self.setText(text)
        self.setHidden(not text)


class NumberField(QLineEdit):
    """A number of any magnitude. With a placeholder it may be left empty, which gives None."""

    changed = Signal()
    """The user entered another valid value."""

    def __init__(
        self,
        name: str,
        placeholder: str = "",
        minimum: float = -math.inf,
        maximum: float = math.inf,
        whole: bool = False,
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self._limits, self._whole = (minimum, maximum), whole
        self._value: float | None = None
        self.editingFinished.connect(self._commit)

    def value(self) -> float | None:
        return self._value

    def set_value(self, value: float | None) -> None:
        self._value = value
        self.setText("" if value is None else exact_text(value))
        self.setCursorPosition(0)

    def _commit(self) -> None:
        try:
            value = self._typed()
        except ValueError as error:
            self.set_value(self._value)
            complain(self, str(error))
            return
        differs = value != self._value
        self.set_value(value)
        if differs:
            self.changed.emit()

    def _typed(self) -> float | None:
        text, (low, high) = self.text().strip(), self._limits
        if not text and (self.placeholderText() or self._value is None):
            return None
        value = typed_number(text)
        if self._whole and not value.is_integer():
            raise ValueError("Type a whole number.")
        if not low <= value <= high:
            raise ValueError(
                f"Type at least {low:g}." if value < low else f"Type at most {high:g}."
            )
        return int(value) if self._whole else value


class Choice(QComboBox):
    """A drop-down of values with labels. `activated` is emitted only for the user's choices."""

    def __init__(self, name: str, labels: Mapping[Any, str] | None = None) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMaxVisibleItems(24)
        self._labels: dict[Any, str] = {}
        self.set_labels(labels or {})

    def set_labels(self, labels: Mapping[Any, str]) -> None:
        if list(labels.items()) != list(self._labels.items()):
            value, self._labels = self.value(), dict(labels)
            self.clear()
            self.addItems(list(labels.values()))
            self.set_value(value)

    def value(self) -> Any:
        return list(self._labels)[self.currentIndex()] if self._labels else None

    def set_value(self, value: object) -> None:
        if value in self._labels:
            self.setCurrentIndex(list(self._labels).index(value))

    def allow_narrow(self, characters: int = 10) -> None:
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(characters)


def typed_number(text: str) -> float:
    """Or a ValueError that says what to type."""
    try:
        # A comma could mean thousands or decimals, so it is refused and never guessed.
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ValueError("Type a number, such as 1500, 0.25 or 2e-6, with no commas.")
    return value


def plain_tooltip(text: str) -> str:
    """A tooltip that wraps, and in which no markup takes effect."""
    return f"<p>{html.escape(text)}</p>".replace("\n", "<br>") if text else ""


def complain(field: QWidget, text: str) -> None:
    """Say beside a field why its value was not taken."""
    QToolTip.showText(field.mapToGlobal(field.rect().bottomLeft()), plain_tooltip(text), field)


def show_message(
    parent: QWidget | None,
    title: str,
    text: str,
    icon: QMessageBox.Icon = QMessageBox.Icon.Warning,
    details: str = "",
) -> QMessageBox:
    """Opens a message box and returns at once."""
    box = QMessageBox(icon, title, text, QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def button(text: str, slot: Callable[[], object], tooltip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(plain_tooltip(tooltip))
    made.clicked.connect(lambda: slot())
    return made


def menu_button(text: str, menu: QMenu) -> QPushButton:
    made = QPushButton(text)
    made.setMenu(menu)
    return made


def widget_menu(parent: QWidget, content: QWidget) -> QMenu:
    """A menu that holds a widget, and stays open while that is used."""
    menu = QMenu(parent)
    holder = QWidgetAction(menu)
    holder.setDefaultWidget(content)
    menu.addAction(holder)
    return menu


def filled(menu: QMenu, *groups: Iterable[QAction | QMenu]) -> QMenu:
    for group in groups:
        if not menu.isEmpty():
            menu.addSeparator()
        menu.addActions([each.menuAction() if isinstance(each, QMenu) else each for each in group])
    return menu


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableSize() - QSize(0, TITLE_BAR_HEIGHT)
    window.resize(QSize(width, height).boundedTo(room))


def run_reporting_errors(slot: Callable[[], object]) -> None:
    """For `showEvent`: PySide can crash when an exception leaves it."""
    try:
        slot()
    except Exception as error:
        sys.excepthook(type(error), error, error.__traceback__)


def make_action(
    parent: QObject,
    text: str,
    slot: Callable[[], object],
    shortcut: QKeySequence.StandardKey | str = "",
) -> QAction:
    action = QAction(text, parent)
    action.setShortcut(QKeySequence(shortcut))
    action.triggered.connect(lambda: slot())
    return action


def context_action(
    widget: QWidget,
    text: str,
    slot: Callable[[], object],
    shortcut: QKeySequence.StandardKey | str = "",
) -> QAction:
    """Adds a command to the widget's context menu. Its shortcut needs the focus to be there."""
    action = make_action(widget, text, slot, shortcut)
    action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    widget.addAction(action)
    widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
    return action
