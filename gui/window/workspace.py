"""The centre of the window: tabs by question, over the sliders."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from analysis.presentation.blocks import Section
from gui.layouts import NO_MARGINS, column
from gui.state import AppState
from gui.widgets import make_action
from gui.window.sliders import Sliders
from gui.window.tabs import FIT, TABS, Tab


class Workspace(QWidget):
    """A page may have its own `open_requested` and `ready_sections`, which are passed on."""

    open_requested = Signal(object)
    """A simulated data set, as a Project."""

    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.pages: dict[Tab, QWidget] = {}
        self._asked_for: set[Tab] = set()
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Views")
        # Otherwise the widest tab, even out of sight, would keep the window off a small screen.
        self.tabs.setMinimumWidth(400)
        for tab in TABS:
            self.tabs.addTab(QWidget(), tab.title)
        keys = {tab: f"Ctrl+{n}" for n, tab in enumerate((t for t in TABS if not t.suits), 1)}
        self.tab_actions = [
            make_action(self, tab.title, partial(self.show_tab, tab), keys.get(tab, ""))
            for tab in TABS
        ]
        self.sliders = Sliders(state)
        self._column = column(
            self.tabs, self.sliders, on=self, grow=self.tabs, spacing=0, margins=NO_MARGINS
        )
        self.tabs.currentChanged.connect(self._enter)
        state.opened.connect(self._asked_for.clear)
        state.project_changed.connect(self._offer_tabs)
        self.show_tab(FIT)

    @property
    def current(self) -> Tab:
        return TABS[self.tabs.currentIndex()]

    def put_on_top(self, widget: QWidget) -> None:
        self._column.insertWidget(0, widget)

    def show_tab(self, tab: Tab) -> QWidget:
        self._asked_for.add(tab)
        self._offer_tabs()
        self.tabs.setCurrentIndex(TABS.index(tab))
        return self.pages[tab]

    def ready_sections(self) -> dict[str, Section | None]:
        """What the pages have already worked out, for the report."""
        offers = (p.ready_sections() for p in self.pages.values() if hasattr(p, "ready_sections"))
        return {name: section for offer in offers for name, section in offer.items()}

    def _offer_tabs(self) -> None:
        project = self._state.project
        for index, tab in enumerate(TABS):
            shown = not tab.suits or tab in self._asked_for or bool(project and tab.suits(project))
            if not shown and tab is self.current:
                self.tabs.setCurrentIndex(TABS.index(FIT))
            if shown != self.tabs.isTabVisible(index):
                self.tabs.setTabVisible(index, shown)

    def _enter(self) -> None:
        tab = self.current
        self.sliders.setVisible(tab.sliders)
        if tab not in self.pages:
            page = self.pages[tab] = tab.make_page(self._state)
            if signal := getattr(page, "open_requested", None):
                signal.connect(self.open_requested)
            column(page, on=self.tabs.currentWidget(), margins=NO_MARGINS)
            page.show()
