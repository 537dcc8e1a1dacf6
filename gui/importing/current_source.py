"""The source of the current data set, and reading it again in another way."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.reading import Reading
from analysis.io.remote.opening import addresses_of, open_source, place_of
from analysis.io.source import Source
from analysis.presentation.data import data_summary
from analysis.presentation.updates import dropped_settings, lost_edits
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.project.updating import Update, is_unchanged, reread_project
from gui.importing.tracker_dialog import may_ask
from gui.project_files import prompts
from gui.state import AppState
from gui.widgets import show_message
from gui.worker import Worker

Load = Callable[[Progress], Document]
_TITLE = "Import settings"


class CurrentSource(QObject):
    newer_data_chosen = Signal(object, object)
    """A Document and its ReadOptions, with which to update the current data set."""

    def __init__(self, state: AppState, window: QWidget, worker: Worker) -> None:
        super().__init__(window)
        self._state, self._window, self._worker = state, window, worker
        self.document: Document | None = None
        """What was last read, so that other options need no second fetch."""
        state.reread_requested.connect(lambda changes: self.reread(**changes))

    @property
    def can_be_read(self) -> bool:
        return bool(place_of(self._source) or self._at_hand())

    @property
    def options(self) -> ReadOptions:
        return self._source.options

    def loader(self) -> Load | None:
        """The job that gives the document. None if there is none, or it is not to be asked for."""
        if document := self._at_hand():
            return lambda _: document
        source = self._source
        is_allowed = place_of(source) and may_ask(self._window, addresses_of([source]))
        return partial(open_source, source) if is_allowed else None

    def reread(self, **changes: Any) -> None:
        """With these fields of ReadOptions changed, as one step that can be undone."""
        if load := self.loader():
            options = replace(self.options, **changes)
            self._worker.start(load, partial(self._read, options=options), self._refuse)

    def take_reviewed(self, document: Document, reading: Reading) -> None:
        """From the import dialog, in which moving the as-of date alone is a weekly update."""
        old, new = self.options, reading.source.options
        if place_of(self._source) and replace(old, end=new.end) == new != old:
            self.newer_data_chosen.emit(document, new)
        else:
            self._read(document, new)

    @property
    def _source(self) -> Source:
        return (self._state.project and self._state.project.source) or Source()

    def _at_hand(self) -> Document | None:
        document = self.document
        return document if document and is_unchanged(document, self._source) else None

    def _read(self, document: Document, options: ReadOptions) -> None:
        if (project := self._state.project) is None:
            return
        self.document = document
        if not self._at_hand():
            self.newer_data_chosen.emit(document, options)
        elif options != self.options:  # With nothing changed, the user's edits stand.
            job = partial(reread_project, project, document, options)
            self._worker.start(job, partial(self._apply, project, document, options), self._refuse)

    def _apply(
        self, begun: Project, document: Document, options: ReadOptions, update: Update
    ) -> None:
        project = self._state.project
        if project is not begun:
            # Applying it would take back what the user did in the meantime.
            if project and project.position == begun.position:
                self._read(document, options)
        elif not (loss := lost_edits(update)) or prompts.ask_to_lose_edits(self._window, loss):
            self._state.edit("Change import settings", update.project)
            self._state.message.emit(f"Read {data_summary(update.project.record).text}")
            if dropped := dropped_settings(begun, update.project):
                show_message(self._window, _TITLE, dropped)

    def _refuse(self, cause: str) -> None:
        show_message(self._window, _TITLE, f"Nothing was changed. {cause}")
