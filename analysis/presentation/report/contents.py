"""From a project to its report."""

from collections.abc import Collection, Mapping

from analysis.presentation.blocks import Column, Section, Table
from analysis.presentation.context import ViewContext
from analysis.presentation.ranking import ranking_remarks, ranking_table
from analysis.presentation.report.document import Report
from analysis.presentation.report.inputs import report_inputs
from analysis.presentation.report.provenance import provenance_section, subject_of
from analysis.presentation.report.sections import DEFAULT_SECTIONS, SECTIONS
from analysis.presentation.report.summary import summary_sections
from analysis.progress import Progress, no_progress, part_of
from analysis.project.project import Project

TITLE = "Software reliability report"


def make_report(
    project: Project,
    sections: Collection[str] = DEFAULT_SECTIONS,
    progress: Progress = no_progress,
    seen: ViewContext | None = None,
    ready: Mapping[str, Section | None] | None = None,
) -> Report:
    """`seen` is the window's context, and `ready` holds sections that need not be made again."""
    chosen = [each for each in SECTIONS if each.id in sections and each.suits(project)]
    steps = 1 + len(chosen)
    inputs = report_inputs(project, seen, part_of(progress, 0, steps))
    further = [_ranking(inputs.context)]
    for place, section in enumerate(chosen, 1):
        made = (ready or {}).get(section.id)
        further += [made] if made else section.describe(inputs, part_of(progress, place, steps))
    further.append(provenance_section(inputs.context, inputs.forecast, [s.id for s in chosen]))
    summary = summary_sections(inputs.context, inputs.forecast)
    return Report(TITLE, subject_of(project), summary, tuple(s for s in further if s.blocks))


def _ranking(context: ViewContext) -> Section:
    if not context.ranking.rows:
        return Section("", ())
    table = ranking_table(context)
    # Paper has no tooltips.
    explained = [column for column in table.columns if column.tooltip]
    meanings = (
        Column("Column", [column.heading for column in explained]),
        Column("Meaning", [column.tooltip for column in explained]),
    )
    key = Table("How to read the ranking", meanings)
    return Section("Ranking in full", (table, *ranking_remarks(context), key))
