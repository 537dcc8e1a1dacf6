"""A user who does things at random in the real window, and seldom waits for a result."""

import random
from dataclasses import replace

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox, QDialog, QSpinBox

from analysis.io.writers import write_record
from analysis.project.file import save_project
from analysis.project.project import Project
from gui.editing.filter_dialog import FilterDialog
from gui.editing.panel import ORIGINAL
from gui.release.tab import VIEWS as RELEASE_VIEWS
from gui.views.plot_view import PlotView
from gui.widgets import Choice, NumberField
from gui.window.tabs import RANKING, RELEASE, SIMULATION, TABS
from tests.full_project import FULL_PROJECT
from tests.made_up_records import AWKWARD, growing_counts, growing_times

TYPED = ["0", "1", "2", "3", "7.5", "40", "0.9", "1e6", "1e-7", "-1", "x"]
PASTED = ["4\n9\n15", "2\t3\n2\t1", "Failures\n3", "", "a\tb", "5,5"]
FEW_MODELS = ("goel-okumoto", "musa-okumoto", "geometric", "schneidewind")
LEFT = Qt.MouseButton.LeftButton
HABITS = {
    "open_file": 4,
    "start_empty": 0.5,
    "close_data": 0.3,
    "save": 1,
    "type_in_table": 4,
    "use_table_command": 4,
    "change_filters": 4,
    "undo": 4,
    "redo": 2,
    "drag_slider": 4,
    "drag_on_plot": 3,
    "tick_model": 3,
    "change_tab": 6,
    "change_any_control": 10,
    "collapse_panel": 1,
    "cancel": 2,
}


def write_files(folder):
    """Data files, a broken file, and projects with few models, so that results do arrive."""
    write_record(growing_times(20), folder / "times.csv")
    write_record(growing_counts(12), folder / "counts.csv")
    (folder / "broken.csv").write_text("time_between_failures\n3\n-4\n")
    (folder / "broken.failcast").write_text("{")
    save_project(FULL_PROJECT, folder / "full.failcast")
    usual = [growing_times(30, seed, unit="hours", tail=seed) for seed in range(4)]
    usual += [growing_counts(16, seed, unit="days") for seed in range(4)]
    for number, record in enumerate([*usual, *AWKWARD.values()]):
        project = Project(replace(record, name=str(number)), models=FEW_MODELS)
        save_project(project, folder / f"{number}.failcast")
    return sorted(folder.iterdir())


class RandomUser:
    def __init__(self, window, folder):
        self.window, self.state, self.panel = window, window.state, window.data.panel
        self.files, self.saved = write_files(folder), folder / "saved.failcast"
        self.done = []

    def act(self, seed):
        """Each action has its own seed, so that a job's timing cannot shift the later ones."""
        self.rng = random.Random(seed)
        [habit] = self.rng.choices(list(HABITS), HABITS.values())
        habit = habit if self.state.project else "open_file"
        self.done.append(habit)
        getattr(self, habit)()
        QTest.qWait(self.rng.choice([0, 0, 0, 20]))
        self.dismiss_dialogs()

    def dismiss_dialogs(self):
        for dialog in self.visible(QDialog):
            dialog.reject()

    def visible(self, kind):
        return [w for w in self.window.findChildren(kind) if w.isVisible() and w.isEnabled()]

    def open_file(self):
        self.window.importer.open_path(self.rng.choice(self.files))

    def start_empty(self):
        self.rng.choice(self.window.new_menu.actions()).trigger()

    def close_data(self):
        self.window.open_project(None)

    def save(self):
        assert self.window.files.save_to(self.saved)
        if self.rng.random() < 0.5:
            assert self.window.files.open(self.saved)

    def type_in_table(self):
        self._select_cell()
        if self.rng.random() < 0.2:
            self._type(self.panel.tail)
        else:
            table = self.panel.table
            table.model().setData(table.currentIndex(), self.rng.choice(TYPED))

    def use_table_command(self):
        self._select_cell()
        QApplication.clipboard().setText(self.rng.choice(PASTED))
        self.rng.choice(self.panel.edit_actions).trigger()

    def change_filters(self):
        chain = self.panel.chain
        chain.steps.setCurrentRow(self.rng.randrange(chain.steps.count() or 1))
        self.rng.choice(self.panel.data_actions + chain.steps.actions()).trigger()
        for dialog in self.visible(FilterDialog):
            dialog.ok.click()

    def undo(self):
        self.state.undo()

    def redo(self):
        self.state.history.redo()

    def drag_slider(self):
        sliders = self.window.workspace.sliders
        slider = self.rng.choice([sliders.range, sliders.end_slider])
        if slider.isVisible():
            self._drag(slider, self.rng.choice([6, slider.width() // 2, slider.width() - 6]))

    def drag_on_plot(self):
        for plot in self.visible(PlotView)[:1]:
            handles = [marker for marker in plot.block.markers if marker.handle]
            for marker in self.rng.sample(handles, min(len(handles), 1)):
                for signal in (plot.marker_dragged, plot.marker_dragged, plot.marker_released):
                    signal.emit(marker.handle, marker.value * self.rng.uniform(-0.2, 2.5))

    def tick_model(self):
        models = self.window.models.list
        row = models.rows[self.rng.choice([*FEW_MODELS, "duane", "autoregressive", "elc"])]
        models.setCurrentItem(row)
        if row.data(0, Qt.ItemDataRole.CheckStateRole) is not None:
            row.setCheckState(0, self.rng.choice([Qt.CheckState.Checked, Qt.CheckState.Unchecked]))

    def change_tab(self):
        workspace = self.window.workspace
        tab = self.rng.choice([*TABS, RANKING, RANKING, RELEASE, RELEASE])
        workspace.go_to(f"{tab.id}/{self.rng.choice(list(RELEASE_VIEWS))}")
        if tabs := workspace.pages.get(SIMULATION):
            tabs.setCurrentIndex(self.rng.randrange(tabs.count()))

    def change_any_control(self):
        kind = self.rng.choice([Choice, Choice, Choice, NumberField, QSpinBox, QCheckBox])
        control = self.rng.choice(self.visible(kind) or [None])
        if isinstance(control, Choice) and control.count():
            control.setCurrentIndex(self.rng.randrange(control.count()))
            control.activated.emit(control.currentIndex())
        elif isinstance(control, NumberField):
            self._type(control)
        elif isinstance(control, QSpinBox):
            control.stepBy(self.rng.randint(-4, 4))
        elif isinstance(control, QCheckBox):
            control.click()

    def collapse_panel(self):
        self.rng.choice(list(self.window.docks.actions.values())).trigger()

    def cancel(self):
        self.window.cancel_action.trigger()

    def _select_cell(self):
        self.panel.tabs.setCurrentIndex(ORIGINAL)
        model = self.panel.table.model()
        row, column = self.rng.randrange(model.rowCount()), self.rng.randrange(model.columnCount())
        self.panel.table.select_cell(row, column)

    def _type(self, field):
        field.setText(self.rng.choice(TYPED))
        QTest.keyClick(field, Qt.Key.Key_Return)

    def _drag(self, widget, x):
        y = widget.height() // 2
        QTest.mousePress(widget, LEFT, pos=QPoint(x, y))
        for _ in range(3):
            x += self.rng.randint(-80, 80)
            QTest.mouseMove(widget, QPoint(x, y))
        QTest.mouseRelease(widget, LEFT, pos=QPoint(x, y))
