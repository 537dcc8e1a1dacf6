"""Phases of testing: marked by the user, or found by a search for one change."""

from dataclasses import replace

from analysis.models.catalog import MODELS
from analysis.presentation.analyses.declaration import Analysis, View
from analysis.presentation.analyses.phases.findings import PhaseFindings, analyse_phases
from analysis.presentation.analyses.phases.views import plot_blocks, table_blocks
from analysis.presentation.analyses.settings import Number, OneOf, Typed, level_setting
from analysis.presentation.typed_times import times_text, typed_times
from analysis.progress import Progress
from analysis.project.phase_marks import starts_in_range, with_starts
from analysis.project.project import Project


def _run(project: Project, progress: Progress) -> PhaseFindings:
    settings = replace(project.phases, starts=starts_in_range(project))
    first = project.first or 1
    return analyse_phases(project.selected, settings, project.forecast, first, progress)


def _models(project: Project) -> dict[str, str]:
    kind = project.selected.kind
    return {m.id: m.name for m in MODELS.values() if m.is_poisson_process and kind in m.kinds}


ANALYSIS = Analysis(
    settings=(
        Typed(
            "phases.starts",
            "Starts",
            "the times or dates at which the later phases began, with commas between them",
            metavar="T,...",
            default="search for one",
            read=lambda project: times_text(starts_in_range(project), project.selected),
            write=lambda project, text: with_starts(project, typed_times(text, project.selected)),
        ),
        OneOf(
            "phases.model",
            "Model",
            "the Poisson-process model of each phase; the search always uses Goel-Okumoto",
            metavar="ID",
            default="goel-okumoto",
            labels=_models,
        ),
        Typed(
            "forecast.horizon",
            help="of the last phase's prediction: a time, such as 60 or '6 weeks', or a date",
            metavar="H",
            write=lambda project, text: project.with_question(horizon=text),
        ),
        level_setting("forecast.level"),
        Number("phases.seed", help="of the simulated test of a change", default="1", whole=True),
    ),
    run=_run,
    views=(View("Plot", plot_blocks), View("Each phase", table_blocks)),
)
