"""The options that choose models and say how they are fitted and ranked.

An option that is not given is absent from the parsed arguments, so the settings keep their own
defaults.
"""

import argparse
from collections.abc import Callable, Collection
from dataclasses import fields, replace
from functools import partial
from typing import Any, TypeVar, get_args

from analysis.errors import InputError
from analysis.estimation.settings import FitSettings, LsTarget, Method, Scatter
from analysis.evaluation.settings import FEWEST_POINTS, RankingSettings, Scheme, Weights, end_limits
from analysis.forecasting.catalog import expand_names
from analysis.project.project import Project
from cli.forecast_options import with_forecast_options

Settings = TypeVar("Settings", bound=Any)
_WEIGHT_NAMES = [weight.name for weight in fields(Weights)]


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object, not tables")


def add_show_option(parser: argparse.ArgumentParser, views: Collection[str]) -> None:

    parser.add_argument(
        "--show",
        type=lambda text: [one_of(name, views) for name in comma_list(text)],
        default=[],
        metavar="VIEWS",
        help=f"add these tables, or the numbers of these plots: {', '.join(views)}",
    )


def add_model_options(parser: argparse.ArgumentParser, with_models: bool = True) -> None:
    group = parser.add_argument_group("models and fitting")
    if with_models:
        group.add_argument(
            "--models",
            type=comma_list,
            metavar="IDS",
            help="ids, or the groups classic and all, separated by commas",
        )
    add = partial(group.add_argument, default=argparse.SUPPRESS)
    add("--method", choices=get_args(Method), help="how to estimate (default: ml)")
    add(
        "--ls-target",
        choices=get_args(LsTarget),
        help="what least squares matches in counts (default: cumulative)",
    )
    add(
        "--scatter",
        choices=get_args(Scatter),
        help="of counts about a Poisson-process model, by maximum likelihood (default: poisson)",
    )
    add(
        "--schneidewind-treatment",
        type=int,
        choices=(1, 2, 3),
        help="1 uses every interval (default), 2 drops those before s, 3 pools them",
    )
    add(
        "--schneidewind-start",
        type=int,
        metavar="S",
        help="s, counted within the range (default: chosen by mean squared error)",
    )
    add(
        "--exponent",
        type=_exponent,
        metavar="C",
        help="the generalized Poisson model's c, or 'estimate' (default: 1)",
    )
    add(
        "--forgetting",
        type=float,
        metavar="OMEGA",
        help="the autoregressive model's (default: 0.56)",
    )
    add(
        "--forecast-from-estimate",
        action="store_true",
        help="start autoregressive forecasts from the estimated last total, not the observed one",
    )
    add(
        "--phases",
        type=int,
        metavar="K",
        help="the order of the phase-type model, up to 10 (default: chosen by AIC)",
    )


def add_ranking_options(parser: argparse.ArgumentParser, with_reference: bool = True) -> None:
    add = partial(parser.add_argument_group("ranking").add_argument, default=argparse.SUPPRESS)
    add(
        "--estimation-end",
        type=int,
        metavar="POINT",
        help="the points after this one are predicted (default: just past the middle)",
    )
    add(
        "--scheme", choices=get_args(Scheme), help="a sum of ranks (default), or CASRE's priorities"
    )
    add(
        "--weights",
        type=_weights,
        metavar="NAME=WEIGHT,...",
        help=f"for the sum of ranks: {', '.join(_WEIGHT_NAMES)} (default: 1 for the first four)",
    )
    if with_reference:
        add("--reference", metavar="ID", help="for likelihood ratios (default: the best model)")
    add_significance_option(add)


def add_significance_option(add: Callable[..., object]) -> None:
    add(
        "--significance",
        type=float,
        default=argparse.SUPPRESS,
        metavar="LEVEL",
        help="of every test (default: 0.05)",
    )


def fit_settings(args: argparse.Namespace, base: FitSettings | None = None) -> FitSettings:
    base = base or FitSettings()
    return replace(with_given(args, base), options=with_given(args, base.options))


def ranking_settings(args: argparse.Namespace, base: RankingSettings) -> RankingSettings:
    given = given_fields(args, base)
    given["weights"] = replace(base.weights, **given.get("weights", {}))
    settings = replace(base, **given)
    if "weights" in args and settings.scheme == "casre":
        raise InputError("CASRE's scheme has no weights. Leave out --weights or --scheme casre.")
    return settings


def project_from(args: argparse.Namespace, project: Project) -> Project:
    """The project that `read_data` gave, with whichever options the command has."""
    project = with_forecast_options(args, project)
    kind, own = project.selected.kind, project.forecast.combinations
    names = getattr(args, "models", None)
    models = project.models if names is None else expand_names(names, kind, own)
    ranking = ranking_settings(args, project.ranking)
    if "estimation_end" in args:
        _check_end(args.estimation_end, project)
    if "reference" in args:
        chosen = models or expand_names(["all"], kind)
        reference, *more = expand_names([args.reference], kind, own)
        if more or reference not in chosen:
            raise InputError(f"--reference must be one of the models ranked: {', '.join(chosen)}.")
        ranking = replace(ranking, reference=reference)
    fitting = fit_settings(args, project.fitting)
    if "scatter" in args and (reason := fitting.idle_scatter(kind)):
        raise InputError(f"{reason} Leave out --scatter, or fit counts with --method ml.")
    return replace(project, models=models, fitting=fitting, ranking=ranking)


def comma_list(text: str) -> tuple[str, ...]:
    names = tuple(name.strip() for name in text.split(",") if name.strip())
    if not names:
        raise argparse.ArgumentTypeError("give at least one name")
    return names


def one_of(name: str, known: Collection[str]) -> str:
    if name not in known:
        raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(known)}")
    return name


def with_given(args: argparse.Namespace, settings: Settings) -> Settings:
    return replace(settings, **given_fields(args, settings))


def given_fields(args: argparse.Namespace, settings: Any) -> dict[str, Any]:
    return {each.name: getattr(args, each.name) for each in fields(settings) if each.name in args}


def _check_end(end: int, project: Project) -> None:
    low, high = end_limits(project.selected.points, project.first or 1)
    if project.selected.points >= FEWEST_POINTS and not low <= end <= high:
        raise InputError(
            f"--estimation-end {end} leaves nothing to fit or nothing to predict. Choose a point "
            f"from {low} to {high}, numbered as in the data table."
        )


def _exponent(text: str) -> float | None:
    try:
        return None if text.strip().lower() == "estimate" else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is neither a number nor 'estimate'") from None


def _weights(text: str) -> dict[str, float]:
    weights = {}
    for entry in comma_list(text):
        name, _, value = entry.partition("=")
        name = one_of(name.strip().lower().replace("-", "_"), _WEIGHT_NAMES)
        try:
            weights[name] = float(value)
        except ValueError:
            raise argparse.ArgumentTypeError(f"give {name} a number, as in {name}=2") from None
    return weights
