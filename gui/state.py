"""What the window is about: one project, its history, and the results that belong to it."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from analysis.errors import InputError
from analysis.evaluation.fit_store import FitStore
from analysis.evaluation.result import ModelResult
from analysis.evaluation.settings import FEWEST_POINTS
from analysis.presentation.blocks import Offer
from analysis.presentation.context import ViewContext, context_of
from analysis.project.data_sets import switched
from analysis.project.project import Project
from analysis.workflow import assess_models, require_enough_data, resolve_models
from gui.undo import UndoHistory
from gui.worker import Jobs

REDRAW_MS = 120
"""Results that arrive this close together are drawn together: a redraw costs as much as a fit."""
_SETTING_NAMES = {
    "first": "range",
    "last": "range",
    "models": "models",
    "fitting": "fitting settings",
    "estimation_end": "estimation end point",
}


class AppState(QObject):
    """Results that no longer hold are dropped before anyone hears of a change."""

    opened = Signal()
    """Other data were opened. `project_changed` follows."""
    project_changed = Signal()
    results_changed = Signal()
    """A result arrived, the results were dropped, or the analysis ended."""
    context_changed = Signal()
    """The project, the results, or the models added or selected changed."""
    message = Signal(str)
    """Anyone may emit a line for the status bar."""
    reread_requested = Signal(dict)
    """Asks for the source to be read again with these ReadOptions fields changed."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project: Project | None = None
        self.model_ids: tuple[str, ...] = ()
        """The models that are ticked."""
        self.results: tuple[ModelResult, ...] = ()
        self.problem = ""
        """Why the analysis stopped short, if it did."""
        self.added: tuple[str, ...] = ()
        self.selected: str | None = None
        self.history = UndoHistory(self, self._set_project)
        self.jobs = Jobs(self)
        self.worker = self.jobs.worker("Fitting")
        self.worker.cancelled.connect(partial(self._finish, "The analysis was cancelled."))
        self.worker.crashed.connect(partial(self._finish, "An error stopped the analysis."))
        self._known: dict[str, ModelResult] = {}
        self._context: ViewContext | None = None
        self._redraw = QTimer(self, singleShot=True, interval=REDRAW_MS)
        self._redraw.timeout.connect(self._announce_results)

    @property
    def complete(self) -> bool:
        """Whether every ticked model has its result."""
        return self.project is not None and len(self.results) == len(self.model_ids)

    @property
    def interrupted(self) -> bool:
        """Whether the analysis stopped short and could be resumed."""
        enough = self.project is not None and self.project.selected.points >= FEWEST_POINTS
        return enough and not self.complete and not self.worker.busy

    @property
    def context(self) -> ViewContext | None:
        if self._context is None and self.project is not None:
            self._context = context_of(self.project, self.results, self.added, self.selected)
        return self._context

    def open(self, project: Project | None) -> None:
        self.history.forget()
        self.added, self.selected = (), None
        self._set_project(project, opened=True)

    def edit(self, label: str, project: Project) -> None:
        """One step that can be undone."""
        self.history.record(label, self.project, project)

    def choose_data_set(self, position: int) -> None:
        """Looking at another one is not a step to undo."""
        if self.project is not None and position != self.project.position:
            self.history.end_run()
            self._set_project(switched(self.project, position))

    def update(self, **changes: Any) -> None:
        """Change fields of the project. A run of changes to one setting is undone as one."""
        self._adjust(changes, next(iter(changes)))

    def update_ranking(self, **changes: Any) -> None:
        if self.project is not None:
            self._adjust({"ranking": replace(self.project.ranking, **changes)}, next(iter(changes)))

    def take_offer(self, offer: Offer) -> None:
        if self.project is not None:
            self.edit(offer.label, offer.change(self.project))

    def undo(self) -> None:
        self.history.undo()

    def select(self, model_id: str | None) -> None:
        if model_id != self.selected:
            self.selected = model_id
            self._announce_context()

    def set_added(self, model_id: str, added: bool) -> None:
        """Keep a model on the plots, whatever its rank."""
        others = tuple(each for each in self.added if each != model_id)
        self.added = (*others, model_id) if added else others
        self._announce_context()

    def resume(self) -> None:
        """Fit what a cancelled analysis left out."""
        self._analyse()
        self._announce_results()

    def close(self) -> None:
        self._redraw.stop()
        self.jobs.shut_down()

    def _adjust(self, changes: dict[str, Any], setting: str) -> None:
        if self.project is None or (project := replace(self.project, **changes)) == self.project:
            return
        label = f"Change {_SETTING_NAMES.get(setting, f'{setting} setting')}"
        self.history.record(label, self.project, project, extendable=setting != "models")

    def _set_project(self, project: Project | None, opened: bool = False) -> None:
        before, self.project, self._context = self.project, project, None
        reassess = opened or _inputs_of(before) != _inputs_of(project)
        if reassess:
            self._analyse()
        if opened:
            self.opened.emit()
        self.project_changed.emit()
        if reassess:
            self.results_changed.emit()
        self._announce_context()

    def _analyse(self) -> None:
        self.worker.stop()
        self.model_ids, self.results, self.problem = (), (), ""
        known, self._known = self._known.values(), {}
        if self.project is None:
            return
        record, fitting = self.project.selected, self.project.fitting
        self._known = FitStore(record, fitting, known).results
        own = self.project.forecast.combinations
        try:
            if self.project.models != ():
                self.model_ids = resolve_models(self.project.models, record.kind, own)
            require_enough_data(record)
        except InputError as error:
            self.problem = str(error)
            return
        self._gather()
        if missing := [id for id in self.model_ids if id not in self._known]:
            kept = tuple(self._known.values())
            job = partial(assess_models, record, missing, fitting, own, kept, in_order=False)
            self.worker.stream(job, self._take, self._finish, self._finish)

    def _gather(self) -> None:
        self.results = tuple(self._known[id] for id in self.model_ids if id in self._known)

    def _take(self, result: ModelResult) -> None:
        self._known[result.id] = result
        if not self._redraw.isActive():
            self._redraw.start()

    def _finish(self, problem: str = "") -> None:
        self._gather()
        self.problem = "" if self.complete else problem
        self._announce_results()

    def _announce_results(self) -> None:
        self._redraw.stop()
        self._gather()
        self._context = None
        self.results_changed.emit()
        self._announce_context()

    def _announce_context(self) -> None:
        self._context = None
        self.context_changed.emit()


def _inputs_of(project: Project | None) -> object:
    if project is None:
        return None
    return project.selected, project.fitting, project.models, project.forecast.combinations
