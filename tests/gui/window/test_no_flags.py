"""No text in the window names a command-line flag."""

import ast
import re

import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QDialog, QLabel, QTableView, QWidget

from analysis.io.reading import read_file
from analysis.project.project import Project
from gui.widgets import Choice
from gui.window.tabs import TABS
from tests.shared_data import ROOT

FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]+")
TERMINAL_ONLY = ("Hinted", "Offer")
"""Calls that take a text for the terminal, after the one for everybody."""


def texts_of(window):
    for each in window.findChildren(QWidget) + window.findChildren(QAction):
        yield from (each.toolTip(), each.statusTip())
        if isinstance(each, QLabel | QAbstractButton | QAction):
            yield each.text()
        elif isinstance(each, QTableView) and hasattr(each, "block"):
            for column in each.block.columns:
                yield from (column.heading, column.tooltip, *column.all_texts())


def test_every_tab_of_data_that_are_warned_of_and_refused(window, settle, tmp_path):
    rows = [f"{'Story' if day % 4 == 0 else 'Bug'},2025-03-{day + 12} 10:00" for day in range(12)]
    (tmp_path / "tracker.csv").write_text("\n".join(["Issue Type,Created", *rows]))
    reading = read_file(tmp_path / "tracker.csv")
    window.state.open(Project(reading.record, reading.source, models=("duane",)))
    seen = set()
    for tab in TABS:
        page = window.workspace.show_tab(tab)
        settle(window.state)
        seen.update(texts_of(window))
        views = getattr(page, "view_choice", None)
        for index in range(views.count()) if isinstance(views, Choice) else ():
            views.setCurrentIndex(index)
            views.activated.emit(index)
            settle(window.state)
            seen.update(texts_of(window))
    assert len(seen) > 200 and any("Story" in text for text in seen)
    assert [text for text in seen if FLAG.search(text)] == []


@pytest.mark.parametrize(
    "content",
    [
        "a,b,c\n1,5,2\n7,3,9\n4,8,1\n",
        "Time\n1\n2\n3\n5\n8\n13\n21\n",
        "Cumulative time\n1\n9\n3\n12\n",
        "TBF\n1,200\n3,400\n2,100\n",
        "Created,Resolution\n2025-03-14,Duplicate\n2025-03-15,Fixed\n2025-03-19,Fixed\n",
    ],
)
def test_the_questions_and_warnings_on_opening_a_file(window, settle, tmp_path, content):
    (tmp_path / "data.csv").write_text(content)
    window.importer.open_path(tmp_path / "data.csv")
    settle(window.state)
    texts = set(texts_of(window))
    (dialog,) = (each for each in window.findChildren(QDialog) if each.isVisible())
    dialog.reject()
    assert [text for text in texts if FLAG.search(text)] == []


def flags_in(source):
    """In strings that could be shown: not docstrings, nor what is kept for the terminal."""
    tree, exempt = ast.parse(source), set()
    for node in ast.walk(tree):
        is_hint = isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).endswith("_HINT")
        if is_hint or isinstance(node, ast.Expr):
            exempt.add(node.value)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") in TERMINAL_ONLY:
            exempt.update(n for arg in node.args[1:] for n in ast.walk(arg))
    strings = (n for n in ast.walk(tree) if isinstance(n, ast.Constant) and n not in exempt)
    return [n.value for n in strings if isinstance(n.value, str) and in_a_sentence(n.value)]


def in_a_sentence(text):
    return bool(FLAG.search(text)) and not text.lstrip().startswith("--")


def test_every_sentence_that_the_window_could_come_to_show():
    assert flags_in('a = Hinted("Choose.", "Use --sheet."); b = f"{a} Use --unit."') == [
        " Use --unit."
    ]
    paths = (path for folder in ("analysis", "gui") for path in (ROOT / folder).rglob("*.py"))
    # The readers carry their hints in more ways than this can follow. The test above tries them.
    paths = (path for path in paths if not path.is_relative_to(ROOT / "analysis" / "io"))
    found = {str(p.relative_to(ROOT)): flags_in(p.read_text("utf-8")) for p in paths}
    assert {path: texts for path, texts in found.items() if texts} == {}
