"""The import dialog's settings that belong to no one column."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QGroupBox, QLineEdit

from analysis.data.record import SECONDS_IN
from analysis.io.options import ReadOptions
from analysis.io.values.dates import ORDER_NAMES
from gui.widgets import Choice

AS_FOUND = {"": "As in the file"}
ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}


class SettingsBox(QGroupBox):
    changed = Signal(str, object)
    """A field of ReadOptions and its new value."""

    def __init__(self) -> None:
        super().__init__("Settings")
        form = QFormLayout(self)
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
            ("decimal", "Decimal &mark", {"point": "Point (1,234.5)", "comma": "Comma (1.234,5)"}),
            ("encoding", "&Text encoding", ENCODINGS),
        ):
            choice = self.choices[name] = Choice(label.replace("&", ""), AS_FOUND | labels)
            choice.activated.connect(partial(self._choose, name))
            form.addRow(label, choice)
        self.sort = QCheckBox("S&ort the rows by time")
        self.sort.clicked.connect(lambda ticked: self.changed.emit("sort", ticked))
        form.addRow(self.sort)

    def show_options(self, options: ReadOptions, dated: bool) -> None:
        self.fields["start"].setPlaceholderText("yyyy-mm-dd")
        self.fields["end"].setPlaceholderText("yyyy-mm-dd" if dated else "time since start")
        for name, field in self.fields.items():
            if field.text().strip() != (text := getattr(options, name) or ""):
                field.setText(text)
        for name, choice in self.choices.items():
            choice.set_value(getattr(options, name) or "")
        self.sort.setChecked(options.sort)
        self.sort.setEnabled(not dated or options.sort)

    def _type(self, name: str, text: str) -> None:
        self.changed.emit(name, text.strip() or None)

    def _choose(self, name: str, _index: int) -> None:
        self.changed.emit(name, self.choices[name].value() or None)
