"""The import dialog's settings that belong to no one column."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGroupBox, QLineEdit

from analysis.data.record import SECONDS_IN
from analysis.io.inference.blank_cells import ANSWERS
from analysis.io.options import ReadOptions
from analysis.io.values.date_columns import ORDER_NAMES
from analysis.io.values.date_words import LANGUAGE_NAMES
from gui.importing.table_shape import AUTOMATIC
from gui.widgets import Choice

LANGUAGES = dict(sorted(LANGUAGE_NAMES.items(), key=lambda item: item[1]))


class SettingsBox(QGroupBox):
    changed = Signal(str, object)
    """A field of ReadOptions and its new value."""

    def __init__(self) -> None:
        super().__init__("Settings")
        form = self._form = QFormLayout(self)
        self.fields: dict[str, QLineEdit] = {}
        for name, label in (("start", "Observation &began"), ("end", "Observation &ended")):
            field = self.fields[name] = QLineEdit()
            field.setAccessibleName(label.replace("&", ""))
            field.textEdited.connect(partial(self._type, name))
            form.addRow(label, field)
        self.choices: dict[str, Choice] = {}
        for name, label, labels in (
            ("unit", "Time &unit", {unit: unit for unit in SECONDS_IN}),
            ("date_order", "&Dates", ORDER_NAMES),
            ("language", "Mo&nths in", LANGUAGES),
            ("decimal", "Decimal &mark", {"point": "Point (1,234.5)", "comma": "Comma (1.234,5)"}),
            ("blanks", "Empty ce&lls", ANSWERS),
        ):
            choice = self.choices[name] = Choice(label.replace("&", ""), AUTOMATIC | labels)
            choice.allow_narrow()
            choice.activated.connect(partial(self._choose, name))
            form.addRow(label, choice)
        self.sort = QCheckBox("S&ort the rows by time")
        self.sort.clicked.connect(lambda ticked: self.changed.emit("sort", ticked))
        form.addRow(self.sort)
        self.skip_hidden = QCheckBox("Leave out h&idden rows")
        self.skip_hidden.clicked.connect(lambda ticked: self.changed.emit("skip_hidden", ticked))
        form.addRow(self.skip_hidden)

    def show_options(self, options: ReadOptions, dated: bool, has_hidden: bool) -> None:
        self.fields["start"].setPlaceholderText("yyyy-mm-dd")
        self.fields["end"].setPlaceholderText("yyyy-mm-dd" if dated else "time since start")
        for name, field in self.fields.items():
            if field.text().strip() != (text := getattr(options, name) or ""):
                field.setText(text)
        for name, choice in self.choices.items():
            choice.set_value(getattr(options, name) or "")
        self.sort.setChecked(options.sort)
        self.skip_hidden.setChecked(options.skip_hidden)
        self._form.setRowVisible(self.sort, not dated or options.sort)
        self._form.setRowVisible(self.skip_hidden, has_hidden or options.skip_hidden)
        self._form.setRowVisible(self.choices["language"], dated or bool(options.language))

    def _type(self, name: str, text: str) -> None:
        self.changed.emit(name, text.strip() or None)

    def _choose(self, name: str, _index: int) -> None:
        self.changed.emit(name, self.choices[name].value() or None)
