"""The chance by date, and the bugs found, closed and open."""

from collections.abc import Iterator

import numpy as np

from analysis.arrays import Floats, floats
from analysis.forecasting.earlier import known_releases
from analysis.presentation.blocks import Band, Marker, Plot, Series
from analysis.presentation.dates import Calendar
from analysis.presentation.numbers import with_unit
from analysis.presentation.scope import bug_noun
from analysis.project.readiness import Readiness
from analysis.release.assessment import LIKELY, Assessment, flows
from analysis.release.history import History

_KEYS = {"Found": "set-1", "Closed": "set-2", "Open": "set-0"}
_PAST_POINTS = 200


def chance_plot(readiness: Readiness, assessment: Assessment) -> Plot:
    """A what-if is drawn beside the forecast."""
    record, calendar = readiness.record, Calendar.of(readiness.record)
    origin = record.duration if calendar else 0.0
    until = max(2 * readiness.ahead, 1.2 * (assessment.passes(LIKELY) or np.inf))

    def line(label: str, of: Assessment, key: str) -> Series:
        ahead, chances = _cut(*of.curve, until=until or np.inf)
        return Series(label, origin + ahead, 100 * chances, key=key)

    lines = [line("", assessment, "set-0")]
    if assessment is not readiness.forecast:
        lines = [
            line("Forecast", readiness.forecast, "set-0"),
            line("What if", assessment, "set-1"),
        ]
    day = floats([origin + readiness.ahead])
    return Plot(
        "Chance of being ready",
        "" if calendar else with_unit("Time from now", record.unit),
        "%",
        (*lines, Series("", day, floats([100 * assessment.chance]), "points")),
        markers=(Marker("x", day[0], "Planned"), Marker("y", 100 * LIKELY)),
        y_range=(0.0, 100.0),
        x_calendar=calendar,
    )


def flow_plot(readiness: Readiness, assessment: Assessment) -> Plot:
    record, calendar = readiness.record, Calendar.of(readiness.record)
    found = flows(assessment.plan, level=assessment.level)
    now, until = record.duration, max(1.25 * readiness.ahead, record.duration / 10)
    lines, bands = [], []
    for label, flow in (("Found", found.found), ("Closed", found.closed), ("Open", found.open)):
        if flow is None:
            continue
        forecast = flow.forecast
        ahead, middle, low, high = _cut(
            flow.ahead, forecast.values, forecast.low, forecast.high, until=until
        )
        x, y = np.append(flow.past_times, now + ahead), np.append(flow.past, middle)
        lines.append(Series(label, x, y, key=_KEYS[label if found.open else "Open"]))
        bands.append(Band("", now + ahead, low, high, lines[-1].key))
    title = f"{bug_noun(record).capitalize()}s so far and to come"
    return Plot(
        title if assessment is readiness.forecast else f"What if: {title.lower()}",
        "" if calendar else with_unit("Time", record.unit),
        "",
        (*lines, *_last_release(readiness, now + until)),
        tuple(bands),
        markers=(Marker("x", now + readiness.ahead, "Planned"),),
        x_calendar=calendar,
    )


def _last_release(readiness: Readiness, until: float) -> Iterator[Series]:
    """Its bugs found, at the same age."""
    for record in known_releases(readiness.record, readiness.earlier)[-1:]:
        ages = np.linspace(0.0, min(record.duration, until), _PAST_POINTS)
        label = f"{record.name or 'Last release'}, found"
        yield Series(label, ages, History.of(record).found_by(ages), key="guide")


def _cut(x: Floats, *curves: Floats, until: float) -> tuple[Floats, ...]:
    kept = np.append(x[x < until], until) if until < x[-1] else x
    return kept, *(floats(np.interp(kept, x, each)) for each in curves)
