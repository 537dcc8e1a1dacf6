"""The range of points in use, and the estimation end point."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QSlider, QSpinBox, QWidget

from analysis.data.record import MAX_POINTS
from analysis.evaluation.settings import FEWEST_POINTS, end_limits
from analysis.wording import counted
from gui.state import AppState
from gui.widgets import plain_tooltip
from gui.window.range_slider import RangeSlider

RANGE_TIP = "Only these points are analysed. Leave out a start of testing that shows no growth."
END_TIP = (
    "Each point after this one is predicted from the points before it, and the models are "
    "ranked on those predictions. You can also drag the line on the plot."
)


class Sliders(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.range = RangeSlider()
        self.first, self.last = self._spin_box("First point"), self._spin_box("Last point")
        self.end = self._spin_box("Estimation end point")
        self.end_slider = QSlider(Qt.Orientation.Horizontal)
        self.end_slider.setAccessibleName("Estimation end point")
        self.predicted = QLabel()
        self.predicted.setProperty("tone", "note")
        # A label of fixed size can change its text without the window being laid out again.
        self.predicted.setFixedSize(self.fontMetrics().size(0, "00,000 points after "))
        range_label, end_label = QLabel("Ra&nge"), QLabel("Estimation end p&oint")
        range_label.setBuddy(self.first)
        end_label.setBuddy(self.end)
        widget: QWidget
        for widget in (range_label, self.range, self.first, self.last):
            widget.setToolTip(plain_tooltip(RANGE_TIP))
        for widget in (end_label, self.end_slider, self.end):
            widget.setToolTip(plain_tooltip(END_TIP))

        grid = QGridLayout(self)
        grid.setVerticalSpacing(3)
        grid.setHorizontalSpacing(8)
        grid.setContentsMargins(6, 4, 6, 0)
        for column, widget in enumerate((range_label, self.first, self.range, self.last)):
            grid.addWidget(
                widget,
                0,
                column,
                Qt.AlignmentFlag.AlignLeft if column == 3 else Qt.AlignmentFlag(0),
            )
        for column, widget in enumerate((end_label, self.end, self.end_slider, self.predicted)):
            grid.addWidget(widget, 1, column)
        grid.setColumnStretch(2, 1)

        self.range.moved.connect(self._set_range)
        self.first.valueChanged.connect(lambda first: self._set_range(first, self.last.value()))
        self.last.valueChanged.connect(lambda last: self._set_range(self.first.value(), last))
        self.end.valueChanged.connect(self._set_end)
        self.end_slider.valueChanged.connect(self._set_end)
        state.project_changed.connect(self._follow)
        self._follow()

    def _spin_box(self, name: str) -> QSpinBox:
        box = QSpinBox()
        box.setAccessibleName(name)
        box.setKeyboardTracking(False)
        box.setAccelerated(True)
        box.setCorrectionMode(QSpinBox.CorrectionMode.CorrectToNearestValue)
        box.setFixedWidth(self.fontMetrics().horizontalAdvance(str(MAX_POINTS)) + 30)
        return box

    def _set_range(self, first: int, last: int) -> None:
        first, last = min(first, self.first.maximum()), max(last, self.last.minimum())
        self._state.update(
            first=first if first > 1 else None, last=last if last < self.last.maximum() else None
        )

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
        self.range.show_range(points, first, last)
        _put(self.first, 1, max(last - FEWEST_POINTS + 1, first), first)
        _put(self.last, min(first + FEWEST_POINTS - 1, last), points, last)
        _put(self.end, *(end_limits(used, first) if used >= FEWEST_POINTS else (end, end)), end)
        # On the same scale as the range above it.
        _put(self.end_slider, 1, points, end)
        self.end_slider.setPageStep(max(points // 10, 1))
        self.predicted.setText(f"{counted(last - end, 'point')} after")


def _put(control: QSpinBox | QSlider, low: int, high: int, value: int) -> None:
    with QSignalBlocker(control):
        if (low, high) != (control.minimum(), control.maximum()):
            control.setRange(low, high)
        if value != control.value():
            control.setValue(value)
