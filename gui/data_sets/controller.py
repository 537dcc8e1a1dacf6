"""The actions on data sets, and the list from which the current data set is chosen."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from analysis.errors import InputError
from analysis.io.collection import Entry
from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import Reading
from analysis.io.splitting import data_sets_in_files, split_by, splitting_columns
from analysis.progress import Progress
from analysis.project import data_sets
from analysis.project.project import Project
from analysis.wording import counted
from gui.data_sets.dialogs import SplitDialog
from gui.dialogs import ask_for_text
from gui.importing.controller import DATA_FILTERS, Importer, last_folder
from gui.state import AppState
from gui.widgets import Choice, make_action, show_message

_MOST_PROBLEMS = 6


class DataSets(QObject):
    added = Signal()
    """The project has gained data sets, and has several."""

    def __init__(self, state: AppState, window: QWidget, importer: Importer) -> None:
        super().__init__(window)
        self._state, self._window, self._importer = state, window, importer
        self._worker = state.jobs.worker("Reading")
        self.chooser = Choice("Data set")
        self.chooser.allow_narrow()
        self.add_action = make_action(self, "&Add data sets from files\u2026", self.choose_files)
        self.split_action = make_action(self, "&Split into data sets\u2026", self.choose_column)
        self.rename_action = make_action(self, "Re&name this data set\u2026", self.choose_name)
        self.remove_action = make_action(self, "&Remove this data set", self.remove)
        self.step_actions = [
            make_action(self, "Ne&xt", partial(self._step, 1), "Ctrl+]"),
            make_action(self, "&Previous", partial(self._step, -1), "Ctrl+["),
        ]
        self.add_action.setStatusTip("Add each file, sheet or group of columns as a data set")
        self.split_action.setStatusTip("Add a data set for each version, component or severity")
        self.chooser.activated.connect(self._state.choose_data_set)
        importer.several_chosen.connect(self._open_all)
        state.opened.connect(self._worker.stop)
        state.project_changed.connect(self._follow)
        self._follow()

    def choose_files(self) -> None:
        title = "Add data sets"
        paths, _ = QFileDialog.getOpenFileNames(self._window, title, last_folder(), DATA_FILTERS)
        if paths:
            self.add_files(paths)

    def add_files(self, paths: Sequence[str | Path]) -> None:
        def take(entries: list[Entry]) -> None:
            if len(entries) == 1 and entries[0].reading is None:
                self._importer.ask_about(paths[0], lambda reading: self._add([reading]))
            else:
                self._take(entries)

        self._worker.start(partial(data_sets_in_files, paths), take)

    def choose_column(self) -> None:
        project = self._state.project
        if not (project and project.source and (load := self._importer.source.loader())):
            return
        options = project.source.options

        def job(progress: Progress) -> tuple[Document, dict[str, list[str]]]:
            document = load(progress)
            return document, splitting_columns(document, options)

        self._worker.start(job, lambda found: self._offer_split(*found, options), self._refuse)

    def choose_name(self) -> None:
        if self._state.project:
            name, label = self._state.project.name, "Its name, for the title and the reports:"
            ask_for_text(self._window, "Rename the data set", label, name, self.rename)

    def rename(self, name: str) -> None:
        self._edit("Rename data set", lambda project: data_sets.renamed(project, name))

    def remove(self) -> None:
        self._edit("Remove data set", data_sets.without_current)

    def _step(self, step: int) -> None:
        if project := self._state.project:
            self._state.choose_data_set((project.position + step) % (len(project.others) + 1))

    def _offer_split(
        self, document: Document, columns: dict[str, list[str]], options: ReadOptions
    ) -> None:
        if not columns:
            self._refuse(f"No column of {document.name} divides its rows into a few groups.")
            return
        dialog = SplitDialog(self._window, columns)

        def split() -> None:
            job = partial(split_by, document, options, dialog.column.value())
            self._worker.start(job, self._take, self._refuse)

        dialog.accepted.connect(split)
        dialog.open()

    def _open_all(self, entries: list[Entry]) -> None:
        self._state.open(None)
        self._take(entries)

    def _take(self, entries: list[Entry]) -> None:
        if readings := [each.reading for each in entries if each.reading]:
            self._add(readings)
        if problems := [each.problem for each in entries if not each.reading]:
            lead = f"{counted(len(problems), 'data set')} could not be read."
            self._refuse("\n\n".join([lead, *problems[:_MOST_PROBLEMS]]))

    def _add(self, readings: list[Reading]) -> None:
        if self._state.project is None:
            self._state.open(Project(readings[0].record, readings[0].source))
            readings, is_new = readings[1:], True
        else:
            is_new = False

        def add(project: Project) -> Project:
            added = data_sets.with_added(project, readings)
            return data_sets.switched(added, 0) if is_new else added

        if readings and self._edit("Add data sets", add):
            self.added.emit()

    def _edit(self, label: str, change: Callable[[Project], Project]) -> bool:
        if self._state.project is None:
            return False
        try:
            self._state.edit(label, change(self._state.project))
        except InputError as error:
            self._refuse(f"Nothing was changed. {error}")
            return False
        return True

    def _refuse(self, text: str) -> None:
        show_message(self._window, "Data sets", text)

    def _follow(self) -> None:
        project = self._state.project
        several = bool(project and project.others)
        if project and several:
            self.chooser.set_labels(dict(enumerate(each.name for each in project.data_sets)))
            self.chooser.set_value(project.position)
        self.chooser.setHidden(not several)
        self.split_action.setEnabled(self._importer.source.can_be_read)
        self.rename_action.setEnabled(project is not None)
        for action in (self.remove_action, *self.step_actions):
            action.setEnabled(several)
