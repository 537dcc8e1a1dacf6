import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from gui.help import pages
from gui.help.controller import Help

PAGES = {
    "README.md": "# Index\n\n[One](one.md), [Two](two.md)\n",
    "one.md": "# One\n\n![Wide](wide.png)\n\nA needle.\n",
    "two.md": "# Two\n\n" + "Hay.\n\n" * 200 + "## Far down\n\nAnother needle.\n",
}


@pytest.fixture
def manual(qtbot, monkeypatch, tmp_path):
    (tmp_path / "help").mkdir()
    for name, text in PAGES.items():
        (tmp_path / "help" / name).write_text(text)
    picture = QImage(3000, 300, QImage.Format.Format_RGB32)
    picture.fill(0)
    picture.save(str(tmp_path / "help" / "wide.png"))
    monkeypatch.setattr(pages, "RESOURCES", tmp_path)
    window = QWidget()
    help = Help(window)
    next(action for action in help.actions if action.shortcut().toString() == "F1").trigger()
    yield help.manual
    help.manual.close()
    window.deleteLater()


def test_f1_opens_the_index_and_a_link_leads_to_its_heading(manual):
    assert manual.isVisible() and manual.view.toPlainText().startswith("Index")
    manual.view.setSource(QUrl("two.md#far-down"))
    assert manual.contents.currentItem().text() == "Two"
    scroll = manual.view.verticalScrollBar()
    assert scroll.value() > 0.9 * scroll.maximum() > 0


def test_a_wide_picture_is_fitted_to_the_page(manual):
    manual.contents.setCurrentRow(1)
    assert manual.view.document().size().width() <= manual.view.viewport().width()


def test_a_search_keeps_the_pages_that_match_and_goes_through_them(manual, qtbot):
    qtbot.keyClicks(manual.search, "NEEDLE")
    assert [manual.contents.isRowHidden(row) for row in range(3)] == [True, False, False]
    for page in ("one.md", "two.md", "one.md"):
        qtbot.keyClick(manual.search, Qt.Key.Key_Return)
        assert (manual.page, manual.view.textCursor().selectedText()) == (page, "needle")


def test_each_entry_of_the_help_menu_opens_its_own_page_of_the_real_manual(qtbot):
    window = QWidget()
    qtbot.addWidget(window)
    help = Help(window)
    opened = []
    for action in help.actions:
        action.trigger()
        opened.append(help.manual.page)
    help.manual.close()
    assert len(set(opened) & set(pages.page_titles())) == len(help.actions)
