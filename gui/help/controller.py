"""The Help menu's entries for the manual."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from gui.widgets import make_action

if TYPE_CHECKING:
    from gui.help.manual import Manual


class Help(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.manual: Manual | None = None
        self.actions = [
            make_action(self, "&Manual", self.show, "F1"),
            make_action(self, "&Release manager's guide", partial(self.show, "release-guide.md")),
            make_action(self, "&Engineer's guide", partial(self.show, "engineer-guide.md")),
            make_action(self, "Coming from &CASRE", partial(self.show, "from-casre.md")),
        ]

    def show(self, page: str | None = None) -> None:
        """By default, the manual opens where it was left."""
        from gui.help.manual import Manual

        if self.manual is None:
            self.manual = Manual(self._window)
        if page is not None:
            self.manual.open_page(page)
        self.manual.show()
        self.manual.raise_()
        self.manual.activateWindow()
