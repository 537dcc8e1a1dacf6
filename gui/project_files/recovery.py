"""Copies of unsaved work, kept so that it survives a crash.

Each running Failcast writes its own copy and holds a lock on it. A copy whose lock is free was
left by one that has died.
"""

import logging
import os
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from uuid import uuid4

from PySide6.QtCore import QLockFile

from analysis.io.writers import write_atomically
from analysis.project.file import SUFFIX, save_project
from analysis.project.project import Project


class RecoveryCopy:
    """A project, and beside it the path of the project file that it belongs to."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._origin = path.with_suffix(".origin")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        # Age says nothing: a lock is stale only when its process has gone.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, origin: Path | None) -> None:
        # The old content must never be paired with a new origin, which Save would overwrite.
        if origin != self.origin():
            self._origin.unlink(missing_ok=True)
        save_project(project, self.path)
        if origin is not None:
            write_atomically(self._origin, os.fsencode(origin))

    def origin(self) -> Path | None:
        try:
            return Path(os.fsdecode(self._origin.read_bytes()))
        except (OSError, ValueError):
            return None

    def written(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    def set_aside(self) -> Path:
        """Keep a copy that cannot be read, under a name that is not offered again."""
        with suppress(OSError):
            return self.path.rename(self.path.with_suffix(".unread"))
        return self.path

    def remove(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
            self._origin.unlink(missing_ok=True)


class Recovery:
    """Writes on a thread of its own, in the order asked, so that typing never waits for a disk."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._copy = RecoveryCopy(folder / f"{uuid4().hex}{SUFFIX}")
        self._writer = ThreadPoolExecutor(max_workers=1, thread_name_prefix="recovery")
        self._kept = False

    def keep(self, project: Project, origin: Path | None) -> Future[bool]:
        """The future says whether the copy was written."""
        self._kept = True
        return self._writer.submit(self._write, project, origin)

    def clear(self) -> None:
        if self._kept:
            self._kept = False
            self._writer.submit(self._copy.remove)

    def close(self) -> None:
        self._kept = False
        self._writer.shutdown()
        self._copy.remove()
        self._copy.release()

    def abandoned(self) -> list[RecoveryCopy]:
        """What crashed instances left, newest first, each claimed until it is released."""
        paths = (path for path in self._folder.glob(f"*{SUFFIX}") if path != self._copy.path)
        claimed = [copy for copy in map(RecoveryCopy, paths) if copy.claim()]
        return sorted((c for c in claimed if c.path.exists()), key=RecoveryCopy.written)[::-1]

    def _write(self, project: Project, origin: Path | None) -> bool:
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._copy.claim()
            self._copy.write(project, origin)
        except (OSError, ValueError):
            logging.getLogger(__name__).exception("The recovery copy was not written")
            return False
        return True
