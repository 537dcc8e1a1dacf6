"""Assembles a project's report."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from analysis.presentation.blocks import Block, Paragraph, Section, Table, pairs_table
from analysis.presentation.context import ViewContext
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.tables import answers_table
from analysis.presentation.ranking import ranking_remarks, ranking_table
from analysis.presentation.report.document import Report
from analysis.presentation.report.inputs import report_inputs
from analysis.presentation.report.provenance import provenance_section, subject_of
from analysis.presentation.report.ranking_report import ranking_report
from analysis.presentation.report.release_report import release_report
from analysis.presentation.report.sections import SECTIONS
from analysis.presentation.report.summary import page_one, shortened
from analysis.progress import Progress, no_progress, part_of
from analysis.project.project import Project

TITLE = "Software reliability report"
_LONGEST_SUBJECT = 150


def make_report(
    project: Project,
    sections: Collection[str] | None = None,
    progress: Progress = no_progress,
    seen: ViewContext | None = None,
    ready: Mapping[str, Section | None] | None = None,
    kind: str = "full",
) -> Report:
    """`seen` is the window's context, and `ready` holds sections that need not be made again."""
    subject = shortened(subject_of(project), _LONGEST_SUBJECT)
    if kind == "ranking":
        return ranking_report(project, subject, seen, progress)
    if kind == "release":
        return release_report(project)
    if sections is None:
        sections = [each.id for each in SECTIONS if each.is_default(project)]
    chosen = [each for each in SECTIONS if each.id in sections and each.suits(project)]
    steps = 1 + len(chosen)
    inputs = report_inputs(project, seen, part_of(progress, 0, steps))
    further = [_figures(inputs.forecast), _ranking(inputs.context)]
    for place, section in enumerate(chosen, 1):
        made = (ready or {}).get(section.id)
        further += [made] if made else section.describe(inputs, part_of(progress, place, steps))
    further.append(provenance_section(inputs.context, inputs.forecast, [s.id for s in chosen]))
    return Report(TITLE, subject, _tidied(page_one(inputs)), _tidied(further))


def _figures(forecast: ForecastContext | Paragraph) -> Section:
    if isinstance(forecast, Paragraph) or forecast.answers is None:
        return Section("", ())
    return Section("The answer in figures", (answers_table(forecast, forecast.answers),))


def _ranking(context: ViewContext) -> Section:
    if not context.ranking.rows:
        return Section("", ())
    table = ranking_table(context)
    meanings = {each.heading: each.tooltip for each in table.columns if each.tooltip}
    key = pairs_table("How to read the ranking", meanings.items(), "Column", "Meaning")
    return Section("Ranking in full", (replace(table, title=""), *ranking_remarks(context), key))


def _tidied(sections: Iterable[Section]) -> tuple[Section, ...]:
    """Drops empty sections, and table titles that repeat their section's title."""

    def retitled(block: Block, heading: str) -> Block:
        if isinstance(block, Table) and block.title == heading:
            return replace(block, title="")
        return block

    return tuple(
        Section(section.title, tuple(retitled(block, section.title) for block in section.blocks))
        for section in sections
        if section.blocks
    )
