"""Judging one fit, made at an earlier point, by the data that came after it."""

import numpy as np

from analysis.arrays import Floats, floats, quiet
from analysis.core.distributions import log_score
from analysis.core.process import CountingProcess
from analysis.data.record import FailureRecord, observed_values
from analysis.estimation.results import PrefixFits

_RPE_POINTS = 400


@quiet
def holdout_errors(process: CountingProcess, record: FailureRecord, end: int) -> Floats:
    """Projected minus observed cumulative failures at each point after `end`."""
    return process.projected_cumulative(record, end) - record.cumulative[end:]


@quiet
def holdout_log_densities(process: CountingProcess, record: FailureRecord, end: int) -> Floats:
    """The log density of each point after `end`, given those before it but with no refitting."""
    distribution = process.point_distribution(record, np.arange(end, record.points))
    return log_score(distribution, observed_values(record)[end:])


@quiet
def lawson_log_plr(cumulative: Floats, intensity: Floats, reference_intensity: Floats) -> Floats:
    """The running ratio as Lawson, Wesselman and Scott print it, favouring the higher intensity."""
    terms = cumulative * np.log(intensity / reference_intensity) + reference_intensity - intensity
    return floats(np.cumsum(terms))


@quiet
def relative_prediction_errors(prefixes: PrefixFits) -> tuple[Floats, Floats]:
    """Times at which the model was fitted, and each fit's relative error in the final total."""
    record, count = prefixes.record, prefixes.points.size
    rows = np.unique(np.linspace(0, count - 1, min(count, _RPE_POINTS)).round().astype(np.int64))
    rows = rows[prefixes.usable[rows]]
    points = prefixes.points[rows]
    times = np.where(points == record.points, record.duration, record.ends[points - 1])
    if not rows.size:
        return times, times
    totals = prefixes.process[rows].projected_totals(record, points)
    return times, totals / record.failures - 1
