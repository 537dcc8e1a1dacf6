"""The files last opened or saved, shared by every running Failcast."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

KEY, PLACES_KEY = "recent_files", "recent_places"
MOST_REMEMBERED = 10


class RecentFiles(QObject):
    chosen = Signal(str)
    changed = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.menu = QMenu("Open &recent", parent)
        self.menu.aboutToShow.connect(self._fill_menu)
        self.menu.triggered.connect(self._choose)
        self._fill_menu()

    def paths(self) -> list[str]:
        """Newest first. They are not checked: a drive that is away now may be back later."""
        stored = QSettings().value(KEY)
        # A list of one comes back from an INI file as plain text.
        paths = stored if isinstance(stored, list) else [stored]
        return [path for path in paths if isinstance(path, str) and path]

    def add(self, path: str | Path) -> None:
        newest = str(Path(path).absolute())
        self._store([newest, *(other for other in self.paths() if other != newest)])

    def keep_place(self, path: Path, stamp: int | None, place: str) -> None:
        """Looking around changes no file, so where a project was left is kept here too."""
        known = {each: kept for each, kept in self._places().items() if each in self.paths()}
        QSettings().setValue(PLACES_KEY, known | {str(path): [str(stamp), place]})

    def place_in(self, path: Path, stamp: int | None) -> str:
        """Empty if the file has been saved since."""
        kept_stamp, place = self._places().get(str(path), ("", ""))
        return place if kept_stamp == str(stamp) else ""

    def _places(self) -> dict[str, list[str]]:
        stored = QSettings().value(PLACES_KEY)
        return stored if isinstance(stored, dict) else {}

    def _store(self, paths: list[str]) -> None:
        QSettings().setValue(KEY, paths[:MOST_REMEMBERED])
        self.changed.emit()

    def _fill_menu(self) -> None:
        self.menu.clear()
        paths = self.paths()
        for number, path in enumerate(paths, 1):
            label = f"{Path(path).name}  ({Path(path).parent})".replace("&", "&&")
            self.menu.addAction(f"&{number % 10}  {label}").setData(path)
        self.menu.addSeparator()
        self.menu.addAction("&Clear this list").setEnabled(bool(paths))

    def _choose(self, action: QAction) -> None:
        if action.data():
            self.chosen.emit(action.data())
        else:
            self._store([])
