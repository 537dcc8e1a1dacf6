"""The main window, which joins the panels and the controllers to one state."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget

from analysis.data.record import Kind
from analysis.project.project import Project
from analysis.simulation.settings import PathSettings, SimulationSettings
from gui.data_sets.controller import DataSets
from gui.editing.new_data import empty_project
from gui.help.controller import Help
from gui.importing.controller import Importer
from gui.project_files.controller import ProjectFiles
from gui.reporting.controller import Reports
from gui.state import AppState
from gui.updates.controller import Updates
from gui.widgets import button, filled, make_action, menu_button, resize_within_screen
from gui.window.data_summary import KINDS, DataSummary
from gui.window.docks import Docks
from gui.window.menus import about_action, appearance_menu, undo_actions
from gui.window.model_panel import ModelPanel
from gui.window.ranking_panel import RankingPanel
from gui.window.status_bar import StatusBar
from gui.window.tabs import DATA, MODEL, SIMULATION, Tab
from gui.window.welcome import Welcome
from gui.window.workspace import Workspace

GEOMETRY_SETTING = "window/geometry"
FIRST_SIZE = (1500, 920)
ROOM_FOR_ALL_PANELS = 165
"""The width, in letters, below which three panels would leave no room for the plot."""
FIRST_SIMULATION = SimulationSettings(
    paths=PathSettings(parameters={"a": 100.0, "b": 0.003}, until=1000.0)
)
"""Something to start from when there are no data to fit."""


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        state = self.state = AppState(self)
        self._place()
        self.files = ProjectFiles(state, self, lambda: self.workspace.place)
        self.importer = Importer(state, self, self.files.may_discard)
        self.updates = Updates(state, self, self.importer)
        self.data_sets = DataSets(state, self, self.importer)
        self.new_menu = QMenu("&New", self)
        for kind, text in KINDS.items():
            self.new_menu.addAction(make_action(self, f"&{text}", partial(self._start_empty, kind)))
        self.new_menu.addAction(self.importer.paste_action)
        self.cancel_action = make_action(self, "&Cancel what is running", state.jobs.cancel, "Esc")

        type_in = menu_button("Type in", self.new_menu)
        simulate = button("Simulate", self._start_simulating)
        self.welcome = Welcome(self.importer, self.files.recent, type_in, simulate)
        self.data = DataSummary(state, self.importer.review_action)
        self.workspace = Workspace(state, self.updates.banner, self.data_sets.chooser)
        self.models = ModelPanel(state)
        self.status = StatusBar(state)
        self.reports = Reports(
            state, self, self.workspace.ready_sections, lambda: self.workspace.current.report
        )
        self.help = Help(self)
        self.ranking = RankingPanel(state, self.reports.print_action)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        panels = {"Data": self.data, "Models": self.models, "Ranking": self.ranking}
        self.docks = Docks(self, panels, {"Ranking": self.ranking.title_bar})
        self._needing_data = self._build_menus()
        self._connect()
        self._show_page()
        self._show_title()
        self._follow_jobs()

    def open_project(self, project: Project | None, tab: Tab | None = None) -> None:
        """In place of the present one, unless the user would rather keep unsaved work."""
        if self.files.may_discard():
            self.state.open(project)
            if tab is not None:
                self.workspace.show_tab(tab)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._offer_panels()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        self.state.close()
        self.files.close()
        self.updates.watcher.close()
        QSettings().setValue(GEOMETRY_SETTING, self.saveGeometry())
        self.docks.remember()
        event.accept()

    def _build_menus(self) -> list[QAction]:
        """Returns the actions that need open data."""
        bar, importer, files, sets = self.menuBar(), self.importer, self.files, self.data_sets
        close = make_action(
            self, "&Close", partial(self.open_project, None), QKeySequence.StandardKey.Close
        )
        leave = make_action(self, "&Quit", self.close, "Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        filled(
            bar.addMenu("&File"),
            [self.new_menu, importer.open_action, importer.tracker_action],
            [files.recent.menu, importer.examples_menu],
            [files.save_action, files.save_as_action],
            [*self.reports.actions, importer.export_action],
            [close, leave],
        )
        filled(bar.addMenu("&Edit"), undo_actions(self, self.state.history))
        data = filled(
            bar.addMenu("&Data"),
            [*self.updates.actions, importer.review_action],
            [sets.add_action, sets.split_action, sets.rename_action, sets.remove_action],
        )
        analyses = bar.addMenu(self.workspace.special_menu)
        restore = make_action(self, "Restore the &layout", self.docks.reset)
        filled(
            bar.addMenu("&View"), [*self.docks.actions.values(), restore], [appearance_menu(self)]
        )
        filled(bar.addMenu("&Help"), self.help.actions, [about_action(self)])
        # These have a control of their own, and are here for their keys.
        self.addActions([self.cancel_action, self.models.plot_action, *sets.step_actions])
        return [close, data.menuAction(), analyses]

    def _connect(self) -> None:
        self.state.opened.connect(self._show_page)
        self.state.jobs.changed.connect(self._follow_jobs)
        self.files.changed.connect(self._show_title)
        self.files.recent.chosen.connect(self.importer.open_path)
        self.importer.opened.connect(self.files.recent.add)
        self.importer.project_chosen.connect(self.files.open)
        self.data_sets.added.connect(partial(self.workspace.go_to, "release/compare"))
        self.workspace.tab_entered.connect(self._offer_panels)
        self.workspace.open_requested.connect(self.open_project)
        self.models.details_requested.connect(self._show_details)
        self.models.grouping_requested.connect(self.data.panel.group_action.trigger)
        self.ranking.table.key_activated.connect(self._show_details)

    def _place(self) -> None:
        stored = QSettings().value(GEOMETRY_SETTING)
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            resize_within_screen(self, *FIRST_SIZE)

    def _start_empty(self, kind: Kind) -> None:
        self.open_project(empty_project(kind), DATA)
        self.data.panel.table.setFocus()

    def _start_simulating(self) -> None:
        self.open_project(replace(empty_project("times"), simulation=FIRST_SIMULATION), SIMULATION)

    def _show_details(self) -> None:
        self.workspace.show_tab(MODEL)

    def _offer_panels(self) -> None:
        tab = self.workspace.current
        panels = tab.panels if self.state.project else ()
        wide = self.width() >= ROOM_FOR_ALL_PANELS * self.fontMetrics().horizontalAdvance("x")
        if tab is DATA:
            self.docks.allow(panels, pinned=panels)
        else:
            self.docks.allow([name for name in panels if wide or name != "Data"])

    def _show_page(self) -> None:
        has_data = self.state.project is not None
        if self.state.project:
            self.workspace.start(self.state.project)
        self._offer_panels()
        self._pages.setCurrentWidget(self.workspace if has_data else self.welcome)
        for action in self._needing_data:
            action.setEnabled(has_data)

    def _show_title(self) -> None:
        name = self.files.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] - Failcast" if self.state.project else "Failcast[*]")
        self.setWindowModified(self.files.unsaved)

    def _follow_jobs(self) -> None:
        self.cancel_action.setEnabled(self.state.jobs.busy)
