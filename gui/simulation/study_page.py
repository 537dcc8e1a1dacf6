"""Running a validation study, reading its tables, and opening its sequences."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QFileDialog, QFormLayout, QMenu, QWidget

from analysis.data.record import FailureRecord
from analysis.estimation.settings import METHOD_NAMES
from analysis.evaluation.settings import Weights
from analysis.presentation.analyses.settings import changed_part
from analysis.presentation.blocks import Block, Paragraph, Section
from analysis.presentation.simulation import study as describe
from analysis.presentation.simulation.study_words import (
    study_conclusion,
    study_origin,
    study_warnings,
)
from analysis.progress import Progress
from analysis.project.project import Project
from analysis.simulation.parallel import Workers
from analysis.simulation.sequences import RealSequences
from analysis.simulation.study import run_real_study, run_study
from analysis.simulation.study_results import Study, StudyTable
from gui.fields import PopupButton
from gui.form_page import FormPage
from gui.simulation.sampling import SAMPLING, sampling_of
from gui.simulation.study_settings import SETTINGS, WEIGHTS
from gui.state import AppState
from gui.views.table_view import TableView
from gui.widgets import Choice, button, make_action, menu_button

_VIEWS = {
    "overview": "Overview",
    "tables": "Rank tables and set-up",
    "sequences": "Sequences",
}
_INVITATION = (
    "The study fits each generator to your data, simulates sequences like them, and ranks the "
    "models on every sequence. It shows which models predict well when the truth is known. "
    "Choose Run study, or rank the models over a folder or a workbook of real data sets."
)


@dataclass(frozen=True)
class _Request:
    project: Project
    collection: Path | None
    """The folder or workbook of a study of real data sets."""


class StudyPage(FormPage):
    """Runs a study on request, and shows it until the data or the settings change."""

    def __init__(self, state: AppState) -> None:
        super().__init__(state, "Validation study")
        self.workers = Workers()
        self._request: _Request | None = None
        self._study: Study | None = None
        self._problem = ""
        self._opened: FailureRecord | None = None
        self._drawn: object = None
        self._opener = state.jobs.worker("Opening a sequence")
        self.run_button = button("Run study", self._run_or_cancel)
        self.back_button = button("Back", self._go_back, "Reopen the data from before.")
        self.shown = Choice("View", _VIEWS)
        self.method = Choice("Method")
        self.group = Choice("Generator")
        self._whole_study = QMenu(self)
        self._lay_out_form()
        self._lay_out_controls()
        self.worker.cancelled.connect(partial(self._stopped, "The study was cancelled."))
        self.worker.crashed.connect(partial(self._stopped, "An error stopped the study."))

    @property
    def study(self) -> Study | None:
        return self._study if self._holds() else None

    def section(self) -> Section | None:
        """The study for the report; None while one of its simulated sequences is open."""
        study, project = self.study, self.state.project
        if study and project and study.field_data in (None, project.selected):
            return describe.study_section(study)
        return None

    def run(self, collection: Path | None = None) -> None:
        project = self.state.project
        if project is None:
            return
        self._request, self._study, self._problem = _Request(project, collection), None, ""
        self._opened = None
        self.worker.start(_job(self._request, self.workers), self._take, self._stopped)
        self.refresh()

    def show_settings(self, project: Project) -> None:
        super().show_settings(project)
        ranking = project.simulation.study.ranking
        self.weights_button.setText("Equal" if ranking.weights == Weights() else "Your own")
        self.weights_button.setEnabled(ranking.scheme == "equal")

    def refresh(self) -> None:
        study = self.study
        if self.worker.busy and not self._holds():
            self.worker.stop()
            self._request = None
        self.run_button.setText("Cancel" if self.worker.busy else "Run study")
        self.back_button.setVisible(self._sequence_is_open())
        for control in (self.shown, self.method, self._study_button):
            control.setVisible(study is not None)
        self.group.setVisible(study is not None and self.shown.value() == "sequences")
        if study is None:
            self._drawn = None
            self._explain()
        else:
            self.method.set_labels({method: METHOD_NAMES[method] for method in study.methods})
            tables = study.tables_by(self.method.value())
            self.group.set_labels({table.group.id: table.group.name for table in tables})
            self._draw(study)

    def _lay_out_form(self) -> None:
        weights = QWidget()
        self.controls.add_rows(self.form, *SETTINGS)
        self.controls.add_rows(QFormLayout(weights), *WEIGHTS)
        weights.setFocusProxy(self.controls["fit"])
        self.weights_button = PopupButton("Weights", weights)
        self.form.addRow("Weights", self.weights_button)
        self.controls.add_rows(self.form, *SAMPLING)

    def _lay_out_controls(self) -> None:
        menu = QMenu(self)
        menu.addAction(make_action(menu, "In a &folder\u2026", self._choose_folder))
        menu.addAction(make_action(menu, "In a &workbook\u2026", self._choose_workbook))
        self.side.insertWidget(0, self.run_button)
        self.side.insertWidget(1, menu_button("Study real data sets", menu))
        for choice in (self.shown, self.method, self.group):
            choice.allow_narrow(6)
            choice.activated.connect(self.refresh)
            self.bar.addWidget(choice, 1)
        self.bar.addWidget(self.back_button)
        self.bar.addStretch()
        self._whole_study.addAction(make_action(self, "&Print the study\u2026", self._print))
        self._whole_study.addAction(make_action(self, "&Save the study as\u2026", self._export))
        self.view.export_menu.setTitle("&This view")
        self._whole_study.addMenu(self.view.export_menu)
        self._study_button = menu_button("Export", self._whole_study)
        self.bar.addWidget(self._study_button)

    def _sequence_is_open(self) -> bool:
        return self.state.project is not None and self.state.project.record is self._opened

    def _holds(self) -> bool:
        """Whether the last request still matches the project's data and settings."""
        request, project = self._request, self.state.project
        if request is None or project is None:
            return False
        if self._sequence_is_open():
            return project.simulation.study == request.project.simulation.study and (
                sampling_of(project) == sampling_of(request.project)
            )
        same_data = request.collection or project.selected is request.project.selected
        return bool(same_data) and _choices(project) == _choices(request.project)

    def _explain(self) -> None:
        if self.worker.busy:
            self.view.show_text("The study is running\u2026")
        elif self._problem and self._holds():
            self.view.show_blocks([Paragraph(self._problem, "caution")])
        elif self._study:
            self.view.show_text("The data or the choices have changed. Run the study again.")
        else:
            self.view.show_text(_INVITATION)

    def _draw(self, study: Study) -> None:
        wanted = study, self.shown.value(), self.method.value(), self.group.value()
        if wanted == self._drawn:
            return
        self._drawn = wanted
        self.view.show_blocks(())
        self.view.show_blocks(self._blocks(study))
        self.view.verticalScrollBar().setValue(0)
        if self.shown.value() == "sequences":
            (table,) = self.view.views(TableView)
            table.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
            for signal in (table.clicked, table.activated):
                signal.connect(self._open_row)

    def _blocks(self, study: Study) -> list[Block]:
        method = self.method.value()
        match self.shown.value():
            case "overview":
                return [
                    study_origin(study),
                    *study_conclusion(study, method),
                    *study_warnings(study),
                    *describe.heat_maps(study, method),
                    *describe.order_tables(study, method),
                    *describe.preference_tables(study, method),
                ]
            case "sequences":
                hint = Paragraph("Click a row to open it. The other tabs then analyse it.", "note")
                return [hint, describe.sequence_table(study, self._table(study))]
        return [
            study_origin(study),
            *describe.left_out_tables(study),
            *(describe.rank_table(study, table) for table in study.tables_by(method)),
            *describe.setup_tables(study),
        ]

    def _table(self, study: Study) -> StudyTable:
        return study.tables_by(self.method.value())[self.group.currentIndex()]

    def _open_row(self, row: QModelIndex) -> None:
        study, request = self.study, self._request
        if study and request:
            index = int(self.view.views(TableView)[0].rows.key_at(row.row()))
            job = partial(_sequence_project, request.project, self._table(study), index)
            self._opener.start(job, self._open)

    def _open(self, project: Project) -> None:
        if not self._holds():
            return
        before, self._opened = self._opened, project.record
        self.open_requested.emit(project)
        if self._sequence_is_open():
            self.state.message.emit(f"Opened {project.record.name}.")
        else:
            self._opened = before
        self.refresh()

    def _go_back(self) -> None:
        if self._request:
            self.open_requested.emit(self._request.project)

    def _run_or_cancel(self) -> None:
        if self.worker.busy:
            self.worker.cancel()
        else:
            self.run()

    def _choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "A folder of data sets"):
            self.run(Path(folder))

    def _choose_workbook(self) -> None:
        kinds = "Workbooks (*.xlsx *.xlsm *.xls *.ods)"
        if name := QFileDialog.getOpenFileName(self, "A workbook of data sets", "", kinds)[0]:
            self.run(Path(name))

    def _take(self, study: Study) -> None:
        self._study = study
        self.refresh()

    def _stopped(self, reason: str) -> None:
        self._problem = reason
        self.refresh()

    def _print(self) -> None:
        from gui.reporting.dialogs import print_sections

        if self.study:
            print_sections(self, describe.TITLE, [describe.study_section(self.study)])

    def _export(self) -> None:
        from gui.reporting.dialogs import export_sections

        if self.study:
            export_sections(self, describe.TITLE, [describe.study_section(self.study)])


def _choices(project: Project) -> object:
    """The study has methods of its own, and takes only the models' options from the project."""
    return sampling_of(project), project.simulation.study, replace(project.fitting, method="ml")


def _job(request: _Request, workers: Workers) -> Callable[[Progress], Study]:
    project, collection = request.project, request.collection
    if collection is None:
        return partial(run_study, project.selected, project.simulation, project.fitting, workers)

    def over_real_data(progress: Progress) -> Study:
        from analysis.io.collection import read_collection

        entries = read_collection(collection, progress=progress)
        return run_real_study(entries, project.simulation, project.fitting, workers, progress)

    return over_real_data


def _sequence_project(home: Project, table: StudyTable, index: int, progress: Progress) -> Project:
    """Set up as the study was, so that its ranking is the row that was clicked."""
    record, settings = table.group.record(index, progress), home.simulation
    end = settings.study.estimation_end(record.points)
    return Project(
        record,
        table.group.sources[index] if isinstance(table.group, RealSequences) else None,
        models=table.models,
        fitting=replace(home.fitting, method=table.method),
        ranking=replace(settings.study.ranking, estimation_end=end),
        simulation=changed_part(settings, "segments", boundaries=None),
    )
