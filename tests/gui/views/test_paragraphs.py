from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextDocument

from analysis.presentation.blocks import Offer, Paragraph
from analysis.project.project import Project
from cli.output import render_text
from gui.views.blocks_view import BlocksView
from gui.views.paragraph_view import ParagraphView
from tests.made_up_records import growing_times

OFFER = Offer("Skip <i>four</i>", "--first 5", lambda project: replace(project, first=5))
PARAGRAPH = Paragraph("<b>Slow</b> start.", "caution", OFFER)


def test_an_offer_is_taken_from_the_keyboard_and_can_be_undone(qtbot, state):
    state.open(Project(growing_times(20), models=()))
    view = BlocksView()
    qtbot.addWidget(view)
    view.offer_taken.connect(state.take_offer)
    view.show_blocks([PARAGRAPH])
    view.show()
    (label,) = view.views(ParagraphView)
    read = QTextDocument()
    read.setHtml(label.text())
    assert read.toPlainText() == "<b>Slow</b> start. Skip <i>four</i>"
    label.focusNextChild()
    qtbot.keyClick(label, Qt.Key.Key_Return)
    assert state.project.first == 5
    state.undo()
    assert state.project.first is None


def test_the_terminal_names_the_option():
    assert render_text([PARAGRAPH]).splitlines()[1] == "Skip <i>four</i>: --first 5"
