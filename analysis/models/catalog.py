"""Every model, by id."""

import copyreg
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from analysis.core.model import Model
from analysis.data.record import Kind
from analysis.errors import InputError
from analysis.models.autoregressive import model as autoregressive
from analysis.models.counts import depletion
from analysis.models.interfailure import exponential, littlewood_verrall
from analysis.models.nhpp import concave, lifetimes, s_shaped, schneidewind, truncated
from analysis.models.phase_type import model as phase_type

MODELS: dict[str, Model] = {}
CLASSIC = (
    "jelinski-moranda",
    "geometric",
    "littlewood-verrall-quadratic",
    "goel-okumoto",
    "musa-okumoto",
)
_ALIASES = {"musa-basic": "goel-okumoto"}


def register(model: Model) -> None:
    MODELS[model.id] = model
    copyreg.pickle(type(model), _by_id)


def _by_id(model: Model) -> tuple[Callable[..., Model], tuple[Any, ...]]:
    """How a model goes to a worker process: its declaration holds functions without names."""
    return _restored, (model.id, {name: getattr(model, name) for name in model.option_names})


def _restored(id: str, options: Mapping[str, Any]) -> Model:
    return MODELS[id].with_options(options)


def find_model(name: str) -> Model:
    key = name.strip().lower()
    model = MODELS.get(_ALIASES.get(key, key))
    if model is None:
        close = get_close_matches(key, [*MODELS, *_ALIASES], n=1)
        advice = f"Did you mean {close[0]}?" if close else f"Choose from {', '.join(MODELS)}."
        raise InputError(f"There is no model '{name}'. {advice}")
    return model


def expand_models(names: Iterable[str], kind: Kind) -> tuple[str, ...]:
    """The ids meant by ids, aliases and the groups `classic` and `all`, each once."""
    groups = {
        "classic": CLASSIC,
        "all": tuple(each.id for each in MODELS.values() if kind in each.kinds and each.in_all),
    }
    ids: list[str] = []
    for name in names:
        ids.extend(groups.get(name.strip().lower()) or [find_model(name).id])
    return tuple(dict.fromkeys(ids))


for _module in (
    *(exponential, littlewood_verrall),
    *(concave, s_shaped, lifetimes, truncated),
    *(depletion, schneidewind, autoregressive, phase_type),
):
    for _declared in vars(_module).values():
        if isinstance(_declared, Model):
            register(_declared)
