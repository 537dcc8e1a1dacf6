"""The three docks: where they start, which a page has room for, and remembering them."""

from collections.abc import Collection

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from gui.widgets import Text

Area = Qt.DockWidgetArea
SETTING = "window/docks"
_AREAS = {
    "Data": Area.LeftDockWidgetArea,
    "Models": Area.RightDockWidgetArea,
    "Ranking": Area.BottomDockWidgetArea,
}
ALL = tuple(_AREAS)


class Docks:
    def __init__(
        self,
        window: QMainWindow,
        data: QWidget,
        models: QWidget,
        ranking: QWidget,
        ranking_bar: QWidget,
    ) -> None:
        self._window = window
        self.by_name: dict[str, QDockWidget] = {}
        self._folded: set[str] = set()
        """Hidden for the present page, and not by the user."""
        self._allowed: Collection[str] = ALL
        for name, widget in zip(ALL, (data, models, ranking), strict=True):
            dock = self.by_name[name] = QDockWidget(name, window)
            dock.setObjectName(name)
            dock.setWidget(widget)
            dock.setTitleBarWidget(ranking_bar if widget is ranking else _title_bar(name))
            dock.setFeatures(
                dock.DockWidgetFeature.DockWidgetMovable | dock.DockWidgetFeature.DockWidgetClosable
            )
        window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.reset()
        stored = QSettings().value(SETTING)
        if isinstance(stored, QByteArray):
            window.restoreState(stored)

    def reset(self) -> None:
        window, allowed = self._window, self._allowed
        self.allow(ALL)
        for name, dock in self.by_name.items():
            window.addDockWidget(_AREAS[name], dock)
            dock.show()
        data, models, ranking = self.by_name.values()
        letter = window.fontMetrics().horizontalAdvance("x")
        widths = [max(int(0.22 * window.width()), 41 * letter), 48 * letter]
        window.resizeDocks([data, models], widths, Qt.Orientation.Horizontal)
        line = window.fontMetrics().height()
        height = max(window.height() // 2 - 12 * line, 11 * line)
        window.resizeDocks([ranking], [height], Qt.Orientation.Vertical)
        self.allow(allowed)

    def allow(self, names: Collection[str]) -> None:
        self._allowed = names
        # Hide before showing, or the window would grow to hold both.
        for name, dock in sorted(self.by_name.items(), key=lambda each: each[0] in names):
            dock.toggleViewAction().setEnabled(name in names)
            if name in names and name in self._folded:
                self._folded.remove(name)
                dock.show()
            elif name not in names and not dock.isHidden():
                self._folded.add(name)
                dock.hide()

    def remember(self) -> None:
        self.allow(ALL)
        QSettings().setValue(SETTING, self._window.saveState())


def _title_bar(name: str) -> QWidget:
    title = Text(name, "heading")
    title.setWordWrap(False)
    title.setContentsMargins(6, 5, 6, 5)
    return title
