"""The release report, under its earlier name."""

from analysis.presentation.blocks import Section
from analysis.presentation.report.inputs import ReportInputs
from analysis.presentation.report.release_report import release_report

MOST_PAGES = 1


def release_sections(inputs: ReportInputs) -> tuple[Section, ...]:
    return release_report(inputs.project).summary
