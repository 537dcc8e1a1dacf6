"""Notices that the current data set's file is no longer what was read."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from analysis.io.source import Source
from analysis.progress import Progress
from analysis.project.locations import has_changed
from gui.state import AppState
from gui.worker import Worker

LOOK_EVERY_MS = 2000
Stamp = tuple[int, int] | None


class SourceWatcher(QObject):
    """It polls, on a thread: network drives send no notice of a change, and can hang."""

    found = Signal(bool)
    """Whether the file differs, each time that it has been written."""

    def __init__(self, state: AppState, parent: QObject) -> None:
        super().__init__(parent)
        self._state = state
        self._source: Source | None = None
        self._stamp: Stamp = None
        self._worker = Worker("Watching", self)
        self._timer = QTimer(self, interval=LOOK_EVERY_MS)
        self._timer.timeout.connect(self.look)
        state.project_changed.connect(self._follow)

    def look(self) -> None:
        if self._source and not self._worker.busy:
            self._worker.start(partial(_look, self._source, self._stamp), self._take)

    def close(self) -> None:
        self._timer.stop()
        self._worker.stop()
        self._worker.join(0.5)

    def _follow(self) -> None:
        source = self._state.project and self._state.project.source
        source = source if source and source.path else None
        if source is not self._source:
            self._source, self._stamp = source, None
            self._worker.stop()
            (self._timer.start if source else self._timer.stop)()
            self.look()

    def _take(self, seen: tuple[Stamp, bool]) -> None:
        stamp, differs = seen
        if stamp != self._stamp:
            self._stamp = stamp
            self.found.emit(differs)


def _look(source: Source, known: Stamp, progress: Progress) -> tuple[Stamp, bool]:
    try:
        status = Path(source.path).stat()
    except (OSError, ValueError):
        return None, False
    stamp = status.st_mtime_ns, status.st_size
    return stamp, stamp != known and has_changed(source)
