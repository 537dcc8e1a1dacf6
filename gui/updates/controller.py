"""Reload: read the source again off the GUI thread, and make it one step that can be undone."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from analysis.io.document import Document
from analysis.io.options import ReadOptions
from analysis.io.remote.addresses import is_address
from analysis.io.remote.opening import open_document, open_source, place_of
from analysis.io.source import Origin, Source
from analysis.presentation.blocks import Paragraph
from analysis.presentation.updates import lost_edits, update_paragraphs
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.project.snapshots import is_repeat
from analysis.project.updating import Update, source_file, tracker_addresses, update_project
from gui.importing.controller import DATA_FILTERS, Importer
from gui.importing.tracker_dialog import may_ask
from gui.project_files import prompts
from gui.state import AppState
from gui.updates.banner import Banner
from gui.updates.watcher import SourceWatcher
from gui.widgets import make_action


class Updates(QObject):
    def __init__(self, state: AppState, window: QWidget, importer: Importer) -> None:
        super().__init__(window)
        self._state, self._window, self._importer = state, window, importer
        self._worker = state.jobs.worker("Reloading")
        self.banner = Banner()
        self._news_of: Project | None = None
        """The project that the banner's Undo would take back."""
        self.watcher = SourceWatcher(state, self)
        self.reload_action = make_action(self, "Re&load", self.reload, "F5")
        self.newer_action = make_action(
            self, "Reload &from a newer export\u2026", self.choose_newer, "Shift+F5"
        )
        self.reload_action.setStatusTip(
            "Read the file or the tracker again, and record the forecast"
        )
        self.actions = [self.reload_action, self.newer_action]
        self._source: object = None
        self.watcher.found.connect(self._offer_reload)
        importer.source.newer_data_chosen.connect(self.reload)
        state.opened.connect(self._worker.stop)
        state.project_changed.connect(self._follow)
        self._follow()

    def reload(
        self, newer: str | Document | None = None, options: ReadOptions | None = None
    ) -> None:
        if (project := self._state.project) is None:
            return
        source = project.source or Source()
        own = place_of(source)
        asked = [each for each in tracker_addresses(project) if not newer or each.url != own]
        if not may_ask(self._window, asked):
            return

        def job(progress: Progress) -> tuple[Document, Update]:
            if isinstance(newer, Document):
                document = newer
            else:
                document = (
                    open_document(newer, None, progress) if newer else open_source(source, progress)
                )
            return document, update_project(project, document, options, progress)

        refuse = partial(self._refuse, _place_in(newer) or own, source.origin)
        self._worker.start(job, lambda found: self._apply(project, options, *found), refuse)

    def choose_newer(self) -> None:
        file = self._state.project and source_file(self._state.project)
        folder = str(file.parent) if file else ""
        path, _ = QFileDialog.getOpenFileName(self._window, "Newer export", folder, DATA_FILTERS)
        if path:
            self.reload(path)

    def _apply(
        self, begun: Project, options: ReadOptions | None, document: Document, update: Update
    ) -> None:
        project = self._state.project
        if project is not begun:
            # Applying it would take back what the user did in the meantime.
            if project and project.position == begun.position:
                self.reload(document, options)
            else:
                self._state.message.emit("Not reloaded, as another data set was chosen.")
        elif _is_idle(update):
            self._news_of = None
            self.banner.say(update_paragraphs(update), "Newer export\u2026", self.choose_newer)
        elif not (loss := lost_edits(update)) or prompts.ask_to_lose_edits(self._window, loss):
            self._importer.source.document = document
            self._state.edit("Reload", update.project)
            self._news_of = update.project
            self.banner.say(update_paragraphs(update), "Undo", self._state.undo)

    def _refuse(self, place: str, origin: Origin | None, cause: str) -> None:
        text = f"Nothing was changed. {cause}"
        if is_address(place):
            if prompts.offer(self._window, text, "&Address and token\u2026"):
                self._importer.choose_tracker(place, origin.tracker if origin else "", self.reload)
        elif not Path(place).is_file():
            if prompts.offer(self._window, text, "Choose the &file\u2026"):
                self.choose_newer()
        elif prompts.offer(self._window, text, "&Import settings\u2026"):
            self._importer.review(place)

    def _offer_reload(self, differs: bool) -> None:
        if differs and self._state.project and (file := source_file(self._state.project)):
            news = Paragraph(f"{file.name} has changed since it was read.")
            self._news_of = None
            self.banner.say([news], "Reload (F5)", self.reload)

    def _follow(self) -> None:
        project = self._state.project
        source = project and project.source
        if source is not self._source:
            self.banner.hide()
            self._source, self._news_of = source, None
        elif self._news_of:
            self.banner.button.setVisible(self._news_of is project)
        self.reload_action.setEnabled(bool(source and place_of(source)))
        self.newer_action.setEnabled(project is not None)


def _place_in(newer: str | Document | None) -> str | None:
    if not isinstance(newer, Document):
        return newer
    return newer.origin.address if newer.origin else str(newer.path or "")


def _is_idle(update: Update) -> bool:
    """Whether it would only record the last forecast once more."""
    if update.new_releases:
        return False
    for reload in update.reloads:
        before, after = reload.before, reload.after
        repeats = bool(before.history) and is_repeat(after.history[-1], before.history[-1])
        if after != before and not (repeats and replace(after, history=before.history) == before):
            return False
    return True
