"""Keeps track of what is unsaved, and saves, opens and recovers projects."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from analysis.errors import InputError
from analysis.io.document import PASTED
from analysis.project.file import SUFFIX, load_project, save_project
from analysis.project.project import Project
from analysis.project.updating import source_file
from gui.project_files import prompts
from gui.project_files.prompts import Button
from gui.project_files.recent import RecentFiles
from gui.project_files.recovery import Recovery, RecoveryCopy
from gui.state import AppState
from gui.widgets import make_action

RECOVERY_DELAY_MS = 2000


def recovery_folder() -> Path:
    place = QStandardPaths.StandardLocation.AppLocalDataLocation
    return Path(QStandardPaths.writableLocation(place)) / "recovery"


class ProjectFiles(QObject):
    changed = Signal()
    """The name, the path or whether there is unsaved work may have changed."""

    def __init__(self, state: AppState, window: QWidget, place: Callable[[], str] = str) -> None:
        """`place` gives the tab and view in sight, at which the project will reopen."""
        super().__init__(window)
        self._state, self._window, self._place = state, window, place
        self.path: Path | None = None
        self._saved: Project | None = None
        """The project as it was opened or last saved."""
        self._stamp: int | None = None
        self._recovery = Recovery(recovery_folder())
        self._timer = QTimer(self, singleShot=True, interval=RECOVERY_DELAY_MS)
        self._timer.timeout.connect(self._keep_copy)
        self.recent = RecentFiles(window)
        self.save_action = make_action(self, "&Save project", self.save, "Ctrl+S")
        self.save_as_action = make_action(
            self, "Save project &as\u2026", self.save_as, "Ctrl+Shift+S"
        )
        state.opened.connect(self._start_afresh)
        state.project_changed.connect(self._follow)
        self._start_afresh()

    @property
    def name(self) -> str:
        project = self._state.project
        if self.path or project is None:
            return self.path.name if self.path else "Untitled"
        file = source_file(project.data_sets[0]) if project.others else None
        return file.stem if file else project.name

    @property
    def title(self) -> str:
        """With the data set's name, unless that says nothing more."""
        project = self._state.project
        if project is None or project.name in (self.name, self.name.removesuffix(SUFFIX)):
            return self.name
        return f"{self.name}: {project.name}"

    @property
    def unsaved(self) -> bool:
        project, saved = self._state.project, self._saved
        if project is None or saved is None:
            return project is not None
        if self.path is None:
            # Trying end points on a data file is looking at it, and not work that could be lost.
            ranking = replace(project.ranking, estimation_end=saved.ranking.estimation_end)
            project = replace(project, ranking=ranking)
        return project.data_sets != saved.data_sets

    def open(self, path: str | Path) -> bool:
        """A file that cannot be opened leaves the present work as it is."""
        path = Path(path).absolute()
        try:
            project, stamp = load_project(path), _stamp(path)
            if not self.may_discard():
                return False
            if _stamp(path) != stamp:
                project = load_project(path)
        except InputError as error:
            prompts.tell(self._window, str(error))
            return False
        left_at = self.recent.place_in(path, _stamp(path))
        self._state.open(replace(project, place=left_at or project.place))
        self._belongs_to(path)
        return True

    def save(self) -> bool:
        if self.path is None:
            return self.save_as()
        if _stamp(self.path) not in (None, self._stamp) and not prompts.ask_to_replace(
            self._window, f"{self.path.name} has been changed elsewhere since it was opened here."
        ):
            return False
        return self.save_to(self.path)

    def save_as(self) -> bool:
        path = prompts.ask_where_to_save(self._window, self.path or self._suggested_path())
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        self._finish_typing()
        if self._state.project is None:
            return False
        try:
            save_project(replace(self._state.project, place=self._place()), path)
        except InputError as error:
            prompts.tell(self._window, f"The project was not saved. {error}")
            return False
        self._belongs_to(path.absolute())
        return True

    def may_discard(self) -> bool:
        """Whether the open project may be closed or replaced. Asks if work would be lost."""
        self._finish_typing()
        if self.path:
            self.recent.keep_place(self.path, self._stamp, self._place())
        if not self.unsaved:
            return True
        answer = prompts.ask_to_save(self._window, self.name)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def offer_recovery(self) -> None:
        """Offer what crashes left, until one is taken. The rest wait for the next start."""
        copies = self._recovery.abandoned()
        try:
            any(self._offer(copy) for copy in copies)
        finally:
            for copy in copies:
                copy.release()

    def close(self) -> None:
        self._timer.stop()
        self._recovery.close()

    def _offer(self, copy: RecoveryCopy) -> bool:
        try:
            project = load_project(copy.path)
        except InputError as error:
            kept = copy.set_aside()
            prompts.tell(self._window, f"Work kept as {kept} was not recovered. {error}")
            return False
        origin = copy.origin()
        name = origin.name if origin else project.name
        answer = prompts.ask_to_recover(self._window, name, copy.written())
        if answer == Button.Discard:
            copy.remove()
        if answer != Button.Open or not self.may_discard():
            return False
        self._state.open(project)
        self.path, self._saved = origin, None
        if origin and (stamp := _stamp(origin)) and stamp <= (_stamp(copy.path) or 0):
            self._stamp = stamp
        self._follow()
        if self._recovery.keep(project, origin).result():
            copy.remove()
        return True

    def _start_afresh(self) -> None:
        project = self._state.project
        # Pasted data have no file to go back to.
        kept = None if project and project.record.name == PASTED else project
        self.path, self._saved, self._stamp = None, kept, None
        self._follow()

    def _belongs_to(self, path: Path) -> None:
        self.path, self._saved, self._stamp = path, self._state.project, _stamp(path)
        self.recent.add(path)
        self._follow()

    def _follow(self) -> None:
        for action in (self.save_action, self.save_as_action):
            action.setEnabled(self._state.project is not None)
        if not self.unsaved:
            self._timer.stop()
            self._recovery.clear()
        elif not self._timer.isActive():
            self._timer.start()
        self.changed.emit()

    def _keep_copy(self) -> None:
        if self._state.project is not None:
            self._recovery.keep(replace(self._state.project, place=self._place()), self.path)

    def _suggested_path(self) -> Path:
        source = self._state.project.source if self._state.project else None
        if source and source.path:
            return Path(source.path).with_suffix(SUFFIX)
        folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return Path(folder) / (re.sub(r"[^\w .-]", "_", self.name) + SUFFIX)

    def _finish_typing(self) -> None:
        """A value still being typed is taken when its field loses the focus."""
        if (typing := QApplication.focusWidget()) is not None:
            typing.clearFocus()
            if typing.isVisible():
                typing.setFocus()


def _stamp(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except (OSError, ValueError):
        return None
