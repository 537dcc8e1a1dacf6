"""The range of points in use, and the estimation end point."""

from datetime import datetime

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QLabel, QSlider, QSpinBox, QWidget

from analysis.data.ranges import first_point_from
from analysis.evaluation.settings import FEWEST_POINTS, end_limits
from gui.layouts import row
from gui.state import AppState
from gui.widgets import complain, plain_tooltip
from gui.window.point_box import PointBox, StartBox
from gui.window.range_slider import RangeSlider

ROOM_FOR_BOTH = 92
"""In letters."""
NARROWEST = 330
RANGE_TIP = "Only these points are analysed. Leave out a start of testing that shows no growth."
END_TIP = (
    "The estimation end point. Each later point is predicted from the points before it, and the "
    "models are ranked on those predictions. You can also drag the line on the plot."
)


class Sliders(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.range = RangeSlider()
        self.first, self.last = StartBox("First point"), PointBox("Last point")
        self.end = PointBox("Estimation end point")
        self.end_slider = QSlider(Qt.Orientation.Horizontal)
        self.end_slider.setAccessibleName("Estimation end point")
        self._rows = QBoxLayout(QBoxLayout.Direction.TopToBottom, self)
        self._rows.setSpacing(3)
        self._rows.setContentsMargins(0, 3, 0, 0)
        self._add_row("Ra&nge", RANGE_TIP, self.first, self.range, self.last)
        self._add_row("End p&oint", END_TIP, self.end, self.end_slider)
        # Explicit, so that standing side by side never keeps the window from narrowing.
        self.setMinimumWidth(NARROWEST)

        self.range.moved.connect(self._set_range)
        self.first.valueChanged.connect(lambda first: self._set_range(first, self.last.value()))
        self.first.date_typed.connect(self._start_at)
        self.last.valueChanged.connect(lambda last: self._set_range(self.first.value(), last))
        self.end.valueChanged.connect(self._set_end)
        self.end_slider.valueChanged.connect(self._set_end)
        state.project_changed.connect(self._follow)
        self._follow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Side by side where there is room, which leaves the height to the plot."""
        wide = self.width() >= ROOM_FOR_BOTH * self.fontMetrics().horizontalAdvance("x")
        ways = QBoxLayout.Direction
        self._rows.setDirection(ways.LeftToRight if wide else ways.TopToBottom)

    def _add_row(self, text: str, tip: str, *controls: QWidget) -> None:
        label = QLabel(text)
        label.setBuddy(controls[0])
        for widget in (label, *controls):
            widget.setToolTip(plain_tooltip(tip))
        line = row(label, *controls, grow=controls[1], spacing=6, margins=(6, 0, 6, 0))
        self._rows.addLayout(line, stretch=1)

    def _set_range(self, first: int, last: int) -> None:
        first, last = min(first, self.first.maximum()), max(last, self.last.minimum())
        if project := self._state.project:
            self._state.update(
                first=first if first > 1 else None,
                last=last if last < self.last.maximum() else None,
                begins=project.begins if first == (project.first or 1) else None,
            )

    def _start_at(self, moment: datetime) -> None:
        project = self._state.project
        if project is None or (start := project.filtered.start) is None:
            return
        if moment < start:
            complain(self.first, f"The data start on {start:%Y-%m-%d}. Move that on the Data tab.")
        elif (first := first_point_from(project.filtered, moment)) > self.first.maximum():
            complain(self.first, f"That would leave fewer than {FEWEST_POINTS} points.")
        else:
            self._state.update(first=first if first > 1 else None, begins=moment)

    def _set_end(self, end: int) -> None:
        end = min(max(end, self.end.minimum()), self.end.maximum())
        if end != self.end_slider.value() or end != self.end.value():
            self._state.update_ranking(estimation_end=end)
        _put(self.end_slider, self.end_slider.minimum(), self.end_slider.maximum(), end)

    def _follow(self) -> None:
        project = self._state.project
        points = project.filtered.points if project else 0
        self.setEnabled(points >= FEWEST_POINTS)
        if project is None:
            return
        first, last = project.first or 1, project.last or points
        used = project.selected.points
        end = first - 1 + project.ranking.end_within(used, first)
        for box in (self.first, self.last, self.end):
            box.count_in(project.filtered)
        self.range.show_range(points, first, last)
        _put(self.first, 1, max(last - FEWEST_POINTS + 1, first), first)
        self.first.show_start(project.begins if project.begins == project.selected.start else None)
        _put(self.last, min(first + FEWEST_POINTS - 1, last), points, last)
        _put(self.end, *(end_limits(used, first) if used >= FEWEST_POINTS else (end, end)), end)
        _put(self.end_slider, 1, points, end)
        self.end_slider.setPageStep(max(points // 10, 1))


def _put(control: QSpinBox | QSlider, low: int, high: int, value: int) -> None:
    with QSignalBlocker(control):
        if (low, high) != (control.minimum(), control.maximum()):
            control.setRange(low, high)
        if value != control.value():
            control.setValue(value)
