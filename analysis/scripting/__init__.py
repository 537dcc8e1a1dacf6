"""What scripts may rely on. Its results are flat, so that the layers below stay free to change."""

from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.estimation.results import Fit
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings, Weights
from analysis.forecasting.answers import Estimate
from analysis.forecasting.settings import Costs, ForecastSettings, Target
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.reading import read_file
from analysis.io.writers import write_record
from analysis.models.options import ModelOptions
from analysis.scripting.forecasting import ForecastAnswers, forecast
from analysis.scripting.ranking import RankedModel, rank
from analysis.scripting.simulating import simulate
from analysis.scripting.tables import to_frame

__all__ = [
    "Costs",
    "Estimate",
    "FailureRecord",
    "Fit",
    "FitSettings",
    "ForecastAnswers",
    "ForecastSettings",
    "InputError",
    "ModelOptions",
    "RankedModel",
    "RankingSettings",
    "ReadOptions",
    "RowFilter",
    "Target",
    "Weights",
    "fit",
    "forecast",
    "rank",
    "read_file",
    "simulate",
    "to_frame",
    "write_record",
]
