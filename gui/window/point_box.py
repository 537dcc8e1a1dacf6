"""A spin box for one of the data's points, which dated data show and take as a date."""

from contextlib import suppress
from datetime import datetime

import numpy as np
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
        if self._calendar and self._record:
            with suppress(ValueError):
                time = self._calendar.time(datetime.fromisoformat(text))
                return 1 + int(np.abs(point_times(self._record) - time).argmin())
        return None
