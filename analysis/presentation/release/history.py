"""How the forecast has moved from update to update, and how each one fared."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace

from analysis.arrays import Floats, floats
from analysis.data.clock import last_day
from analysis.data.spans import is_date, typed_moment
from analysis.errors import InputError
from analysis.forecasting.answers import Estimate
from analysis.presentation.blocks import Band, Block, Column, Marker, Paragraph, Plot, Series, Table
from analysis.presentation.dates import Calendar
from analysis.presentation.forecast.wording import per_words, rate_unit, scaled
from analysis.presentation.numbers import UNDEFINED, format_time, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.precision import chance, rough_time
from analysis.presentation.release.criteria import TARGETS, count_words, limit_words
from analysis.presentation.release.words import day_words
from analysis.presentation.scope import bug_noun
from analysis.presentation.snapshots import estimate_column
from analysis.project.history import Snapshot
from analysis.project.project import Project
from analysis.project.readiness import Readiness
from analysis.project.snapshots import (
    Outcome,
    distinct,
    end_in,
    limits_held,
    open_outcome_of,
    outcome_of,
    scale_in,
    was_ready,
)
from analysis.release.history import History
from analysis.wording import counted, listed

_BRIEF_ROWS = 5
_BRIEF_COLUMNS = ("No.", "Data to", "Failures", "Open", "Chance", "Target met", "Forecast", "Came")
NO_HISTORY = "No forecast has been recorded yet. Each reload of the data records one."


def history_blocks(project: Project) -> tuple[Block, ...]:
    if not project.history:
        return (Paragraph(NO_HISTORY, "note"),)
    words = sentences(moved_words(project), track_record_words(project))
    return (
        *([Paragraph(words, "conclusion")] if words else []),
        _table(project),
        *_plots(project),
    )


def brief_history(project: Project) -> Table:
    """The latest updates, in a terminal's width."""
    table = _table(project)
    columns = (
        Column(each.heading, each.values[-_BRIEF_ROWS:], texts=each.all_texts()[-_BRIEF_ROWS:])
        for each in table.columns
        if each.heading in _BRIEF_COLUMNS
    )
    return Table("Latest forecasts", tuple(columns), note=table.note)


def moved_words(project: Project, readiness: Readiness | None = None) -> str:
    """From the latest recorded forecast on older data to today. Empty if there is none."""
    now = project.range_start + project.selected.duration
    ends = ((each, end_in(project, each)) for each in reversed(project.history))
    older = ((each, end) for each, end in ends if end is not None and 0 <= end < now * (1 - 1e-9))
    before, end = max(older, key=lambda pair: pair[1], default=(None, 0.0))
    if before is None:
        return ""
    history, times = History.of(project.filtered), floats([end, now])
    found = history.found_by(times)
    counts = f"{counted(found[1] - found[0], bug_noun(project.selected))} found"
    if history.closed:
        opened, closed = history.opened_and_closed_by(times)
        still_open = opened[1] - closed[1]
        changes = [counts, f"{closed[1] - closed[0]:,.0f} closed"]
        # Today's data may no longer count a bug that was open then, or count one more.
        said = before.verdict.open_now if before.verdict else None
        if said is not None and (revised := opened[0] - closed[0] - said):
            how = "reopened or moved in" if revised > 0 else "rejected or moved out"
            changes.append(f"{abs(revised):,.0f} {how}")
        counts = f"{listed(changes)}, leaving {still_open:,.0f} open"
    if before.end_date:
        since = f"Since {day_words(last_day(before.end_date), project.selected.as_of)}"
    else:
        since = f"In the last {format_time(now - end, project.filtered.unit)}"
    return sentences(f"{since}: {counts}.", _chance_then(before, readiness))


def track_record_words(project: Project) -> str:
    """How this project's recorded forecasts fared. Empty until one can be checked."""
    snapshots, history = distinct(project), History.of(project.filtered)
    outcomes = [outcome_of(project, each) for each in snapshots]
    outcomes += [open_outcome_of(project, each, history) for each in snapshots]
    held = [each.within_interval for each in outcomes if each]
    if not held:
        return ""
    return f"In this project, {sum(held)} of {counted(len(held), 'forecast range')} held."


def past_day_words(project: Project) -> str:
    """How the limits stood on a planned day that the data have passed. Else empty."""
    record, settings = project.selected, project.release
    try:
        day = record.time_at(typed_moment(settings.planned, ending=True))
    except InputError:
        return ""
    held = limits_held(History.of(record), settings.limits, day) if day else None
    if not held:
        return ""
    return f"On {settings.planned}, {sum(held)} of {counted(len(held), 'limit')} held."


def _chance_then(before: Snapshot, readiness: Readiness | None) -> str:
    if readiness is None or (verdict := before.verdict) is None:
        return ""
    project = readiness.project
    scale, then, now = scale_in(project, before) or 1.0, before.target, project.forecast.target
    same_target = then == now
    if then and now and then.kind == now.kind:
        power = {"mtbf": 1, "intensity": -1, "reliability": 0}[then.kind]
        same_target = math.isclose(then.value * scale**power, now.value)
    same_day = math.isclose(scale * verdict.ahead, readiness.ahead)
    if is_date(project.release.planned):
        same_day = verdict.on == readiness.on
    if same_day and same_target and set(verdict.limits) == set(project.release.limits):
        was = chance(verdict.chance)
        same = was == chance(readiness.forecast.chance)
        return "The chance is unchanged." if same else f"The chance was {was}."
    return "The criteria or the day have changed since."


