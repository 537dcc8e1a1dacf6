"""The history's view, under its earlier name."""

from gui.release.history_view import HistoryView

HistoryTab = HistoryView
