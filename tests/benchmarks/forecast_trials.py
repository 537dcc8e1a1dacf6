"""Real series cut short, with what then happened: what `auto` is learned from and scored on."""

import csv
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from analysis.data.record import FailureRecord
from tests.shared_data import HANDBOOK_TIMES, plain_record, shared_path

SHARES = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
WINDOWS = [(cut, 0.2) for cut in (0.4, 0.5, 0.6, 0.7, 0.8)] + [(0.4, 0.4), (0.5, 0.4), (0.6, 0.4)]
"""The cut and the horizon, as shares of the whole series' duration."""
EARLY, SHORT = (0.25, 0.2), (0.7, 0.03)


@dataclass(frozen=True, eq=False)
class Series:
    record: FailureRecord
    family: str
    project: str


@dataclass(frozen=True, eq=False)
class Trial:
    series: Series
    known: FailureRecord
    horizon: float
    happened: float

    @property
    def group(self):
        return f"{self.series.family} {self.known.kind}"

    @property
    def handbook_times(self):
        return self.series.record.name in HANDBOOK_TIMES


def indexed(name):
    """Each row of a shared folder's index, with its record."""
    folder = shared_path(f"data/{name}")
    with (folder / "index.csv").open(encoding="utf-8") as index:
        return [(row, plain_record(folder / f"{row['name']}.csv")) for row in csv.DictReader(index)]


def real_series():
    series = [
        Series(record, row["family"], row["project"])
        for folder in ("series", "more-series")
        for row, record in indexed(folder)
    ]
    handbook = sorted(shared_path("data/handbook").glob("*.csv"))
    return series + [Series(plain_record(path), "test", path.stem) for path in handbook]


def backwards(series):
    """A real log's scatter and bursts, with a rate that mostly rises."""
    record = series.record
    return replace(
        series, record=FailureRecord(record.kind, record.lengths[::-1], record.counts[::-1])
    )


def trials_of(all_series, windows=WINDOWS):
    made = (_trial(series, *window) for series in all_series for window in windows)
    return [trial for trial in made if trial]


def _trial(series, cut, ahead):
    record = series.record
    now, stop = cut * record.duration, (cut + ahead) * record.duration * (1 + 1e-12)
    if record.kind == "counts":
        now, stop = (record.ends[np.abs(record.ends - time).argmin()] for time in (now, stop))
    seen = int(np.searchsorted(record.ends, now, "right"))
    if seen < 5 or record.cumulative[seen - 1] < 8 or stop <= now:
        return None
    known = record.select(1, seen)
    if record.kind == "times":
        known = replace(known, tail=now - record.ends[seen - 1])
    return Trial(series, known, stop - now, record.counts[seen:][record.ends[seen:] <= stop].sum())


def project_weights(trials):
    """Every project counts equally, however many series it has."""
    sizes = Counter(trial.series.project for trial in trials)
    return np.array([1 / sizes[trial.series.project] for trial in trials]) / len(sizes)
