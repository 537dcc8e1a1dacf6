"""Reliability growth as MIL-HDBK-189 reports it."""

from analysis.growth.modes import mode_column
from analysis.presentation.analyses.declaration import Analysis, View
from analysis.presentation.analyses.growth.findings import analyse_growth
from analysis.presentation.analyses.growth.views import plot_blocks, table_blocks
from analysis.presentation.analyses.settings import Number, OneOf, level_setting
from analysis.project.project import Project


def _columns(project: Project) -> dict[str | None, str]:
    chosen = project.growth.mode_column, project.growth.effectiveness_column
    return {each: each or "Automatic" for each in (None, *project.selected.columns, *chosen)}


def _projects_fixes(project: Project) -> bool:
    return project.growth.asks_for_projection or bool(mode_column(project.selected, project.growth))


ANALYSIS = Analysis(
    settings=(
        level_setting("growth.level", "Bounds"),
        OneOf(
            "growth.mode_column",
            "Modes",
            "the column of each failure's mode: A (stays unfixed), BC (fixed during the test), or "
            "BD and a number (fixed after it)",
            metavar="COLUMN",
            labels=_columns,
            shown=lambda project: _projects_fixes(project) or bool(project.selected.columns),
        ),
        OneOf(
            "growth.effectiveness_column",
            "Effectiveness",
            "the column with the share of a mode's failures that its delayed fix removes",
            metavar="COLUMN",
            labels=_columns,
            shown=_projects_fixes,
        ),
        Number(
            "growth.effectiveness",
            "Where blank",
            "the effectiveness of the delayed fixes that have none, from 0 to 1",
            metavar="E",
            default="none",
            minimum=0,
            maximum=1,
            shown=_projects_fixes,
        ),
    ),
    run=lambda project, _: analyse_growth(project.selected, project.growth, project.first or 1),
    views=(View("Duane plot", plot_blocks), View("Figures", table_blocks)),
)
