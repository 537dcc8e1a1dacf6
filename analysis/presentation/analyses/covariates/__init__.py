"""What test effort explains, and what more of it should find."""

from functools import partial
from typing import get_args

from analysis.covariates.catalog import HAZARDS
from analysis.covariates.columns import covariate_headings
from analysis.covariates.selection import Selection, select_model
from analysis.covariates.settings import RankBy
from analysis.data.record import MAX_POINTS
from analysis.presentation.analyses.covariates.effects import effect_blocks
from analysis.presentation.analyses.covariates.findings import CovariateFindings, answer_questions
from analysis.presentation.analyses.covariates.planning import budget_blocks, plan_blocks
from analysis.presentation.analyses.covariates.ranking import ranking_blocks
from analysis.presentation.analyses.declaration import Analysis, View
from analysis.presentation.analyses.settings import (
    Amounts,
    Number,
    OneOf,
    SomeOf,
    Switch,
    level_setting,
)
from analysis.progress import Progress, part_of
from analysis.project.project import Project

_latest_selection: dict[object, Selection] = {}
"""It serves again while only the questions change."""


def _run(project: Project, progress: Progress) -> CovariateFindings:
    record, first, chosen = project.selected, project.first or 1, project.covariates
    key = record, first, chosen.use, chosen.hazards, chosen.subsets, chosen.rank_by, chosen.holdout
    if (selection := _latest_selection.get(key)) is None:
        selection = select_model(record, chosen, first, part_of(progress, 0, 2))
        _latest_selection.clear()
        _latest_selection[key] = selection
    return answer_questions(selection, chosen, part_of(progress, 1, 2))


def covariates_in_use(project: Project) -> list[str]:
    use = project.covariates.use
    return [name for name in covariate_headings(project.selected) if use is None or name in use]


def _hazards_in_use(project: Project) -> tuple[str, ...]:
    return tuple(HAZARDS) if "all" in project.covariates.hazards else project.covariates.hazards


_budget = partial(Number, metavar="N", default="none", minimum=0, view="Budget")

ANALYSIS = Analysis(
    settings=(
        SomeOf(
            "covariates.use",
            "Covariates",
            "the columns of numbers that may explain the counts",
            default="all that can",
            labels=lambda project: {name: name for name in covariate_headings(project.selected)},
            read=covariates_in_use,
        ),
        Switch(
            "covariates.subsets", "Try their subsets", "leave out a covariate that adds nothing"
        ),
        SomeOf(
            "covariates.hazards",
            "Hazards",
            "how the chance of finding a fault changes in time",
            metavar="IDS",
            default=f"all of {', '.join(HAZARDS)}",
            labels=lambda _: {key: each.name for key, each in HAZARDS.items()},
            read=_hazards_in_use,
        ),
        OneOf(
            "covariates.rank_by",
            "Rank by",
            "how the best model is chosen",
            default="aic",
            labels=lambda _: {"aic": "AIC", "holdout": "Hold-out error"},
            choices=get_args(RankBy),
        ),
        Number(
            "covariates.holdout",
            "Held out",
            "rank by the error in predicting this many of the last intervals",
            metavar="N",
            default="a fifth",
            minimum=1,
            maximum=MAX_POINTS,
            whole=True,
            shown=lambda project: project.covariates.rank_by == "holdout",
        ),
        level_setting("covariates.level"),
        Amounts("covariates.plan", help="a coming interval's covariates; repeat it", repeated=True),
        _budget("covariates.budget", "Budget", "how best to spend this much in the next interval"),
        _budget("covariates.faults", "Faults to find", "the cost of so many in the next interval"),
        Amounts("covariates.costs", help="of one unit of each covariate", default="1"),
        Amounts("covariates.caps", help="the most that an interval can have"),
        Switch(
            "covariates.cap_at_seen",
            "Cap at the most seen",
            "hold a covariate that has no cap to its largest value in the data",
            view="Budget",
        ),
    ),
    run=_run,
    views=(
        View("Effects", effect_blocks),
        View("Plan", plan_blocks, "Add the coming intervals to see the failures to expect."),
        View("Budget", budget_blocks, "Type a budget, or a number of faults to find."),
        View("Models", lambda findings: ranking_blocks(findings.selection)),
    ),
)
