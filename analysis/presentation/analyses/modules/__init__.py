"""Which modules of a program have the most faults left."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from analysis.errors import InputError
from analysis.estimation.regressors import numeric_headings
from analysis.models.catalog import find_model
from analysis.modules.matching import chosen_metrics
from analysis.modules.settings import DETECTION_MODELS
from analysis.presentation.analyses.declaration import Analysis, View
from analysis.presentation.analyses.modules.findings import analyse_modules
from analysis.presentation.analyses.modules.views import metric_blocks, risk_blocks
from analysis.presentation.analyses.settings import OneOf, Setting, SomeOf, level_setting
from analysis.presentation.scope import SEPARATOR, scope_parts
from analysis.project.data_sets import position_named
from analysis.project.project import Project
from analysis.wording import counted


def _offered(project: Project) -> dict[str, str]:
    metrics = project.modules.metrics
    return {name: name for name in numeric_headings(metrics.columns)} if metrics else {}


def _in_use(project: Project) -> dict[str, bool]:
    if project.modules.metrics:
        with suppress(InputError):
            return chosen_metrics(project.modules.metrics, project.modules)
    return {}


def _has_metrics(project: Project) -> bool:
    return project.modules.metrics is not None


def _leaving_out(project: Project, given: Iterable[str]) -> Project:
    names = list(project.records)
    left_out = tuple(names[position_named(project, each)] for each in given)
    return replace(project, modules=replace(project.modules, left_out=left_out))


def _scope(project: Project) -> str:
    """What the scopes of all the modules share."""
    modules = [each for each in project.data_sets if each.name not in project.modules.left_out]
    first, *others = map(scope_parts, modules)
    shared = [part for part in first if all(part in each for each in others)]
    if len({(each.filters, each.first, each.last, each.days_off) for each in modules}) > 1:
        shared.append("filters or ranges that differ by module")
    failures = counted(sum(each.selected.failures for each in modules), "failure")
    return SEPARATOR.join((*shared, f"{failures} in {counted(len(modules), 'module')}"))


ANALYSIS = Analysis(
    settings=(
        Setting("modules.metrics"),
        SomeOf(
            "modules.use",
            "Metrics",
            "the metrics that explain a module's faults",
            default="the first size",
            labels=_offered,
            read=_in_use,
            may_be_empty=True,
            shown=_has_metrics,
        ),
        SomeOf(
            "modules.logarithms",
            "As logarithms",
            "the metrics that enter as logarithms, or none",
            flag="--log",
            default="sizes, such as LOC",
            labels=lambda project: {name: name for name in _in_use(project)},
            read=lambda project: [name for name, logged in _in_use(project).items() if logged],
            may_be_empty=True,
            shown=_has_metrics,
        ),
        OneOf(
            "modules.model",
            "Model",
            "how the faults of each module are found in time",
            default=DETECTION_MODELS[0],
            labels=lambda _: {key: find_model(key).name for key in DETECTION_MODELS},
            choices=DETECTION_MODELS,
            shown=_has_metrics,
        ),
        SomeOf(
            "modules.left_out",
            "Leave out",
            "the data sets that are not modules",
            flag="--leave-out",
            labels=lambda project: {name: name for name in project.records},
            write=_leaving_out,
            may_be_empty=True,
            shown=_has_metrics,
        ),
        level_setting("modules.level"),
    ),
    run=lambda project, progress: analyse_modules(project.records, project.modules, progress),
    views=(View("Faults left", risk_blocks), View("Metrics and fit", metric_blocks)),
    data=lambda project: project.records,
    scope=_scope,
)
