"""A made-up tracker with closing dates, and plain counts of it to check answers against."""

from datetime import datetime, timedelta

import numpy as np

from analysis.io.options import ReadOptions
from analysis.io.reading import read_file
from analysis.project.project import Project
from analysis.release.settings import Limit, ReleaseSettings

PLAN = ReleaseSettings(
    "2025-06-01", (Limit(25), Limit(3, None, ("Critical",)), Limit(20, "2 weeks"))
)
_RNG = np.random.default_rng(7)
_OPENED = np.append(0.4, np.sort(0.5 + _RNG.exponential(35.0, 160)))
_CLOSED = _OPENED + 0.1 + _RNG.exponential(12.0, _OPENED.size)
BUGS = [
    (
        *(f"{datetime(2025, 3, 3) + timedelta(days=day):%Y-%m-%d %H:%M}" for day in days),
        ("Critical", "Major", "Minor", "Minor")[number % 4],
    )
    for number, days in enumerate(zip(_OPENED.tolist(), _CLOSED.tolist(), strict=True))
]


def export(folder, day):
    """As the tracker stood at the end of that day."""
    rows = [
        f"APP-{number},{opened},{closed if closed[:10] <= day else ''},{severity}"
        for number, (opened, closed, severity) in enumerate(BUGS)
        if opened[:10] <= day
    ]
    path = folder / f"bugs-{day}.csv"
    path.write_text("\n".join(["Issue key,Created,Resolved,Severity", *rows]) + "\n")
    return path


def project_on(folder, day, **settings):
    reading = read_file(export(folder, day), ReadOptions(end=day))
    return Project(reading.record, reading.source, **{"models": (), **settings})


def open_on(day, severity=None):
    return sum(o[:10] <= day < c[:10] and severity in (None, s) for o, c, s in BUGS)


def found_between(after, until):
    return sum(after < opened[:10] <= until for opened, _, _ in BUGS)