def _table(project: Project) -> Table:
    snapshots, history = distinct(project), History.of(project.filtered)
    outcomes = [outcome_of(project, each) for each in snapshots]
    opened = [open_outcome_of(project, each, history) for each in snapshots]
    ready = [was_ready(project, each, history) for each in snapshots]
    verdicts, unit = [each.verdict for each in snapshots], project.filtered.unit
    spans, open_spans = (
        [rough_time(each.span, unit) if each else None for each in kind]
        for kind in (outcomes, opened)
    )
    numbers = range(1, len(snapshots) + 1)
    asked = [_criteria_words(each, bug_noun(project.selected)) for each in snapshots]
    columns = (
        Column("No.", numbers),
        Column("Data to", list(map(_end_words, snapshots))),
        Column("Failures", [each.failures for each in snapshots]),
        Column("Open", [each.open_now if each else None for each in verdicts]),
        Column("Planned", list(map(_planned_words, snapshots))),
        _chance_column("Chance", [each.chance if each else None for each in verdicts]),
        Column("Was ready", [None if each is None else "yes" if each else "no" for each in ready]),
        _chance_column("Target met", [each.chance_target_met for each in snapshots]),
        estimate_column(f"Rate {per_words(project)}", [_rate(project, s) for s in snapshots]),
        Column("In the next", spans),
        *_outcome_columns("Forecast", "Came", outcomes),
        Column("After", open_spans if open_spans != spans else [None] * len(spans)),
        *_outcome_columns("Open forecast", "Were open", opened),
        Column("Criteria", asked if len(set(asked)) > 1 else [None] * len(asked)),
        Column(
            "Recorded",
            [f"{s.recorded:%Y-%m-%d}" if s.recorded else "afterwards" for s in snapshots],
        ),
    )
    levels = " or ".join(dict.fromkeys(percent(each.level) for each in snapshots))
    unlike = sum(end_in(project, each) is None for each in snapshots)
    note = sentences(
        f"In brackets: {levels} ranges.",
        f"Not compared or checked: {counted(unlike, 'forecast')} made with other filters, rows, "
        "columns, units or days off." * bool(unlike),
        *(each.note for each in snapshots[-1:]),
    )
    filled = tuple(each for each in columns if any(value is not None for value in each.values))
    return Table("Forecast at each update", filled, tuple(map(str, numbers)), note)


def _rate(project: Project, snapshot: Snapshot) -> Estimate | None:
    """In the unit of today's target."""
    if snapshot.intensity is None or not (scale := scale_in(project, snapshot)):
        return None
    return scaled(snapshot.intensity.estimate, rate_unit(project).length / scale)


def _end_words(snapshot: Snapshot) -> str:
    end = snapshot.end_date
    return str(last_day(end)) if end else format_time(snapshot.end, snapshot.unit)


def _planned_words(snapshot: Snapshot) -> str | None:
    if (verdict := snapshot.verdict) is None:
        return None
    if verdict.on is None:
        return f"in {format_time(verdict.ahead, snapshot.unit)}"
    return str(last_day(verdict.on))


def _criteria_words(snapshot: Snapshot, noun: str) -> str | None:
    limits = snapshot.verdict.limits if snapshot.verdict else ()
    texts = [limit_words(each, noun) for each in limits]
    if target := snapshot.target:
        texts.append(f"{TARGETS[target.kind]} {target.value:.4g} ({snapshot.unit or 'no unit'})")
    return "; ".join(texts) or None


def _chance_column(heading: str, shares: Sequence[float | None]) -> Column:
    return Column(heading, shares, texts=[UNDEFINED if s is None else chance(s) for s in shares])


def _outcome_columns(
    forecast: str, came: str, outcomes: Sequence[Outcome | None]
) -> tuple[Column, Column]:
    def observed(outcome: Outcome) -> str:
        side = " (above)" if outcome.observed > outcome.forecast.high else " (below)"
        return f"{outcome.observed:,g}{'' if outcome.within_interval else side}"

    said = [count_words(each.forecast) if each else UNDEFINED for each in outcomes]
    seen = [observed(each) if each else UNDEFINED for each in outcomes]
    return (
        Column(forecast, [each.forecast.value if each else None for each in outcomes], texts=said),
        Column(came, [each.observed if each else None for each in outcomes], texts=seen),
    )


def _plots(project: Project) -> Iterator[Plot]:
    """Of several forecasts on the same data, the last counts. Chances are for the latest limits."""
    latest = {end: each for each in project.history if (end := end_in(project, each)) is not None}
    verdicts = [(end, each.verdict) for end, each in sorted(latest.items()) if each.verdict]
    chances = [(end, 100 * v.chance) for end, v in verdicts if v.limits == verdicts[-1][1].limits]
    rates = [(end, *astuple(r)) for end in sorted(latest) if (r := _rate(project, latest[end]))]
    calendar = Calendar.of(project.filtered)
    x_label = "Data to" if calendar else with_unit("Data to", project.filtered.unit)

    def plot(title: str, y_label: str, x: Floats, y: Floats) -> Plot:
        lines = Series("", x, y, key="auto"), Series("", x, y, "points", "auto")
        return Plot(f"{title}, at each update", x_label, y_label, lines, x_calendar=calendar)

    if len(chances) > 1:
        yield replace(plot("Chance of being ready", "%", *floats(chances).T), y_range=(0, 100))
    if len(rates) > 1:
        x, y, low, high = floats(rates).T
        drawn = plot("Failure rate", f"Failures {per_words(project)}", x, y)
        yield replace(drawn, bands=(Band("", x, low, high, "auto"),), markers=_target_line(project))


def _target_line(project: Project) -> tuple[Marker, ...]:
    target = project.forecast.target
    if target is None or target.kind == "reliability":
        return ()
    rate = target.value if target.kind == "intensity" else 1 / target.value
    return (Marker("y", rate * rate_unit(project).length, "Target"),)
