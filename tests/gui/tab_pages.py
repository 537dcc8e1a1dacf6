"""What a user sees of a tab."""

from cli.output import render_text
from gui.window import tabs


def text(page):
    return " ".join(render_text(page.view.blocks).split())


def in_sight(window, tab):
    return window.workspace.tabs.isTabVisible(tabs.TABS.index(tab))
