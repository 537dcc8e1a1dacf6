"""The list of the special analyses. Menus and help read it without importing any of them."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from analysis.presentation.analyses.declaration import Analysis
    from analysis.project.project import Project


class Listing(NamedTuple):
    id: str
    """Names its command, its report section, and the module here that holds its `ANALYSIS`."""
    title: str
    summary: str
    suits: Callable[[Project], bool]
    """Whether the project calls for it: the window then shows it, and the report includes it."""
    possible: Callable[[Project], bool] = lambda project: False
    """Whether the report offers it even where it does not suit."""

    def load(self) -> Analysis[Any]:
        declared: Analysis[Any] = import_module(f".{self.id}", __package__).ANALYSIS
        return declared


def _has_failure_modes(project: Project) -> bool:
    from analysis.growth.modes import suits_growth

    return suits_growth(project.selected, project.growth)


def _has_marked_phases(project: Project) -> bool:
    from analysis.project.phase_marks import starts_in_range

    return bool(starts_in_range(project))


def _has_covariates(project: Project) -> bool:
    from analysis.covariates.columns import suits_covariates

    return suits_covariates(project.selected)


ANALYSES = {
    each.id: each
    for each in (
        Listing(
            "growth",
            "Crow-AMSAA figures",
            "give the Crow-AMSAA growth rate, and the MTBF with bounds",
            _has_failure_modes,
            possible=lambda project: True,
        ),
        Listing(
            "phases",
            "Phases",
            "fit each phase of testing, or search for one change",
            _has_marked_phases,
            possible=lambda project: project.selected.kind == "times",
        ),
        Listing(
            "covariates",
            "Covariates",
            "explain counts by test effort, and plan the effort to come",
            _has_covariates,
        ),
        Listing(
            "modules",
            "Modules",
            "estimate the faults left in each module, riskiest first",
            lambda project: project.modules.metrics is not None,
        ),
    )
}
