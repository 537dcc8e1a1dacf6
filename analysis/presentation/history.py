"""How the forecast has moved from update to update, and how each one fared."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from analysis.arrays import Floats, floats
from analysis.forecasting.settings import Target
from analysis.presentation.blocks import Band, Block, Column, Marker, Paragraph, Plot, Series, Table
from analysis.presentation.dates import Calendar
from analysis.presentation.estimates import central
from analysis.presentation.numbers import UNDEFINED, singular, with_unit
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.plotting import rate_label
from analysis.presentation.precision import rough_time
from analysis.presentation.snapshots import (
    end_words,
    estimate_column,
    figure_column,
    lacks_growth,
    no_date_note,
    release_date,
    release_words,
    span_column,
    target_words,
    wait_of,
)
from analysis.project.history import Figure, Snapshot
from analysis.project.project import Project
from analysis.project.snapshots import Outcome, end_in, is_current, is_repeat, outcome_of
from analysis.wording import counted

BRIEF_ROWS = 5
_NO_DATE = Figure(None, None, None)
NO_HISTORY = (
    "No forecast has been recorded yet. Each reload of the data records one, and this page then "
    "shows how the forecast moves."
)


def history_blocks(project: Project) -> tuple[Block, ...]:
    snapshots = _distinct(project.history)
    if not snapshots:
        return (Paragraph(NO_HISTORY, "note"),)
    drawn = (_release_plot(project, snapshots), _intensity_plot(project, snapshots))
    plots = [plot for plot in drawn if plot]
    return (
        *_out_of_date(project),
        Paragraph(movement(project), "conclusion"),
        *_track_record(project, snapshots),
        *plots[:1],
        _table(project, snapshots, "Forecast at each update"),
        *plots[1:],
    )


def brief_history(project: Project) -> tuple[Block, ...]:
    """For a short report: a sentence or two and the latest updates, or nothing."""
    snapshots = _distinct(project.history)
    if not snapshots:
        return ()
    text = sentences(movement(project), *(p.text for p in _track_record(project, snapshots)))
    table = _table(project, snapshots[-BRIEF_ROWS:], "Latest forecasts")
    return *_out_of_date(project), Paragraph(text), table


def _out_of_date(project: Project) -> tuple[Paragraph, ...]:
    text = (
        "The data or the forecast's settings have changed since the last update, so what follows "
        "is not today's forecast."
    )
    return () if is_current(project, project.history[-1]) else (Paragraph(text, "caution"),)


def movement(project: Project) -> str:
    """From the last forecast but one to the last."""
    *earlier, last = _distinct(project.history)
    if last.intensity is None:
        return f"There is no forecast from the data to {end_words(last)}. {last.note}"
    alike = (each for each in earlier[::-1] if (each.basis, each.unit) == (last.basis, last.unit))
    before = next((each for each in alike if each.intensity), None)
    rate = f"{central(last.intensity.estimate)} per {singular(last.unit)}"
    release = _release_movement(project, before, last)
    if before is None or before.intensity is None:
        return sentences(release, f"With the data to {end_words(last)}, the intensity is {rate}.")
    was = central(before.intensity.estimate)
    return sentences(
        release, f"The intensity is {rate}; with the data to {end_words(before)} it was {was}."
    )


def _release_movement(project: Project, before: Snapshot | None, last: Snapshot) -> str:
    if last.target is None:
        return ""
    target = f"The target ({target_words(last.target, last.unit)})"
    if before is None or before.target != last.target:
        return f"{target} {_standing(last)}."
    if lacks_growth(last) and lacks_growth(before):
        return f"{target} still {_standing(last)}."
    was, now = _release_time(project, before), _release_time(project, last)
    if was is None or now is None:
        earlier = _standing(before).replace("is ", "was ", 1).replace("has ", "had ", 1)
        same = release_words(before) == release_words(last)
        change = "" if same else f" At the update before, it {earlier.partition(':')[0]}."
        return f"{target} {_standing(last)}.{change}"
    slip = f"{rough_time(abs(now - was), last.unit)} {'later' if now > was else 'earlier'} than"
    return f"{target} {_standing(last)}, {slip if now != was else 'as'} at the update before."


def _standing(snapshot: Snapshot) -> str:
    """It follows "The target"."""
    words, wait = release_words(snapshot), wait_of(snapshot)
    if lacks_growth(snapshot):
        return "has no date: the data show no reliability growth beyond chance and bursts"
    if wait is None:
        return f"has {words}"
    if wait == 0:
        return f"is {words}"
    return f"is expected {'around ' * bool(release_date(snapshot, wait))}{words}"


def _release_time(project: Project, snapshot: Snapshot) -> float | None:
    """None unless it lay ahead."""
    end, wait = end_in(project, snapshot), wait_of(snapshot)
    return end + wait if wait and end is not None else None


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
        no_date_note(snapshots),
        f"Not plotted or checked: {counted(unlike, 'forecast')} made with other filters, rows, "
        "columns or units." * bool(unlike),
    )


def _release_plot(project: Project, snapshots: Sequence[Snapshot]) -> Plot | None:
    target, calendar = snapshots[-1].target, Calendar.of(project.filtered)
    alike = (each for each in snapshots if each.target == target)
    x, waits = _path(
        project, [(s, _NO_DATE if wait_of(s) is None else s.time_to_target) for s in alike]
    )
    dated = np.isfinite(waits[0])
    if dated.sum() < 2:
        return None
    when = np.where(dated, x + waits, np.nan)
    # One wild early forecast must not flatten the rest.
    usual = max(np.median(waits[0][dated]), waits[0][dated][-1], (x[-1] - x[0]) / 2)
    top = float(x[-1] + 2 * usual)
    low, high = np.minimum(when[1:], 2 * top)
    return Plot(
        "When the target will be met",
        _label("End of the data", project),
        _label("Forecast release", project),
        (*_line("Forecast release", x, when[0]), Series("End of the data", x, x, key="guide")),
        (Band("Interval", x, low, high, "auto"),),
        y_range=(float(x[0]), top) if (when[2] > top).any() else None,
        note=sentences(
            "A level line is a date that holds. The target is met where the two lines meet.",
            "" if dated.all() else "Where the line is missing, there was no date.",
        ),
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
        markers=_target_line(project.forecast.target),
        x_calendar=Calendar.of(project.filtered),
    )


def _target_line(target: Target | None) -> tuple[Marker, ...]:
    if target is None or target.kind == "reliability":
        return ()
    rate = target.value if target.kind == "intensity" else 1 / target.value
    return (Marker("y", rate, "Target"),)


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
