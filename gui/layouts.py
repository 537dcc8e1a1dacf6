"""Rows and columns of widgets, each written as the list of what it holds."""

from collections.abc import Iterable

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

Item = QWidget | QLayout | int | None
"""A number is a gap of so many pixels."""
Margins = tuple[int, int, int, int]
STRETCH = None
NO_MARGINS = (0, 0, 0, 0)


def row(
    *items: Item,
    on: QWidget | None = None,
    grow: Item = None,
    spacing: int = -1,
    margins: Margins | None = None,
) -> QBoxLayout:
    """It lays out the widget `on`, and the item `grow` takes the spare room."""
    return _filled(QHBoxLayout(on) if on else QHBoxLayout(), items, grow, spacing, margins)


def column(
    *items: Item,
    on: QWidget | None = None,
    grow: Item = None,
    spacing: int = -1,
    margins: Margins | None = None,
) -> QBoxLayout:
    """As `row`, from the top down."""
    return _filled(QVBoxLayout(on) if on else QVBoxLayout(), items, grow, spacing, margins)


def _filled(
    layout: QBoxLayout, items: Iterable[Item], grow: Item, spacing: int, margins: Margins | None
) -> QBoxLayout:
    layout.setSpacing(spacing)
    if margins:
        layout.setContentsMargins(*margins)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, int):
            layout.addSpacing(item)
        elif isinstance(item, QLayout):
            layout.addLayout(item, item is grow)
        else:
            layout.addWidget(item, item is grow)
    return layout
