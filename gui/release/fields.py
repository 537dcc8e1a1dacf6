"""The fields of the verdict's page."""

from collections.abc import Iterable
from datetime import date

from PySide6.QtCore import QDate, QLocale, QSize, Signal
from PySide6.QtWidgets import QCalendarWidget, QDoubleSpinBox, QLineEdit

from analysis.release.settings import PACES
from analysis.wording import listed
from gui.fields import Checklist, PopupButton

_MOST_LETTERS = 24


class TypedField(QLineEdit):
    """Text that is kept as typed. It shows the value last set until the owner sets another."""

    entered = Signal(str)

    def __init__(self, name: str, letters: int, placeholder: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self.setFixedWidth(letters * self.fontMetrics().horizontalAdvance("0") + 14)
        self.value = ""
        self.editingFinished.connect(self._commit)

    def set_value(self, text: str) -> None:
        """A result that arrives meanwhile does not disturb what is being typed."""
        if text != self.value:
            self.value = text
            self.setText(text)

    def _commit(self) -> None:
        typed = self.text().strip()
        self.setText(self.value)
        if typed != self.value:
            self.entered.emit(typed)


class PaceField(QDoubleSpinBox):
    def __init__(self, name: str) -> None:
        super().__init__(minimum=PACES[0], maximum=PACES[1], singleStep=0.1, value=1.0)
        self.setAccessibleName(name)
        self.setSuffix("\N{MULTIPLICATION SIGN}")
        self.setLocale(QLocale.c())
        self.setKeyboardTracking(False)

    def set_value(self, pace: float) -> None:
        if pace != self.value():
            self.blockSignals(True)
            self.setValue(pace)
            self.blockSignals(False)

    def textFromValue(self, value: float) -> str:
        return f"{value:g}"


class DayButton(PopupButton):
    picked = Signal(str)

    def __init__(self) -> None:
        self.calendar = QCalendarWidget()
        super().__init__("Choose the planned day from a calendar", self.calendar)
        self.setToolTip("Choose from a calendar")
        self.setFixedWidth(self.fontMetrics().height() + 10)
        self.calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.calendar.setStyleSheet("#qt_calendar_navigationbar { background: palette(window); }")
        self.calendar.setMinimumSize(self.calendar.sizeHint() + QSize(16, 24))
        self.calendar.clicked.connect(self._pick)
        self.calendar.activated.connect(self._pick)

    def set_days(self, earliest: date, planned: date) -> None:
        self.calendar.setMinimumDate(QDate(earliest.year, earliest.month, earliest.day))
        self.calendar.setSelectedDate(QDate(planned.year, planned.month, planned.day))

    def _pick(self, day: QDate) -> None:
        self.menu().close()
        self.picked.emit(str(day.toPython()))


class SeverityButton(Checklist):
    def __init__(self) -> None:
        super().__init__("Severities that count", {})

    def set_severities(self, known: Iterable[str], chosen: Iterable[str]) -> None:
        """A chosen one that the data lack is listed too, so that it can be unticked."""
        names = {name.casefold(): name for name in known}
        ticked = [names.setdefault(name.casefold(), name) for name in chosen]
        self.set_labels({name: name for name in names.values()})
        self.set_ticked(ticked)
        text = listed(ticked) or "any severity"
        if len(text) > _MOST_LETTERS and len(ticked) > 1:
            text = f"{len(ticked)} severities"
        self.setText(text[:_MOST_LETTERS].replace("&", "&&"))
