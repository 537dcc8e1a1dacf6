"""The three panels: where they start, collapsing them to a rail, and remembering both."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar, QToolBar, QToolButton, QWidget

from gui.layouts import STRETCH, row
from gui.widgets import Text

SETTING = "window/panels"
RANKING_LINES = 23
"""The ranking's first height: its title, four lines of words, and a table of ten rows."""
_Dock, _Bar, _Shape = Qt.DockWidgetArea, Qt.ToolBarArea, QTabBar.Shape
_SIDES = {
    # Not on the left, where it would push the tabs from under the pointer.
    "Data": (_Dock.RightDockWidgetArea, _Bar.RightToolBarArea, _Shape.RoundedEast),
    "Models": (_Dock.RightDockWidgetArea, _Bar.RightToolBarArea, _Shape.RoundedEast),
    "Ranking": (_Dock.BottomDockWidgetArea, _Bar.BottomToolBarArea, _Shape.RoundedSouth),
}
ALL = tuple(_SIDES)
_COLLAPSED_AT_FIRST = ("Data",)


class Docks:
    def __init__(
        self, window: QMainWindow, panels: Mapping[str, QWidget], bars: Mapping[str, QWidget]
    ) -> None:
        """`bars` holds what goes beside a panel's title."""
        self._window = window
        self.by_name: dict[str, QDockWidget] = {}
        self.rails: dict[str, QToolBar] = {}
        self.hide_buttons: dict[str, QToolButton] = {}
        self.actions: dict[str, QAction] = {}
        self._allowed: Collection[str] = ()
        self._pinned: Collection[str] = ()
        for name, panel in panels.items():
            dock = self.by_name[name] = QDockWidget(name, window)
            dock.setObjectName(name)
            dock.setWidget(panel)
            dock.setTitleBarWidget(self._title_bar(name, bars.get(name)))
            dock.setFeatures(dock.DockWidgetFeature.DockWidgetMovable)
            self._add_rail(name)
            self.actions[name] = toggle = QAction(f"&{name} panel", window, checkable=True)
            toggle.triggered.connect(lambda shown, name=name: self.set_collapsed(name, not shown))
        # Qt's own menu would hide panels and rails behind this class's back.
        window.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self._place()
        stored = QSettings().value(f"{SETTING}/layout")
        if isinstance(stored, QByteArray):
            window.restoreState(stored)
        self._show()

    def is_collapsed(self, name: str) -> bool:
        return bool(QSettings().value(f"{SETTING}/{name}", name in _COLLAPSED_AT_FIRST, bool))

    def set_collapsed(self, name: str, collapsed: bool) -> None:
        QSettings().setValue(f"{SETTING}/{name}", collapsed)
        self._show()

    def allow(self, names: Collection[str], pinned: Collection[str] = ()) -> None:
        """The panels that go with a page. Pinned ones cannot be collapsed there."""
        if (names, pinned) != (self._allowed, self._pinned):
            self._allowed, self._pinned = names, pinned
            self._show()

    def reset(self) -> None:
        QSettings().remove(SETTING)
        self._place()
        self._show()

    def remember(self) -> None:
        QSettings().setValue(f"{SETTING}/layout", self._window.saveState())

    def _place(self) -> None:
        window = self._window
        for name, dock in self.by_name.items():
            window.addDockWidget(_SIDES[name][0], dock)
            dock.show()
        data, models, ranking = self.by_name.values()
        window.splitDockWidget(data, models, Qt.Orientation.Horizontal)
        letter, line = window.fontMetrics().horizontalAdvance("x"), window.fontMetrics().height()
        self._beside: list[QDockWidget] = []
        self._widths = {data: 47 * letter, models: 48 * letter}
        window.resizeDocks([data, models], list(self._widths.values()), Qt.Orientation.Horizontal)
        window.resizeDocks([ranking], [RANKING_LINES * line], Qt.Orientation.Vertical)

    def _show(self) -> None:
        expanded = [n for n in self._allowed if n in self._pinned or not self.is_collapsed(n)]
        self._widths |= {dock: dock.width() for dock in self._beside if dock.isVisible()}
        # Hide before showing, or the window would grow to hold both.
        for name in sorted(ALL, key=expanded.__contains__):
            self.by_name[name].setVisible(name in expanded)
            self.rails[name].setVisible(name in self._allowed and name not in expanded)
            self.hide_buttons[name].setVisible(name not in self._pinned)
            self.actions[name].setEnabled(name in self._allowed and name not in self._pinned)
            self.actions[name].setChecked(name in expanded)
        # They share one side, where Qt would give a lone panel the width of both.
        self._beside = [dock for dock in self._widths if not dock.isHidden()]
        widths = [self._widths[dock] for dock in self._beside]
        self._window.resizeDocks(self._beside, widths, Qt.Orientation.Horizontal)

    def _title_bar(self, name: str, beside: QWidget | None) -> QWidget:
        bar, title = QWidget(), Text(name, "heading")
        title.setWordWrap(False)
        hide = self.hide_buttons[name] = QToolButton(autoRaise=True)
        hide.setText("Hide")
        hide.setAccessibleName(f"Hide the {name} panel")
        hide.clicked.connect(lambda: self.set_collapsed(name, True))
        row(title, beside or STRETCH, hide, on=bar, grow=beside, spacing=8, margins=(6, 0, 4, 1))
        return bar

    def _add_rail(self, name: str) -> None:
        rail = self.rails[name] = QToolBar(movable=False)
        rail.setObjectName(f"{name} rail")
        # A tab bar draws upright text by itself.
        label = QTabBar(shape=_SIDES[name][2], drawBase=False)
        label.addTab(f"Show {name.lower()}")
        thickness = label.fontMetrics().height() + 8
        (label.setFixedHeight if name == "Ranking" else label.setFixedWidth)(thickness)
        label.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        label.tabBarClicked.connect(lambda: self.set_collapsed(name, False))
        rail.addWidget(label)
        self._window.addToolBar(_SIDES[name][1], rail)
