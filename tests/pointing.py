"""Where to point the mouse."""

from PySide6.QtCore import QPointF


def position_in(view, x, y):
    """Where a point of a plot is in its view."""
    frame, corner = view.chart.frame, view.chart.box.pos()
    return QPointF(corner.x() + float(frame.across(x)), corner.y() + float(frame.down(y)))
