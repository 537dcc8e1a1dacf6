"""The import dialog's controls for where the table is and how it is laid out."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from analysis.io.formats.code_pages import CODE_PAGES
from analysis.io.formats.separators import SEPARATORS as MARK_OF
from analysis.io.options import NO_HEADINGS
from analysis.io.reading import Attempt
from analysis.io.table import Grid, cell_text, filled, is_value
from gui.widgets import Choice

AUTOMATIC = {"": "Automatic"}
DIRECTIONS = {
    "down": "Down the rows",
    "across": "Across the columns",
    "wrapped": "One series, left to right",
    "wrapped-down": "One series, down each column",
}
SEPARATORS = {name: name.capitalize() for name in ("comma", "semicolon", "tab", "bar", "space")}
UNICODE = {"utf-8": "Unicode (UTF-8)", "utf-16": "Unicode (UTF-16)"}
ROWS_OFFERED = 40
LONGEST_LABEL = 45


class TableShape(QWidget):
    changed = Signal(str, object)
    """A field of ReadOptions and its new value."""

    def __init__(self, is_workbook: bool) -> None:
        super().__init__()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self.choices: dict[str, Choice] = {}
        self._labels: dict[str, QLabel] = {}
        for name, text, labels in (
            ("sheet", "&Sheet" if is_workbook else "Ta&ble", {}),
            ("heading_row", "&Headings", {}),
            ("direction", "Di&rection", DIRECTIONS),
            ("separator", "Se&parator", SEPARATORS | {"none": "None"}),
            ("encoding", "En&coding", UNICODE | CODE_PAGES),
        ):
            choice = self.choices[name] = Choice(text.replace("&", ""), AUTOMATIC | labels)
            choice.allow_narrow(7)
            choice.activated.connect(partial(self._choose, name))
            label = self._labels[name] = QLabel(text)
            label.setBuddy(choice)
            layout.addWidget(label)
            layout.addWidget(choice, 1)
            choice.setMaximumWidth(14 * self.fontMetrics().height())
        layout.addStretch()
        for name in ("separator", "encoding") if is_workbook else ():
            self._set_visible(name, False)

    def show_attempt(self, result: Attempt) -> None:
        options, sheet = result.options, result.part or result.options.sheet or ""
        parts = {name: name for name in result.parts}
        self.choices["sheet"].set_labels(parts if sheet else {"": "Choose…"} | parts)
        self._set_visible("sheet", len(parts) > 1)
        rows = AUTOMATIC | {NO_HEADINGS: "None"} | _rows_of(result.grid)
        if options.heading_row:
            rows.setdefault(options.heading_row, options.heading_row)
        self.choices["heading_row"].set_labels(rows)
        for name, guess in _guesses(result).items():
            is_guessed = guess and not getattr(options, name)
            self.choices[name].setItemText(0, f"Automatic: {guess}" if is_guessed else "Automatic")
        for name, choice in self.choices.items():
            choice.set_value(sheet if name == "sheet" else getattr(options, name) or "")
            choice.view().setMinimumWidth(choice.view().sizeHintForColumn(0) + 30)

    def _set_visible(self, name: str, visible: bool) -> None:
        self.choices[name].setVisible(visible)
        self._labels[name].setVisible(visible)

    def _choose(self, name: str, _index: int) -> None:
        self.changed.emit(name, self.choices[name].value() or None)


def _guesses(result: Attempt) -> dict[str, str]:
    grid, understood = result.grid, result.interpretation
    marks = {mark: name for name, mark in MARK_OF.items()}
    return {
        "direction": understood.table.direction if understood else "",
        "separator": marks.get(grid.separator or "", "") if grid else "",
        "encoding": grid.encoding if grid else "",
    }


def _rows_of(grid: Grid | None) -> dict[str, str]:
    """A row is named by a text of its own if it has one, which survives the adding of rows."""
    labels: dict[str, str] = {}
    earlier: set[str] = set()
    for number, row in zip(grid.numbers, grid.rows[:ROWS_OFFERED], strict=False) if grid else ():
        texts = [str(cell) for cell in filled(row) if not is_value(cell)]
        name = next((text for text in texts if text.casefold() not in earlier), str(number))
        earlier.update(text.casefold() for text in texts)
        shown = " ".join(", ".join(map(cell_text, filled(row)[:12])).split())
        labels[name] = f"{number}: {shown[:LONGEST_LABEL]}"
    return labels
