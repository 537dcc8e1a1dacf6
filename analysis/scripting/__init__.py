"""What scripts may rely on. Its results are flat, so that the layers below stay free to change."""

from analysis.covariates.settings import CovariateSettings
from analysis.data.metrics import ModuleMetrics
from analysis.data.record import FailureRecord
from analysis.errors import InputError
from analysis.estimation.results import Fit
from analysis.estimation.settings import FitSettings
from analysis.evaluation.settings import RankingSettings, Weights
from analysis.forecasting.answers import Estimate
from analysis.forecasting.settings import Costs, ForecastSettings, Target
from analysis.io.metrics import read_metrics
from analysis.io.options import ReadOptions, RowFilter
from analysis.io.reading import read_file
from analysis.io.writers import write_record
from analysis.models.options import ModelOptions
from analysis.phases.change_point import ChangePoint
from analysis.release.criteria import MaxNew, MaxOpen
from analysis.release.results import CriterionResult
from analysis.scripting.assessing import GoodnessOfFit, ModelInfo, goodness_of_fit, list_models
from analysis.scripting.crow_figures import GrowthFigures, crow_amsaa
from analysis.scripting.data_sets import read_data_sets
from analysis.scripting.effort import (
    CovariateModel,
    CovariateResults,
    EffortAllocation,
    fit_covariates,
)
from analysis.scripting.fitting import fit
from analysis.scripting.forecasting import ForecastAnswers, forecast
from analysis.scripting.module_risk import ModuleResults, ModuleRisk, fit_modules
from analysis.scripting.phasing import PhaseFit, PhaseResults, fit_phases
from analysis.scripting.ranking import RankedModel, rank
from analysis.scripting.readying import Readiness, readiness
from analysis.scripting.segmenting import Segment, Segmentation, segments
from analysis.scripting.simulating import simulate
from analysis.scripting.studies import StudyResult, study
from analysis.scripting.tables import to_frame
from analysis.scripting.trends import TrendTest, trend_test

__all__ = [
    "ChangePoint",
    "Costs",
    "CovariateModel",
    "CovariateResults",
    "CovariateSettings",
    "CriterionResult",
    "EffortAllocation",
    "Estimate",
    "FailureRecord",
    "Fit",
    "FitSettings",
    "ForecastAnswers",
    "ForecastSettings",
    "GoodnessOfFit",
    "GrowthFigures",
    "InputError",
    "MaxNew",
    "MaxOpen",
    "ModelInfo",
    "ModelOptions",
    "ModuleMetrics",
    "ModuleResults",
    "ModuleRisk",
    "PhaseFit",
    "PhaseResults",
    "RankedModel",
    "RankingSettings",
    "ReadOptions",
    "Readiness",
    "RowFilter",
    "Segment",
    "Segmentation",
    "StudyResult",
    "Target",
    "TrendTest",
    "Weights",
    "crow_amsaa",
    "fit",
    "fit_covariates",
    "fit_modules",
    "fit_phases",
    "forecast",
    "goodness_of_fit",
    "list_models",
    "rank",
    "read_data_sets",
    "read_file",
    "read_metrics",
    "readiness",
    "segments",
    "simulate",
    "study",
    "to_frame",
    "trend_test",
    "write_record",
]
