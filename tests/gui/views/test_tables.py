import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from analysis.presentation.blocks import Column, Table
from gui.views.blocks_view import BlocksView
from gui.views.paragraph_view import ParagraphView
from gui.views.table_view import TableView


def table_of(**values):
    columns = Column("Model", list(values)), Column("Value", list(values.values()))
    return Table("Values", columns, tuple(values))


def keys(view):
    return [view.rows.key_at(place) for place in range(view.rows.rowCount())]


@pytest.fixture
def view(qtbot):
    view = TableView()
    qtbot.addWidget(view)
    view.show()
    return view


def test_sorting_is_by_value_with_blanks_last_and_survives_an_update(view):
    view.show_block(table_of(a=10, b=math.nan, c=9, d=math.inf))
    view.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    assert keys(view) == ["c", "a", "d", "b"]
    view.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    view.show_block(table_of(a=1, b=None, c=9, d=2))
    assert keys(view) == ["c", "d", "a", "b"]


def test_the_selection_follows_its_key(view, qtbot):
    view.show_block(table_of(a=1, b=2))
    view.selectRow(1)
    with qtbot.assertNotEmitted(view.key_selected):
        view.show_block(table_of(b=1, a=2))
    assert [index.row() for index in view.selectionModel().selectedRows()] == [0]


def test_a_copy_has_every_digit_and_no_formulas(view, qtbot):
    view.show_block(table_of(**{"=1+1": 1 / 3, "plain": -2.0, "none": None}))
    qtbot.keyClick(view, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QApplication.clipboard().text().splitlines() == [
        "Model\tValue",
        "'=1+1\t0.3333333333333333",
        "plain\t-2",
        "none\t",
    ]


def test_a_column_grows_for_a_longer_number(view, qtbot):
    view.show_block(table_of(a=1))
    view.show_block(table_of(a=123_456_789_012))
    needed = view.fontMetrics().horizontalAdvance("123,456,789,012")
    qtbot.waitUntil(lambda: view.columnWidth(1) > needed)


def test_a_short_table_stays_under_its_title_and_over_its_note(qtbot):
    view = BlocksView()
    qtbot.addWidget(view)
    view.resize(500, 700)
    view.show()
    view.show_blocks([Table("Title", (Column("n", list(range(9))),), note="Note")])
    qtbot.wait(1)
    (table,), (title, note) = view.views(TableView), view.views(ParagraphView)
    assert table.height() == table.height_for(9)
    assert table.y() - title.y() < 30 and note.y() - table.geometry().bottom() < 10
