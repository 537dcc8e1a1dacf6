"""A spin box for one of the data's points, which dated data show and take as a date."""

from contextlib import suppress
from datetime import datetime

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import QSpinBox

from analysis.data.record import MAX_POINTS, FailureRecord
from analysis.presentation.dates import Calendar, point_times

_ARROWS_WIDTH = 30


class PointBox(QSpinBox):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._record: FailureRecord | None = None
        self._calendar: Calendar | None = None
        self.setAccessibleName(name)
        self.setKeyboardTracking(False)
        self.setAccelerated(True)
        self.setCorrectionMode(QSpinBox.CorrectionMode.CorrectToNearestValue)

    def count_in(self, record: FailureRecord) -> None:
        if record is self._record:
            return
        self._record, self._calendar = record, Calendar.of(record) if record.points else None
        widest = self._calendar.text(0) if self._calendar else str(MAX_POINTS)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance(widest) + _ARROWS_WIDTH)
        self.lineEdit().setText(self.textFromValue(self.value()))

    def textFromValue(self, point: int) -> str:
        if self._calendar and self._record and 1 <= point <= self._record.points:
            return self._calendar.text(point_times(self._record)[point - 1])
        return str(point)

    def valueFromText(self, text: str) -> int:
        point = self._point(text)
        return self.value() if point is None else min(max(point, self.minimum()), self.maximum())

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        known = self._point(text) is not None
        state = QValidator.State.Acceptable if known else QValidator.State.Intermediate
        return state, text, position

    def _point(self, text: str) -> int | None:
        """A point's number, or a date, which means the point nearest to it."""
        text = text.strip()
        if text == self.textFromValue(self.value()):
            # Several points may share a date.
            return self.value()
        if text.isdecimal() and len(text) <= len(str(MAX_POINTS)):
            return int(text)
        if self._calendar and self._record and (moment := self._date(text)):
            return 1 + int(np.abs(point_times(self._record) - self._calendar.time(moment)).argmin())
        return None

    def _date(self, text: str) -> datetime | None:
        if self._calendar and not text.strip().isdecimal():
            with suppress(ValueError):
                return datetime.fromisoformat(text.strip()).replace(
                    tzinfo=self._calendar.start.tzinfo
                )
        return None


class StartBox(PointBox):
    """The range's first point. A date typed here starts the clock at that very date."""

    date_typed = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._start: datetime | None = None
        self._typed = ""
        self.lineEdit().textEdited.connect(self._note_typing)
        self.editingFinished.connect(self._pass_on_date)

    def show_start(self, start: datetime | None) -> None:
        if start != self._start:
            self._start = start
            self.lineEdit().setText(self.textFromValue(self.value()))

    def textFromValue(self, point: int) -> str:
        if self._calendar and self._start:
            return self._start.isoformat(" ", "minutes")[: len(self._calendar.text(0))]
        return super().textFromValue(point)

    def valueFromText(self, text: str) -> int:
        return self.value() if self._date(text) else super().valueFromText(text)

    def _note_typing(self, text: str) -> None:
        self._typed = text

    def _pass_on_date(self) -> None:
        typed, self._typed = self._date(self._typed), ""
        if typed:
            self.date_typed.emit(typed)
