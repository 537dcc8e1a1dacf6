"""The fields of each filter that has settings."""

from itertools import compress
from typing import ClassVar, get_args

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QSpinBox,
    QWidget,
)

from analysis.data import filters
from analysis.data.conversion import suggested_intervals
from analysis.data.record import MAX_POINTS, SECONDS_IN, FailureRecord
from analysis.data.severity import severity_totals
from analysis.errors import InputError
from analysis.presentation.numbers import format_number, with_unit
from analysis.project.codec import LARGEST_WHOLE_NUMBER
from gui.editing.table_edits import cell_text, typed_number


class FilterForm(QWidget):
    """Made from the record that the filter will receive, and the filter to change, if any."""

    changed = Signal()
    title: ClassVar[str]
    explanation: ClassVar[str]

    def __init__(self, record: FailureRecord, step: filters.Filter | None) -> None:
        super().__init__()
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)

    def value(self) -> filters.Filter:
        raise NotImplementedError

    def _line(self, number: float | None, name: str) -> QLineEdit:
        line = QLineEdit(cell_text(number))
        line.setAccessibleName(name)
        line.textChanged.connect(self.changed)
        return line

    def _spin(self, number: int, low: int, high: int, name: str) -> QSpinBox:
        spin = QSpinBox(minimum=low, maximum=high)
        spin.setAccessibleName(name)
        spin.setValue(number)
        spin.valueChanged.connect(self.changed)
        return spin

    def _option(self, text: str, chosen: bool, field: QWidget | None = None) -> QRadioButton:
        button = QRadioButton(text, self)
        button.setChecked(chosen)
        button.toggled.connect(self.changed)
        if field is None:
            self.rows.addRow(button)
        else:
            field.setEnabled(chosen)
            button.toggled.connect(field.setEnabled)
            self.rows.addRow(button, field)
        return button


class TransformForm(FilterForm):
    title = "Apply a formula"
    explanation = "Replaces each value x. The models then describe the new values, not clock time."

    def __init__(self, record: FailureRecord, step: filters.Filter | None) -> None:
        super().__init__(record, step)
        given = step if isinstance(step, filters.Transform) else filters.Transform()
        self.formula = QComboBox()
        self.formula.addItems(get_args(filters.Formula))
        self.formula.setCurrentText(given.formula)
        self.target = QComboBox()
        if record.kind == "counts":
            self.target.addItems(["each interval's failures", "each interval's length"])
            self.target.setCurrentIndex(int(given.on_lengths))
        else:
            self.target.addItem("each time between failures")
        self.a, self.b = self._line(given.a, "a"), self._line(given.b, "b")
        for label, box in (("&Formula", self.formula), ("&x is", self.target)):
            box.currentIndexChanged.connect(self.changed)
            self.rows.addRow(label, box)
        self.rows.addRow("&a", self.a)
        self.rows.addRow("&b", self.b)

    def value(self) -> filters.Filter:
        formula = get_args(filters.Formula)[self.formula.currentIndex()]
        a, b = typed_number(self.a.text(), "a"), typed_number(self.b.text(), "b")
        return filters.Transform(formula, a, b, self.target.currentIndex() == 1)


class UnitForm(FilterForm):
    title = "Convert the time unit"
    explanation = (
        "Clock units convert by themselves. For any other, such as 8 hours to a working day, "
        "divide by the number of present units in one new unit."
    )

    def __init__(self, record: FailureRecord, step: filters.Filter | None) -> None:
        super().__init__(record, step)
        usual = filters.ChangeUnit("weeks" if record.unit == "days" else "days")
        given = step if isinstance(step, filters.ChangeUnit) else usual
        self.unit = QComboBox(editable=True)
        self.unit.addItems(list(SECONDS_IN))
        self.unit.setCurrentText(given.unit)
        self.unit.currentTextChanged.connect(self.changed)
        self.factor = self._line(given.factor, "Present units in one new unit")
        self.factor.setPlaceholderText("by the clock" if record.unit in SECONDS_IN else "")
        self.rows.addRow("New &unit", self.unit)
        self.rows.addRow("&Divide by", self.factor)

    def value(self) -> filters.Filter:
        unit, factor = self.unit.currentText().strip(), self.factor.text().strip()
        if not unit:
            raise InputError("Choose or type the new unit.")
        return filters.ChangeUnit(unit, typed_number(factor, "The factor") if factor else None)


class SeverityForm(FilterForm):
    title = "Keep some severities"
    explanation = "The other failures are dropped. Their test time stays in the data."

    def __init__(self, record: FailureRecord, step: filters.Filter | None) -> None:
        super().__init__(record, step)
        totals = severity_totals(record)
        kept = step.severities if isinstance(step, filters.KeepSeverities) else totals
        self._names = list(totals)
        self.severities = QListWidget()
        self.severities.setAccessibleName("Severities to keep")
        for name, total in totals.items():
            item = QListWidgetItem(f"{name}  ({format_number(total)} found)", self.severities)
            item.setCheckState(Qt.CheckState.Checked if name in kept else Qt.CheckState.Unchecked)
        self.severities.itemChanged.connect(self.changed)
        self.rows.addRow(self.severities)

    def value(self) -> filters.Filter:
        states = (self.severities.item(row).checkState() for row in range(len(self._names)))
        ticked = (state == Qt.CheckState.Checked for state in states)
        return filters.KeepSeverities(tuple(compress(self._names, ticked)))


class CountsForm(FilterForm):
    title = "Group into counts"
    explanation = (
        "Counts the failures in each interval. The autoregressive and Schneidewind models need "
        "equal intervals; with a length, the last interval may be shorter."
    )

    def __init__(self, record: FailureRecord, step: filters.Filter | None) -> None:
        super().__init__(record, step)
        given = step if isinstance(step, filters.ToCounts) else filters.ToCounts()
        count = given.intervals or suggested_intervals(record)
        length = given.length or float(f"{record.duration / count:.2g}")
        self.intervals = self._spin(count, 1, MAX_POINTS, "Number of equal intervals")
        self.length = self._line(length, "Interval length")
        self._option("&Number of equal intervals", given.length is None, self.intervals)
        label = with_unit("Interval &length", record.unit and record.unit.replace("&", "&&"))
        self.by_length = self._option(label, given.length is not None, self.length)

    def value(self) -> filters.Filter:
        if self.by_length.isChecked():
            return filters.ToCounts(length=typed_number(self.length.text(), "The length"))
        return filters.ToCounts(intervals=self.intervals.value())


class TimesForm(FilterForm):
    title = "Spread into times"
    explanation = (
        "Gives each failure a time within its interval, so that models of times can be used. "
        "Those times are made up; empty intervals stay in the time."
    )

    def __init__(self, record: FailureRecord, step: filters.Filter | None) -> None:
        super().__init__(record, step)
        seed = step.seed if isinstance(step, filters.ToTimes) else None
        self.seed = self._spin(1 if seed is None else seed, 0, LARGEST_WHOLE_NUMBER, "Seed")
        self._option("&Evenly", seed is None)
        self.at_random = self._option("At &random, with seed", seed is not None, self.seed)

    def value(self) -> filters.Filter:
        return filters.ToTimes(self.seed.value() if self.at_random.isChecked() else None)


FORMS: dict[type[filters.Filter], type[FilterForm]] = {
    filters.Transform: TransformForm,
    filters.ChangeUnit: UnitForm,
    filters.KeepSeverities: SeverityForm,
    filters.ToCounts: CountsForm,
    filters.ToTimes: TimesForm,
}
