"""The models by group, each with a check box, its colour and its status."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from analysis.forecasting.catalog import find_forecasters, listed_forecasters, recalibrated_id
from analysis.models.catalog import MODELS
from analysis.project.project import Project
from analysis.workflow import resolve_models
from gui.state import AppState
from gui.theme import theme_of
from gui.views.colours import colour_of
from gui.views.styles import swatch
from gui.widgets import plain_tooltip

NAME, STATUS, PLOT = range(3)
ID = Qt.ItemDataRole.UserRole
Check = Qt.CheckState
_SHORT_STATUS = {"ok": "fitted", "not-applicable": "n/a"}
_HEADING_TIPS = (
    "Ticked models are fitted and ranked.",
    "ok: estimates were found. limit: the best fit is a simpler form of the model. "
    "n/a: the model cannot take these data. A star marks a caution: select the model to read it.",
    "The best three models, and the selected one, are half ticked. Tick a model to keep it.",
)


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    group: str
    assumption: str
    suits: bool = True


def entries_for(project: Project, ticked: tuple[str, ...]) -> list[Entry]:
    """Models for the other kind of data come last."""
    kind, own = project.selected.kind, project.forecast.combinations
    entries = {
        each.id: Entry(each.id, each.name, each.group, each.assumption, each.suits(kind))
        for each in (*listed_forecasters(own), *find_forecasters(ticked, kind, own))
    }
    return sorted(entries.values(), key=lambda entry: not entry.suits)


class ModelList(QTreeWidget):
    def __init__(self, state: AppState) -> None:
        super().__init__()
        self._state = state
        self.entries: dict[str, Entry] = {}
        self.rows: dict[str, QTreeWidgetItem] = {}
        self._plot_ticks: object = None
        self.setAccessibleName("Models")
        self.setHeaderLabels(["Model", "Status", "Plot"])
        self.setIndentation(6)
        self.setIconSize(QSize(12, 12))
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setAllColumnsShowFocus(True)
        header = self.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(20)
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        for column, tip in enumerate(_HEADING_TIPS):
            self.headerItem().setToolTip(column, plain_tooltip(tip))
        for column, heading in ((STATUS, "Status"), (PLOT, "Plot")):
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(heading) + 11)
        self.itemChanged.connect(self._take_tick)
        self.itemSelectionChanged.connect(self._take_selection)
        state.opened.connect(lambda: self.entries.clear())
        state.results_changed.connect(self._follow_results)
        state.context_changed.connect(self._follow_selection)

    def set_ticked(self, ids: tuple[str, ...], ticked: bool) -> None:
        if project := self._state.project:
            present = self._state.model_ids
            wanted = {*present, *ids} if ticked else set(present) - set(ids)
            # In the list's order, so that the same ticks always make the same project.
            models = tuple(id for id in dict.fromkeys([*self.entries, *ids]) if id in wanted)
            everything = resolve_models(None, project.selected.kind)
            self._state.update(models=None if wanted == set(everything) else models)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._follow_results()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The words and options under the list must not push their model out of sight."""
        super().resizeEvent(event)
        for item in self.selectedItems():
            self.scrollToItem(item)

    def _take_tick(self, item: QTreeWidgetItem, column: int) -> None:
        ticked, id = item.checkState(column) == Check.Checked, item.data(NAME, ID)
        if column == PLOT:
            self._state.set_added(id, ticked)
            return
        ids = (id,) if id else tuple(self._members(item.text(NAME)))
        self.set_ticked(ids, ticked)

    def _take_selection(self) -> None:
        chosen = self.selectedItems()
        self._state.select(chosen[0].data(NAME, ID) if chosen else None)

    def _members(self, group: str) -> list[str]:
        return [id for id, entry in self.entries.items() if entry.group == group and entry.suits]

    def _follow_results(self) -> None:
        state = self._state
        if state.project is None:
            return
        entries = {entry.id: entry for entry in entries_for(state.project, state.model_ids)}
        # A recalibrated model stays listed once it is unticked, as its row is still being clicked.
        if any(self.entries.get(id) != entry for id, entry in entries.items()) or any(
            id not in entries and id not in map(recalibrated_id, MODELS) for id in self.entries
        ):
            self._rebuild(entries)
        theme, results = theme_of(self), {result.id: result for result in state.results}
        with QSignalBlocker(self):
            for id, item in self.rows.items():
                entry, result, ticked = self.entries[id], results.get(id), id in state.model_ids
                status = result.status if result else "\u2026" * (ticked and state.worker.busy)
                item.setData(
                    NAME,
                    Qt.ItemDataRole.CheckStateRole,
                    _check(ticked) if entry.suits or ticked else None,
                )
                item.setIcon(NAME, swatch(colour_of(id, theme) if entry.suits else theme.border))
                item.setForeground(NAME, QColor(theme.text if entry.suits else theme.muted))
                star = "*" if result and result.note and status == "ok" else ""
                item.setText(STATUS, _SHORT_STATUS.get(status, status) + star)
                item.setToolTip(STATUS, plain_tooltip(result.note if result else ""))
                cautious = result and (result.note or not result.usable)
                item.setForeground(STATUS, QColor(theme.caution if cautious else theme.muted))
            for group in filter(None, map(self.topLevelItem, range(self.topLevelItemCount()))):
                ticks = {id in state.model_ids for id in self._members(group.text(NAME))}
                if ticks:
                    group.setCheckState(
                        NAME, _check(*ticks) if len(ticks) == 1 else Check.PartiallyChecked
                    )
        self._plot_ticks = None

    def _follow_selection(self) -> None:
        state = self._state
        ticks = dict.fromkeys(state.context.shown if state.context else (), Check.PartiallyChecked)
        ticks |= dict.fromkeys(state.added, Check.Checked)
        with QSignalBlocker(self):
            if self._plot_ticks != ticks:
                self._plot_ticks = ticks
                usable = {result.id for result in state.results if result.usable}
                for id, row in self.rows.items():
                    tick = ticks.get(id, Check.Unchecked) if id in usable else None
                    row.setData(PLOT, Qt.ItemDataRole.CheckStateRole, tick)
            item = self.rows.get(state.selected or "")
            if item is None and self.selectedItems():
                self.clearSelection()
            elif item is not None and not item.isSelected():
                self.setCurrentItem(item)

    def _rebuild(self, entries: dict[str, Entry]) -> None:
        self.entries, self.rows = entries, {}
        groups: dict[str, QTreeWidgetItem] = {}
        bold, line = self.font(), self.fontMetrics().height()
        bold.setBold(True)
        with QSignalBlocker(self):
            self.clear()
            for id, entry in entries.items():
                if entry.group not in groups:
                    group = groups[entry.group] = QTreeWidgetItem(self, [entry.group])
                    group.setFont(NAME, bold)
                    group.setFirstColumnSpanned(True)
                    group.setSizeHint(NAME, QSize(0, line + 12))
                item = self.rows[id] = QTreeWidgetItem(groups[entry.group], [entry.name])
                item.setData(NAME, ID, id)
                item.setSizeHint(NAME, QSize(0, line + 5))
                item.setToolTip(NAME, plain_tooltip(f"{entry.name}\n{entry.assumption}"))
            self.expandAll()


def _check(ticked: bool) -> Check:
    return Check.Checked if ticked else Check.Unchecked
