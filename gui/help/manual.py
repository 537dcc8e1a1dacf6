"""The manual's window: the list of pages, a search, and the page."""

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QKeySequence, QTextCursor
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QToolButton, QWidget

from gui import layouts
from gui.help.page_view import PageView
from gui.help.pages import INDEX, manual_folder, page_text, page_titles
from gui.widgets import Text, make_action

Key = QKeySequence.StandardKey


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Failcast manual")
        titles = page_titles()
        self._pages, self.page = list(titles), ""
        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setSpacing(2)
        self.contents.addItems(list(titles.values()))
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 40)
        self.search = QLineEdit(placeholderText="Search the manual")
        self.search.setAccessibleName("Search")
        self.search.setClearButtonEnabled(True)
        self.nothing_found = Text(tone="note")
        self.view = PageView()

        back = make_action(self, "Back", self.view.backward, Key.Back)
        back.setEnabled(False)
        button = QToolButton()
        button.setDefaultAction(back)
        self.addAction(make_action(self, "Search", self.search.setFocus, Key.Find))
        self.addAction(make_action(self, "Close", self.close, "Esc"))
        top = layouts.row(button, self.search, self.nothing_found, grow=self.search)
        layout = QGridLayout(self)
        layout.addLayout(top, 0, 0, 1, 2)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.view, 1, 1)

        self.view.backwardAvailable.connect(back.setEnabled)
        self.view.sourceChanged.connect(self._follow_page)
        self.contents.currentRowChanged.connect(self._open_row)
        self.search.textChanged.connect(self._keep_matching_pages)
        self.search.returnPressed.connect(self._find_next)
        self.resize(self.screen().availableSize().boundedTo(QSize(1180, 900)) * 0.9)
        self.open_page(INDEX)

    def open_page(self, page: str) -> None:
        self.view.setSource(QUrl.fromLocalFile(manual_folder() / page))

    def _open_row(self, row: int) -> None:
        if row >= 0 and self._pages[row] != self.page:
            self.open_page(self._pages[row])
            self.view.find(self.search.text())

    def _follow_page(self, source: QUrl) -> None:
        self.page = source.fileName() or self.page
        self.contents.setCurrentRow(
            self._pages.index(self.page) if self.page in self._pages else -1
        )

    def _matching_rows(self) -> list[int]:
        words = self.search.text().casefold()
        texts = (" ".join(page_text(page).casefold().split()) for page in self._pages)
        return [row for row, text in enumerate(texts) if words in text]

    def _keep_matching_pages(self) -> None:
        rows = self._matching_rows()
        self.contents.blockSignals(True)
        for row in range(len(self._pages)):
            self.contents.setRowHidden(row, row not in rows)
        self.contents.blockSignals(False)
        self.nothing_found.say("" if rows else "Not found")

    def _find_next(self) -> None:
        """On this page, or else on the next one that has the words."""
        words, rows = self.search.text(), self._matching_rows()
        if not words or not rows or self.view.find(words):
            return
        later = [row for row in rows if row > self.contents.currentRow()]
        self.open_page(self._pages[(later or rows)[0]])
        self.view.moveCursor(QTextCursor.MoveOperation.Start)
        self.view.find(words)
