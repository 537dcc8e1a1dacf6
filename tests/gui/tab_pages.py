"""What a user sees of a tab."""

from cli.output import render_text
from gui.window import tabs


def text(page):
    return " ".join(render_text(page.view.blocks).split())


def in_sight(window, tab):
    return window.workspace.tabs.isTabVisible(tabs.TABS.index(tab))


def choose(choice, value):
    choice.set_value(value)
    choice.activated.emit(choice.currentIndex())


def menu_items(menu):
    """Every command, those of submenus included."""
    for action in menu.actions():
        if submenu := action.menu():
            yield from menu_items(submenu)
        elif not action.isSeparator():
            yield action
