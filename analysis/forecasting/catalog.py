"""Every forecaster, by id. Each model is one, and any other needs a line in `REGISTERED`."""

from collections.abc import Iterable

from analysis.core.model import Model
from analysis.data.record import Kind
from analysis.errors import InputError
from analysis.forecasting.auto_forecaster import Auto
from analysis.forecasting.ensemble import Ensemble
from analysis.forecasting.forecaster import Forecaster
from analysis.forecasting.model_forecaster import ModelForecaster
from analysis.forecasting.settings import Combination, Rule
from analysis.models.catalog import MODELS, expand_models, find_model

_RECALIBRATED = "recalibrated-"

AUTO = Auto(
    "auto",
    "Auto",
    "Lets the failure rate hold, fall or wander, and failures come in bursts, as the data suggest.",
)


def _casre(id: str, words: str, how: str, rule: Rule, weights: tuple[float, ...] = ()) -> Ensemble:
    return Ensemble(
        id,
        f"{id.upper()} ({words})",
        f"Goel-Okumoto, Musa-Okumoto and Littlewood-Verrall (on counts, its NHPP form), {how}.",
        rule,
        ("goel-okumoto", "musa-okumoto", "littlewood-verrall-quadratic"),
        weights,
        count_models=("goel-okumoto", "musa-okumoto", "littlewood-verrall-nhpp"),
    )


REGISTERED: tuple[Forecaster, ...] = (
    AUTO,
    _casre("elc", "equal weights", "weighted equally", "fixed"),
    _casre("mlc", "median", "taking the middle prediction", "order", (0, 1, 0)),
    _casre("ulc", "unequal weights", "with 4/6 on the middle prediction", "order", (1, 4, 1)),
    _casre("dlc", "dynamic weights", "weighted by their last four predictions", "accuracy"),
)
RULE_NAMES: dict[Rule, str] = {
    "fixed": "Fixed weights",
    "order": "Weights by order of result",
    "accuracy": "Weights by recent accuracy",
}


def own_ensemble(combination: Combination) -> Ensemble:
    """The user's combination, once its name and its models have been checked."""
    if _is_reserved(combination.id):
        raise InputError(
            f"The name '{combination.name}' belongs to a built-in model or group. "
            "Give the combination another name."
        )
    models = [find_model(name) for name in combination.models]
    if len({model.id for model in models}) < len(models):
        raise InputError(f"Combination '{combination.name}' names one model twice. Remove one.")
    return Ensemble(
        combination.id,
        combination.name,
        f"{RULE_NAMES[combination.rule]}: {', '.join(model.name for model in models)}.",
        combination.rule,
        tuple(model.id for model in models),
        combination.weights,
        combination.window,
    )


def _is_reserved(name: str) -> bool:
    try:
        expand_names([name], "times")
    except InputError:
        return name.startswith(_RECALIBRATED)
    return True


def recalibrated_id(model_id: str) -> str:
    return _RECALIBRATED + model_id


def recalibrated(model: Model) -> Ensemble:
    return Ensemble(
        recalibrated_id(model.id),
        f"Recalibrated {model.name}",
        f"{model.name}, corrected by the errors of its own earlier predictions.",
        "auto",
        (model.id,),
    )


def listed_forecasters(own: Iterable[Combination] = ()) -> tuple[Forecaster, ...]:
    """The models, the registered forecasters, and the user's combinations."""
    return (*map(ModelForecaster.of, MODELS.values()), *REGISTERED, *map(own_ensemble, own))


def find_forecasters(
    names: Iterable[str], kind: Kind, own: Iterable[Combination] = ()
) -> tuple[Forecaster, ...]:
    """Those meant by ids, names and groups of models, each once."""
    others = (*REGISTERED, *map(own_ensemble, own))
    found: list[Forecaster] = []
    for name in [names] if isinstance(names, str) else names:
        key = name.strip().lower()
        if key.startswith(_RECALIBRATED):
            found.append(recalibrated(find_model(key.removeprefix(_RECALIBRATED))))
        elif named := [each for each in others if key in (each.id, each.name.lower())]:
            found.append(named[0])
        else:
            found += (ModelForecaster.of(find_model(id)) for id in expand_models([name], kind))
    return tuple({each.id: each for each in found}.values())


def expand_names(
    names: Iterable[str], kind: Kind, own: Iterable[Combination] = ()
) -> tuple[str, ...]:
    return tuple(each.id for each in find_forecasters(names, kind, own))
