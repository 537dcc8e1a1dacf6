"""The Release tab: the verdict, and further views that are made when first shown."""

from collections.abc import Callable

from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QToolButton, QWidget

from gui.layouts import NO_MARGINS, STRETCH, column, row
from gui.state import AppState
from gui.widgets import run_reporting_errors


def _verdict(state: AppState) -> QWidget:
    from gui.release.verdict_view import VerdictView

    return VerdictView(state)


def _history(state: AppState) -> QWidget:
    from gui.release.history_view import HistoryView

    return HistoryView(state)


def _comparison(state: AppState) -> QWidget:
    from gui.data_sets.compare_tab import CompareTab

    return CompareTab(state)


def _details(state: AppState) -> QWidget:
    from gui.forecast.tab import ForecastTab

    return ForecastTab(state)


VIEWS: dict[str, tuple[str, Callable[[AppState], QWidget]]] = {
    "verdict": ("Verdict", _verdict),
    "history": ("History", _history),
    "compare": ("Compare", _comparison),
    "details": ("Forecast details", _details),
}


class ReleaseTab(QWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state, self._place = state, "verdict"
        self.views: dict[str, QWidget] = {}
        self._stack = QStackedWidget()
        self.buttons: dict[str, QToolButton] = {}
        group = QButtonGroup(self)
        for place, (title, _) in VIEWS.items():
            made = self.buttons[place] = QToolButton(autoRaise=True)
            made.setText(title)
            made.setCheckable(True)
            made.toggled.connect(lambda on, place=place: self._show(place) if on else None)
            group.addButton(made)
        bar = row(*self.buttons.values(), STRETCH, spacing=2, margins=(8, 4, 8, 0))
        column(bar, self._stack, on=self, grow=self._stack, spacing=0, margins=NO_MARGINS)

    @property
    def place(self) -> str:
        """The id of the view in sight. An unknown one stands for the verdict."""
        return self._place

    @place.setter
    def place(self, place: str) -> None:
        self.buttons[place if place in VIEWS else "verdict"].setChecked(True)

    def showEvent(self, event: object) -> None:
        run_reporting_errors(lambda: self.buttons[self._place].setChecked(True))

    def _show(self, place: str) -> None:
        self._place = place
        if place not in self.views:
            self.views[place] = VIEWS[place][1](self._state)
            self._stack.addWidget(self.views[place])
        self._stack.setCurrentWidget(self.views[place])
