"""How the forecast has moved from update to update, and how each one fared."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats, floats
from analysis.presentation.blocks import Band, Block, Column, Paragraph, Plot, Series, Table
from analysis.presentation.dates import Calendar
from analysis.presentation.numbers import UNDEFINED, singular, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import rate_label
from analysis.presentation.precision import rough, rough_time
from analysis.presentation.snapshots import (
    end_words,
    estimate_column,
    figure_column,
    release_words,
    span_column,
    target_words,
)
from analysis.project.history import Figure, Snapshot
from analysis.project.project import Project
from analysis.project.snapshots import Outcome, end_in, is_repeat, outcome_of
from analysis.wording import counted

BRIEF_ROWS = 5
NO_HISTORY = (
    "No forecast has been recorded yet. Each reload of the data records one, and this page then "
    "shows how the forecast moves."
)


def history_blocks(project: Project) -> tuple[Block, ...]:
    snapshots = _distinct(project.history)
    if not snapshots:
        return (Paragraph(NO_HISTORY, "note"),)
    plots = (_release_plot(project, snapshots), _intensity_plot(project, snapshots))
    return (
        Paragraph(movement(project), "conclusion"),
        *_track_record(project, snapshots),
        _table(project, snapshots, "Forecast at each update"),
        *filter(None, plots),
    )


def brief_history(project: Project) -> tuple[Block, ...]:
    """For a short report: a sentence or two and the latest updates, or nothing."""
    snapshots = _distinct(project.history)
    if not snapshots:
        return ()
    text = sentences(movement(project), *(p.text for p in _track_record(project, snapshots)))
    return Paragraph(text), _table(project, snapshots[-BRIEF_ROWS:], "Latest forecasts")


def movement(project: Project) -> str:
    """From the last forecast but one to the last."""
    *earlier, last = _distinct(project.history)
    if last.intensity is None:
        return f"There is no forecast from the data to {end_words(last)}. {last.note}"
    alike = (each for each in earlier[::-1] if (each.basis, each.unit) == (last.basis, last.unit))
    before = next((each for each in alike if each.intensity), None)
    rate = f"{rough(last.intensity.estimate.value)} failures per {singular(last.unit)}"
    if before is None or before.intensity is None:
        release = f"Target: {release_words(last)}." if last.target else ""
        return sentences(f"With the data to {end_words(last)}, the intensity is {rate}.", release)
    was = rough(before.intensity.estimate.value)
    return sentences(
        _release_movement(project, before, last),
        f"The intensity is {rate}; with the data to {end_words(before)} it was {was}.",
    )


def _release_movement(project: Project, before: Snapshot, last: Snapshot) -> str:
    if last.target is None:
        return ""
    if before.target != last.target:
        return f"Target (changed since the forecast before): {release_words(last)}."
    ends = [end_in(project, each) for each in (before, last)]
    waits = [each.time_to_target.value if each.time_to_target else None for each in (before, last)]
    if ends[0] is None or ends[1] is None or not waits[0] or not waits[1]:
        return f"Target: {release_words(last)}. Before: {release_words(before)}."
    slip = ends[1] + waits[1] - ends[0] - waits[0]
    moved = f"moved {rough_time(abs(slip), last.unit)} {'later' if slip > 0 else 'earlier'}"
    return f"The forecast release has {moved if slip else 'not moved'}: {release_words(last)}."


def _distinct(history: Sequence[Snapshot]) -> list[Snapshot]:
    """An update that changed nothing is shown once."""
    return [*history[:1], *(now for was, now in pairwise(history) if not is_repeat(now, was))]


def _track_record(project: Project, snapshots: Sequence[Snapshot]) -> tuple[Paragraph, ...]:
    outcomes = [outcome for each in snapshots if (outcome := outcome_of(project, each))]
    if not outcomes:
        return ()
    held = sum(each.within_interval for each in outcomes)
    text = (
        f"The failures that then came were within the interval for {held} of "
        f"{counted(len(outcomes), 'past forecast')}."
    )
    return (Paragraph(text, "plain" if 3 * held >= 2 * len(outcomes) else "caution"),)


def _table(project: Project, snapshots: Sequence[Snapshot], title: str) -> Table:
    outcomes = [outcome_of(project, each) for each in snapshots]
    columns = [
        Column("Data to", [end_words(each) for each in snapshots]),
        Column("Failures", [each.failures for each in snapshots]),
        figure_column("Intensity", [each.intensity for each in snapshots]),
    ]
    if len({(each.target, each.unit) for each in snapshots if each.target}) > 1:
        columns.append(Column("Target", [target_words(s.target, s.unit) for s in snapshots]))
    if any(each.target for each in snapshots):
        columns.append(Column("Target met", [release_words(each) for each in snapshots]))
    if any(outcomes):
        unit = project.filtered.unit
        columns += [
            span_column("In the next", [(o.span if o else None, unit) for o in outcomes]),
            estimate_column("Forecast", [o.forecast if o else None for o in outcomes], "count"),
            Column(
                "Came",
                [o.observed if o else None for o in outcomes],
                texts=list(map(_came, outcomes)),
            ),
        ]
    recorded = [f"{s.recorded:%Y-%m-%d}" if s.recorded else "afterwards" for s in snapshots]
    return Table(title, (*columns, Column("Recorded", recorded)), note=_note(project, snapshots))


def _came(outcome: Outcome | None) -> str:
    if outcome is None:
        return UNDEFINED
    side = "above" if outcome.observed > outcome.forecast.high else "below"
    return f"{outcome.observed:,g}" + ("" if outcome.within_interval else f" ({side})")


def _note(project: Project, snapshots: Sequence[Snapshot]) -> str:
    levels = " or ".join(dict.fromkeys(percent(each.level) for each in snapshots))
    units = " or ".join(dict.fromkeys(singular(each.unit) for each in snapshots))
    unlike = sum(end_in(project, each) is None for each in snapshots)
    return sentences(
        f"Intensity is in failures per {units}. In brackets: {levels} intervals.",
        f"Not plotted or checked: {counted(unlike, 'forecast')} made with other filters, rows "
        "or units." * bool(unlike),
    )


def _release_plot(project: Project, snapshots: Sequence[Snapshot]) -> Plot | None:
    target, calendar = snapshots[-1].target, Calendar.of(project.filtered)
    x, waits = _path(project, [(s, s.time_to_target) for s in snapshots if s.target == target])
    when = x + waits
    if np.isfinite(when[0]).sum() < 2:
        return None
    top = float(x[-1] + 3 * max(waits[0][np.isfinite(waits[0])].max(), x[-1] - x[0]))
    low, high = np.minimum(when[1:], 2 * top)
    return Plot(
        "When the target will be met",
        _label("End of the data", project),
        _label("Forecast release", project),
        (*_line("Forecast release", x, when[0]), Series("End of the data", x, x, key="guide")),
        (Band("Interval", x, low, high, "auto"),),
        y_range=(float(x[0]), top) if (when[2] > top).any() else None,
        note="A level line is a date that holds. The target is met where the two lines meet.",
        x_calendar=calendar,
        y_calendar=calendar,
    )


def _intensity_plot(project: Project, snapshots: Sequence[Snapshot]) -> Plot | None:
    x, rates = _path(project, [(each, each.intensity) for each in snapshots])
    if x.size < 2:
        return None
    return Plot(
        "Failure intensity at each update",
        _label("End of the data", project),
        rate_label(project.filtered),
        _line("Intensity", x, rates[0]),
        (Band("Interval", x, rates[1], rates[2], key="auto"),),
        x_calendar=Calendar.of(project.filtered),
    )


def _path(
    project: Project, figures: Sequence[tuple[Snapshot, Figure | None]]
) -> tuple[Floats, Floats]:
    """Ends of the data in order, with rows of value, low and high. The last at each end counts."""
    ends = {end_in(project, snapshot): figure for snapshot, figure in figures}
    found = sorted((end, each.estimate) for end, each in ends.items() if each and end is not None)
    rows = floats([(end, e.value, e.low, e.high) for end, e in found]).reshape(-1, 4).T
    return rows[0], rows[1:]


def _label(text: str, project: Project) -> str:
    return text if Calendar.of(project.filtered) else with_unit(text, project.filtered.unit)


def _line(label: str, x: Floats, y: Floats) -> tuple[Series, ...]:
    return Series(label, x, y, key="auto"), Series("", x, y, "points", "auto")
