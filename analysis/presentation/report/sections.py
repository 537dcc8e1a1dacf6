"""Every section that the full report can have after page one, in order."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from analysis.errors import InputError
from analysis.presentation.analyses.catalog import ANALYSES, Listing
from analysis.presentation.autoregressive import autoregressive_result
from analysis.presentation.blocks import Block, Paragraph, Section
from analysis.presentation.context import ViewContext
from analysis.presentation.data import data_table
from analysis.presentation.data_sets import comparison_blocks
from analysis.presentation.details import model_details
from analysis.presentation.forecast.sections import forecast_section
from analysis.presentation.ranking import ranking_remarks
from analysis.presentation.release.history import history_blocks
from analysis.presentation.report.inputs import ReportInputs
from analysis.presentation.simulation.segments import segments_section
from analysis.presentation.simulation.study import study_section
from analysis.presentation.views import DATA_VIEWS, FIT_VIEWS, PREDICTION_VIEWS, VIEWS, View
from analysis.progress import Progress
from analysis.project.comparing import compare
from analysis.project.project import Project
from analysis.simulation.parallel import Workers
from analysis.simulation.segments import combine_segments, simulate_suite
from analysis.simulation.study import run_study


@dataclass(frozen=True)
class ReportSection:
    id: str
    title: str
    summary: str
    build: Callable[[ReportInputs, Progress], Sequence[Block | Section]]
    """Blocks go under the title. Sections follow them, under their own."""
    default: bool | Callable[[Project], bool] = True
    """Whether it is made unless the user chooses otherwise."""
    suits: Callable[[Project], bool] = lambda project: True
    """For other projects it is neither offered nor made."""

    def is_default(self, project: Project) -> bool:
        return self.default(project) if callable(self.default) else self.default

    def describe(self, inputs: ReportInputs, progress: Progress) -> list[Section]:
        """A section that these data do not allow says why, and the rest of the report stands."""
        try:
            parts = self.build(inputs, progress)
        except InputError as error:
            parts = [Paragraph(f"This section cannot be made. {error}", "caution")]
        own = tuple(part for part in parts if not isinstance(part, Section))
        return [Section(self.title, own), *(part for part in parts if isinstance(part, Section))]


def _of_views(views: Iterable[View], context: ViewContext, progress: Progress) -> tuple[Block, ...]:
    """Without the remarks that stand under the ranking already."""
    blocks: list[Block] = []
    said = ranking_remarks(context)
    for view in views:
        progress(0.5, view.title)
        blocks += (block for block in view.describe(context, progress) if block not in said)
    return tuple(blocks)


def _estimates(inputs: ReportInputs, progress: Progress) -> list[Block | Section]:
    context = inputs.context
    parts: list[Block | Section] = [*_of_views([VIEWS["estimates"]], context, progress)]
    for result in context.shown_results:
        # The Fit section has every model's measures.
        blocks = model_details(context, result, with_measures=False)
        if result is context.selected:
            blocks += _of_views([VIEWS["stability"], VIEWS["ml-against-ls"]], context, progress)
        parts.append(Section(f"{result.name} in detail", blocks))
    if autoregressive_result(context) in context.shown_results:
        view = VIEWS["autoregressive"]
        parts.append(Section(view.title, _of_views([view], context, progress)))
    return parts


def _fit(inputs: ReportInputs, progress: Progress) -> tuple[Block, ...]:
    return _of_views((v for v in FIT_VIEWS if v.id != "estimates"), inputs.context, progress)


def _prediction(inputs: ReportInputs, progress: Progress) -> tuple[Block, ...]:
    return _of_views(PREDICTION_VIEWS, inputs.context, progress)


def _forecast(inputs: ReportInputs, progress: Progress) -> list[Section]:
    if isinstance(inputs.forecast, Paragraph):
        return []
    return [replace(forecast_section(inputs.forecast, progress), title="Forecast in full")]


def _of_analysis(listing: Listing) -> ReportSection:
    def build(inputs: ReportInputs, progress: Progress) -> tuple[Block, ...]:
        analysis = listing.load()
        return analysis.blocks(inputs.project, analysis.run(inputs.project, progress))

    def offered(project: Project) -> bool:
        return listing.suits(project) or listing.possible(project)

    return ReportSection(listing.id, listing.title, listing.summary, build, listing.suits, offered)


def _study(inputs: ReportInputs, progress: Progress) -> list[Section]:
    project = inputs.project
    study = run_study(project.selected, project.simulation, project.fitting, Workers(), progress)
    return [study_section(study)]


def _segments(inputs: ReportInputs, progress: Progress) -> list[Section]:
    project = inputs.project
    suite = simulate_suite(project.selected, project.simulation, project.fitting, progress)
    combination = combine_segments(suite, project.simulation.segments, progress)
    return [segments_section(combination, project.first or 1)]


def _data(inputs: ReportInputs, progress: Progress) -> tuple[Block, ...]:
    points = VIEWS["point-table"].describe(inputs.context, progress)
    return *_of_views(DATA_VIEWS, inputs.context, progress), data_table(inputs.context), *points


SECTIONS = (
    ReportSection(
        "estimates",
        "Estimates",
        "parameters, their intervals and stability, ML against LS",
        _estimates,
    ),
    ReportSection("fit", "Fit", "the fitted curves, residuals and goodness of fit", _fit),
    ReportSection(
        "prediction",
        "Prediction quality",
        "u-plot, y-plot, likelihood ratios and hold-out",
        _prediction,
    ),
    ReportSection("forecast", "Forecast", "plots, every model's answers, the back-test", _forecast),
    ReportSection(
        "history",
        "History",
        "how the forecast has moved, and how each one fared",
        lambda inputs, _: history_blocks(inputs.project),
        suits=lambda project: bool(project.history),
    ),
    ReportSection(
        "comparison",
        "Data sets compared",
        "each one's curve, trend, best model and forecast",
        lambda inputs, progress: comparison_blocks(compare(inputs.project, progress)),
        suits=lambda project: bool(project.others),
    ),
    *map(_of_analysis, ANALYSES.values()),
    ReportSection(
        "study", "Validation study", "the models ranked on simulated sequences", _study, False
    ),
    ReportSection(
        "segments", "Segment combination", "the best model for each stretch", _segments, False
    ),
    ReportSection("data", "Data", "the trend plots and every point", _data, False),
)
