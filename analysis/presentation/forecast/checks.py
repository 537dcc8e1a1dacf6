"""Views that show how far a forecast can be trusted: the back-test, weights and recalibration."""

import math

import numpy as np

from analysis.arrays import floats
from analysis.evaluation.predictions import score
from analysis.evaluation.significance import ks_distance
from analysis.forecasting.catalog import AUTO, recalibrated
from analysis.forecasting.track_record import TrackRecord
from analysis.presentation.blocks import Band, Block, Column, Paragraph, Plot, Series, Table
from analysis.presentation.columns import estimate_columns, time_column
from analysis.presentation.dates import Calendar
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.numbers import format_number, format_time, with_unit
from analysis.presentation.plotting import against_time, uniform_plot
from analysis.progress import Progress, no_progress
from analysis.wording import counted

_MOST_WEIGHINGS = 60
"""Each point of Auto's plot of weights takes a fresh calculation."""
_SHORTFALL = 0.2
"""How far the share of intervals that held may fall below their level."""
_CLEARLY = 1.25
"""The trials are few and overlap, so scores closer than this factor are alike."""
_FEWEST_TRIALS = 4


def trust_line(test: TrackRecord | None) -> Paragraph:
    """How the forecast has done on the user's own earlier data."""
    if test is None or test.count < _FEWEST_TRIALS:
        return Paragraph("A rough guide only: the data are too few to try it on.", "caution")
    held = f"{test.own.held} of {test.count} trials"
    if _often_missed(test):
        return Paragraph(
            f"On your earlier data its interval held in only {held}, so allow for more either way.",
            "caution",
        )
    advice = " Go by the interval, not the estimate." * (test.ratio > _CLEARLY)
    return Paragraph(f"On your earlier data its interval held in {held}.{advice}", "note")


def backtest_blocks(
    context: ForecastContext, progress: Progress = no_progress
) -> tuple[Block, ...]:
    test, record = context.track_record(progress), context.record
    if test is None:
        return (Paragraph("The data are too few for a back-test over this horizon.", "caution"),)
    times, found, key = test.times, test.own.forecasts, context.model.id
    calendar = Calendar.of(record)
    top = 1.1 * max(test.happened.max(), min(found.high.max(), 3 * test.happened.max()), 1.0)
    plot = Plot(
        f"Back-test of {context.model.name}, {format_time(test.horizon, record.unit)} ahead",
        "Date of the forecast" if calendar else with_unit("Time of the forecast", record.unit),
        "Failures",
        (
            Series("Forecast then", times, found.values, key=key),
            Series("Repeating the recent past", times, test.repeat.forecasts.values, key="guide"),
            Series("What happened", times, test.happened, "points"),
        ),
        (Band(context.interval_name, times, found.low, found.high, key),),
        y_range=(0.0, float(top)),
        x_calendar=calendar,
    )
    columns = (
        Column("After point", floats(test.points + context.forecast.first - 1), decimals=0),
        time_column(record, times),
        *estimate_columns(
            "Forecast", found.values, found.low, found.high, "count", context.interval_name
        ),
        Column("Happened", test.happened),
        Column("Covered", ["yes" if each else "no" for each in test.own.covered]),
        Column(
            "Repeat",
            test.repeat.forecasts.values,
            "At the rate of the last quarter until then",
            decimals=0,
        ),
    )
    scores = _scores_table(context, test)
    return _backtest_verdict(context, test), plot, Table("Earlier forecasts", columns), scores


def _scores_table(context: ForecastContext, test: TrackRecord) -> Table:
    both = test.own, test.repeat
    columns = (
        Column("Forecast", [context.model.name, "Repeating the recent past"]),
        Column("Intervals that held", [each.held for each in both]),
        Column("Interval score", [each.score for each in both], "Lower is better.", 2),
        Column("Typically off by a factor of", [each.typical_factor for each in both], decimals=1),
    )
    return Table("Scores", columns, note="The forecasts overlap, so misses come in runs.")


def _backtest_verdict(context: ForecastContext, test: TrackRecord) -> Paragraph:
    own = test.own
    verdict = "better than" if test.ratio < 1 / _CLEARLY else "about as well as"
    verdict = "worse than" if test.ratio > _CLEARLY else verdict
    text = (
        f"The {context.interval_name} held what happened in {own.held} of "
        f"{counted(test.count, 'earlier forecast')}; {test.count - own.held - own.too_low} "
        f"expected too many failures and {own.too_low} too few. {context.model.name} did {verdict} "
        "repeating the recent past."
    )
    return Paragraph(text, "caution" if _often_missed(test) else "conclusion")


def _often_missed(test: TrackRecord) -> bool:
    return test.own.held < (test.level - _SHORTFALL) * test.count


def weights_plot(context: ForecastContext) -> Plot:
    fitted, ensemble, record = context.model.fitted, context.model.ensemble, context.record
    points = np.flatnonzero(fitted.usable) + 1
    if not ensemble:
        points = points[:: -math.ceil(points.size / _MOST_WEIGHINGS)][::-1]
    members = zip(fitted.member_names.items(), fitted.weights_after(points), strict=True)
    series = [Series(name, record.ends[points - 1], row, key=id) for (id, name), row in members]
    note = fitted.forecaster.assumption
    if ensemble and ensemble.forecaster.rule == "auto":
        share = ensemble.part_weights[1:].sum(axis=(0, 1))
        series.append(Series("Share on recalibrated forms", record.ends, share, key="guide"))
        note += " Each model's line adds up its raw and recalibrated forms."
    title, y_label = f"Weights of {context.model.name}", "Weight in the next prediction"
    plot = Plot(title, "", y_label, tuple(series), y_range=(0.0, 1.0), note=note)
    return against_time(plot, record)


def recalibration_blocks(
    context: ForecastContext, progress: Progress = no_progress
) -> tuple[Block, ...]:
    """u-plots before and after, for the chosen model or for an ensemble's heaviest member."""
    record, ensemble, model_id = context.record, context.model.ensemble, context.model.id
    store = context.forecast.fits
    if model_id == AUTO.id:
        ensemble = AUTO.one_step.fit(store, progress)
    if ensemble:
        model_id = ensemble.members[int(ensemble.weights[:, -1].argmax())].model.id
    fits = store.prefixes(model_id, progress)
    corrected = recalibrated(fits.model)
    end, name = context.ranking.end_within(record.points, context.forecast.first), fits.model.name
    after = corrected.fit(store, progress).next_points()
    u = np.array(
        [score(each, record, fits.points[:-1]).u[end:] for each in (fits.next_points(), after)]
    )
    u = u[:, np.isfinite(u).all(axis=0)]
    if not u.size:
        return (Paragraph(f"{name} made no predictions after the end point.", "caution"),)
    before_bias, after_bias = (format_number(float(each), 3) for each in ks_distance(u))
    lines = zip(("Before", "After"), u, (model_id, corrected.id), strict=True)
    note = (
        f"The bias, or greatest distance from the diagonal, is {before_bias} before and "
        f"{after_bias} after, over the {counted(u.shape[1], 'prediction')} that follow the "
        "estimation end point."
    )
    return (uniform_plot(f"u-plot of {name}, before and after recalibration", "u", lines, note),)
