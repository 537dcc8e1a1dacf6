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
        for name, label in (("start", "Testing &began"), ("end", "As o&f")):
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
        self.sort = self._switch("sort", "S&ort the rows by time")
        self.skip_hidden = self._switch("skip_hidden", "Leave out h&idden rows")
        self.skip_rejected = self._switch("skip_rejected", "Leave out duplicates and re&jected")

    def show_options(
        self, options: ReadOptions, dated: bool, has_hidden: bool, has_rejected: bool
    ) -> None:
        self.fields["start"].setPlaceholderText("yyyy-mm-dd")
        self.fields["end"].setPlaceholderText("yyyy-mm-dd" if dated else "time since start")
        for name, field in self.fields.items():
            if field.text().strip() != (text := getattr(options, name) or ""):
                field.setText(text)
        for name, choice in self.choices.items():
            choice.set_value(getattr(options, name) or "")
        for box, is_on, applies in (
            (self.sort, options.sort, not dated),
            (self.skip_hidden, options.skip_hidden, has_hidden),
            (self.skip_rejected, options.skip_rejected, has_rejected),
        ):
            box.setChecked(is_on)
            self._form.setRowVisible(box, applies or is_on)
        self._form.setRowVisible(self.choices["language"], dated or bool(options.language))

    def _switch(self, name: str, label: str) -> QCheckBox:
        box = QCheckBox(label)
        box.clicked.connect(lambda ticked: self.changed.emit(name, ticked))
        self._form.addRow(box)
        return box

    def _type(self, name: str, text: str) -> None:
        self.changed.emit(name, text.strip() or None)

    def _choose(self, name: str, _index: int) -> None:
        self.changed.emit(name, self.choices[name].value() or None)
