"""A made-up tracker whose export grows from week to week."""

from datetime import datetime, timedelta

import numpy as np

START = datetime(2025, 3, 3)
_DAYS = np.sort(np.random.default_rng(4).exponential(35.0, 160))
BUGS = [
    {
        "Issue key": f"APP-{number}",
        "Issue Type": "Story" if number % 9 == 0 else "Bug",
        "Created": f"{START + timedelta(days=day):%Y-%m-%d %H:%M}",
        "Severity": ("Major", "Minor", "Minor")[number % 3],
        "Component": "installer" if number % 4 == 0 and day < 20 else ("ui", "core")[number % 2],
    }
    for number, day in enumerate(_DAYS.tolist(), 1)
]


def rows_until(week):
    end = f"{START + timedelta(weeks=week):%Y-%m-%d}"
    return [dict(row) for row in BUGS if row["Created"] < end]


def bugs_until(week):
    return sum(row["Issue Type"] == "Bug" for row in rows_until(week))


def export(path, rows):
    lines = [",".join(BUGS[0]), *(",".join(row.values()) for row in reversed(rows))]
    path.write_text("\n".join(lines) + "\n")
    return path


def four_releases(path):
    """Side by side, as running totals, and of unequal lengths. Release r has 10 r faults a week
    at first."""
    lines = ["Week," + ",".join(f"R{r} hrs,R{r} defects" for r in (1, 2, 3, 4))]
    for week in range(1, 15):
        cells = [
            f"{week * (90 + 10 * r) + week % 3},{round(60 * r * (1 - np.exp(-week / 6)))}"
            if week <= 15 - r
            else "NA,NA"
            for r in (1, 2, 3, 4)
        ]
        lines.append(",".join([str(week), *cells]))
    path.write_text("\n".join(lines) + "\n")
    return path
