"""Where a report's numbers came from, so that it can be made again."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from pathlib import Path

from analysis.forecasting.settings import Combination
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.remote.opening import place_of
from analysis.presentation.blocks import Paragraph, Section, pairs_table
from analysis.presentation.context import ViewContext
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.tables import forecast_settings_table
from analysis.presentation.numbers import format_number
from analysis.presentation.ranking import ranking_settings_table
from analysis.project.project import Project
from analysis.version import VERSION

Entries = Iterator[tuple[str, str]]


def subject_of(project: Project) -> str:
    name = project.record.name
    file = Path(project.source.path) if project.source and project.source.path else None
    return file.name if file and name in ("", file.stem) else name or "Untitled data"


def rows_words(project: Project) -> str:
    """What became of the source's rows, and how many of their failures the analysis counts."""
    rows = project.source and project.source.rows
    read, counted = project.record.failures, project.selected.failures
    if not rows or math.isclose(read, counted):
        return rows.describe() if rows else ""
    return (
        f"{rows.describe('read')} Of their {format_number(read)} failures, the filters and the "
        f"range leave {format_number(counted)}."
    )


def provenance_section(
    context: ViewContext, forecast: ForecastContext | Paragraph, sections: Sequence[str]
) -> Section:
    entries = [*_source(context.project), *_analysis(context, sections)]
    tables = [pairs_table("Source and version", entries, "Item"), ranking_settings_table(context)]
    if isinstance(forecast, ForecastContext) and "forecast" not in sections:
        tables.append(forecast_settings_table(forecast))
    return Section("How this report was made", tuple(tables))


def _source(project: Project) -> Entries:
    source = project.source
    if source is None:
        yield "Source", "no file: the data were typed or simulated"
    else:
        yield (
            "Source",
            place_of(source) or "no file: the data were pasted, or are a built-in example",
        )
        if source.origin:
            yield "Fetched", f"{source.origin.fetched:%Y-%m-%d %H:%M} UTC"
        if source.sha256:
            yield "SHA-256 of the source", source.sha256
        yield "Reading options", ", ".join(_given_options(source.options)) or "none"
        if source.rows:
            yield "Rows", rows_words(project)
        yield from (("Note", note) for note in source.notes)
        yield from (("Warning", warning) for warning in source.warnings)
        yield "Edited since reading", "yes" if project.edited else "no"
    for number, each in enumerate(project.filters, 1):
        yield f"Filter {number}", each.describe()
    if not project.filters:
        yield "Filters", "none"
    if project.days_off:
        yield "Days off", project.days_off.describe()


def _analysis(context: ViewContext, sections: Sequence[str]) -> Entries:
    project = context.project
    yield "Models", ", ".join(row.result.id for row in context.ranking.rows) or "none"
    yield from ((f"Combination {each.name}", _rule(each)) for each in project.forecast.combinations)
    if context.reference:
        yield "Reference model", context.reference.id
    yield "Seed of the forecast", str(project.forecast.seed)
    if {"study", "segments"} & set(sections):
        yield "Seed of the simulations", str(project.simulation.seed)
    yield "Sections", ", ".join(sections) or "none"
    yield "Version", f"Failcast {VERSION}"


def _rule(combination: Combination) -> str:
    numbers = f"weights {', '.join(f'{weight:g}' for weight in combination.weights) or 'equal'}"
    if combination.rule == "accuracy":
        numbers = f"window {combination.window}"
    return f"{combination.rule}: {', '.join(combination.models)}; {numbers}"


def _given_options(options: ReadOptions) -> Iterator[str]:
    for each in fields(options):
        value = getattr(options, each.name)
        if value == each.default:
            continue
        if each.name == "where":
            value = " and ".join(map(_condition, value)) or "every row"
        elif isinstance(value, tuple):
            value = " and ".join(value)
        name = each.name.replace("_", " ")
        yield name if value is True else f"{name}: {value or 'none'}"


def _condition(rows: RowFilter) -> str:
    return f"{rows.column} is {'none' if rows.exclude else 'one'} of ({', '.join(rows.values)})"
