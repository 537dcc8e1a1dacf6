"""The centre of the window: the tabs, over the sliders."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QTabWidget, QWidget

from analysis.presentation.blocks import Section
from analysis.project.project import Project
from gui.layouts import NO_MARGINS, STRETCH, column, row
from gui.state import AppState
from gui.widgets import filled, make_action, menu_button
from gui.window.sliders import Sliders
from gui.window.tabs import MAIN_TABS, RANKING, SPECIAL_TABS, TABS, TABS_BY_ID, Tab


class Workspace(QWidget):
    """A page may have its own `open_requested`, `ready_sections` and `place` (its view's id)."""

    open_requested = Signal(object)
    """A simulated data set, as a Project."""
    tab_entered = Signal()

    def __init__(self, state: AppState, banner: QWidget, chooser: QWidget) -> None:
        """The banner goes over the tabs, and the chooser of data sets beside them."""
        super().__init__()
        self._state = state
        self.pages: dict[Tab, QWidget] = {}
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Views")
        # Otherwise the widest tab, even out of sight, would keep the window off a small screen.
        self.tabs.setMinimumSize(400, 17 * self.fontMetrics().height())
        for index, tab in enumerate(TABS):
            self.tabs.addTab(QWidget(), tab.title)
            self.tabs.setTabVisible(index, tab in MAIN_TABS)
        for index, tab in enumerate(MAIN_TABS):
            keys = f"Ctrl+{index + 1}"
            self.addAction(make_action(self, tab.title, partial(self.show_tab, tab), keys))
            self.tabs.setTabToolTip(index, keys)
        self.special_menu = filled(
            QMenu("&Analyses", self),
            [make_action(self, tab.title, partial(self.show_tab, tab)) for tab in SPECIAL_TABS],
        )
        corner = QWidget()
        more = menu_button("More analyses", self.special_menu)
        row(STRETCH, chooser, more, on=corner, spacing=6, margins=(0, 2, 2, 0))
        self.tabs.setCornerWidget(corner)
        self.sliders = Sliders(state)
        parts = banner, self.tabs, self.sliders
        column(*parts, on=self, grow=self.tabs, spacing=0, margins=NO_MARGINS)
        self.tabs.currentChanged.connect(self._enter)

    @property
    def current(self) -> Tab:
        return TABS[self.tabs.currentIndex()]

    @property
    def place(self) -> str:
        """The tab and its view, such as "diagnostics/u-plot"."""
        view = getattr(self.pages.get(self.current), "place", "")
        return f"{self.current.id}/{view}" if view else self.current.id

    def go_to(self, place: str) -> None:
        """An unknown tab stands for the ranking, and an unknown view for the tab's first."""
        tab, _, view = place.partition("/")
        page = self.show_tab(TABS_BY_ID.get(tab, RANKING))
        if hasattr(page, "place"):
            page.place = view

    def start(self, project: Project) -> None:
        """Where the project was left, beside the first special analysis that suits it."""
        self.go_to(project.place)
        if self.current in MAIN_TABS:
            self._offer_special(next((tab for tab in SPECIAL_TABS if tab.suits(project)), None))

    def show_tab(self, tab: Tab) -> QWidget:
        self.tabs.setTabVisible(TABS.index(tab), True)
        if tab is self.current:
            self._enter()
        self.tabs.setCurrentIndex(TABS.index(tab))
        if tab in SPECIAL_TABS:
            self._offer_special(tab)
        return self.pages[tab]

    def ready_sections(self) -> dict[str, Section | None]:
        """What the pages have already worked out, for the report."""
        offers = (p.ready_sections() for p in self.pages.values() if hasattr(p, "ready_sections"))
        return {name: section for offer in offers for name, section in offer.items()}

    def _open_here(self, project: Project) -> None:
        self.open_requested.emit(replace(project, place=self.place))

    def _offer_special(self, offered: Tab | None) -> None:
        for tab in SPECIAL_TABS:
            self.tabs.setTabVisible(TABS.index(tab), tab is offered)

    def _enter(self) -> None:
        tab = self.current
        self.sliders.setVisible(bool(tab.panels))
        if tab not in self.pages:
            page = self.pages[tab] = tab.make_page(self._state)
            if signal := getattr(page, "open_requested", None):
                signal.connect(self._open_here)
            column(page, on=self.tabs.currentWidget(), margins=NO_MARGINS)
            page.show()
        self.tab_entered.emit()
