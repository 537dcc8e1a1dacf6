"""The project in fixtures/version1.failcast: every setting is away from its default."""

from datetime import date, datetime, timedelta, timezone
from pathlib import Path

from analysis.data import filters
from analysis.data.record import FailureRecord
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings, Weights
from analysis.forecasting import settings as forecasting
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.source import Source
from analysis.models.options import ModelOptions
from analysis.project.project import Project
from analysis.simulation import settings as simulation

VERSION_1 = Path(__file__).parent / "fixtures" / "version1.failcast"

GAPS = [3, 0, 5.5, 2, 8, 4, 11, 6, 9, 15, 7, 21, 12, 30, 18, 26, 44, 19, 58, 37, 71, 49, 96, 83]
RECORD = FailureRecord(
    "times",
    GAPS,
    [1] * 24,
    tail=40.25,
    unit="hours",
    name="Prüfstand <b>2</b>",
    start=datetime(2025, 4, 7, 8, 30, tzinfo=timezone(timedelta(hours=2))),
    columns={"severity": (1.0, 2.0, 1.0, 3.0) * 6, "note": ("=1+1", None, "007", 7.0) * 6},
)
OPTIONS = ReadOptions(
    sheet="Failures",
    time_column="Found",
    count_column="",
    severity_column="Priority",
    failed_column="Failed",
    ignored_columns=("Owner",),
    times_are="dates",
    counts_are="cumulative",
    unit="hours",
    where=(RowFilter("Status", ("Duplicate", "Rejected"), exclude=True),),
    start="2025-04-07 08:30",
    end="2025-05-05",
    sort=True,
    date_order="dmy",
    decimal="comma",
    encoding="cp1252",
)
FILTERS = (
    filters.KeepSeverities(("1", "2")),
    filters.RemoveIdleDays((6,), (date(2025, 4, 18), date(2025, 5, 1)), date(2025, 4, 7)),
    filters.ToCounts(length=6.0, intervals=30),
    filters.Transform("(a*x)^b", 2.0, 1.5, on_lengths=True),
    filters.ToTimes(seed=11),
    filters.Smooth(),
    filters.Round(),
    filters.ChangeUnit("shifts", 8.0),
)
FORECAST = forecasting.ForecastSettings(
    horizon=120.0,
    mission_time=4.5,
    level=0.8,
    next_points=3,
    target=forecasting.Target("mtbf", 150.0),
    costs=forecasting.Costs(10.0, 200.0, 5000.0, 900.0),
    demonstration=forecasting.Demonstration(60.0, 0.05, 0.2, 3.0, 4),
    combinations=(
        forecasting.Combination("Our mix", "fixed", ("geometric", "duane"), (2.0, 1.0), 6),
    ),
    seed=5,
)
SIMULATION = simulation.SimulationSettings(
    seed=9,
    sampler=simulation.Sampler("stepped", 0.01),
    paths=simulation.PathSettings(
        "jelinski-moranda", {"N": 30.0, "phi": 0.004}, 25, 800.0, 12, pure_death=True
    ),
    study=simulation.StudySettings(
        generators=("geometric", "duane"),
        models=("geometric", "goel-okumoto"),
        methods=("ls",),
        sequences=4,
        estimation_share=0.6,
        ranking=RankingSettings(7, "casre", Weights(8, 7, 6, 5, 4, 3, 2), 0.01, "goel-okumoto"),
    ),
    segments=simulation.SegmentSettings(("duane", "musa-okumoto"), 3, (5, 9), 50),
)
FULL_PROJECT = Project(
    RECORD,
    Source("tests/rig 2.xlsx", "5f" * 32, OPTIONS, ("Rows were sorted.",), ("Dates gave times.",)),
    FILTERS,
    first=2,
    last=17,
    models=("geometric", "duane", "musa-okumoto", "our-mix"),
    fitting=FitSettings("ls", "intervals", ModelOptions(2, 3, None, 0.8, True)),
    ranking=RankingSettings(11, "casre", Weights(2, 3, 4, 5, 6, 7, 8), 0.1, "duane"),
    forecast=FORECAST,
    simulation=SIMULATION,
    edited=True,
)


def contents(record):
    """A record as a value that can be compared; records themselves compare by identity."""
    values = (record.lengths.tolist(), record.counts.tolist(), list(record.columns.items()))
    return record.kind, record.tail, record.unit, record.name, record.start, values
