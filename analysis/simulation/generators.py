"""Generators: the models that have a failure rate, with typed or fitted parameters."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from zlib import crc32

import numpy as np

from analysis.core.model import Model
from analysis.core.process import ContinuousProcess, CountingProcess
from analysis.data.conversion import to_times
from analysis.data.record import FailureRecord, Kind
from analysis.errors import InputError
from analysis.estimation.fitting import fit
from analysis.estimation.settings import FitSettings
from analysis.models.catalog import MODELS, expand_models, find_model
from analysis.models.interfailure.exponential import GEOMETRIC
from analysis.progress import Progress

GEOMETRIC_STEPWISE = "geometric-stepwise"
"""As a generator, `geometric` is the form in time of Gokhale, Lyu and Trivedi."""


@dataclass(frozen=True, eq=False)
class Generator:
    id: str
    parameters: Mapping[str, float]
    process: ContinuousProcess
    notes: tuple[str, ...] = ()
    """What a reader should know about the fit that it came from."""

    @property
    def name(self) -> str:
        return generator_name(self.id)

    @property
    def finite(self) -> bool:
        """Whether it runs out of failures with these parameters, whatever its model's habit."""
        return self.process.total < math.inf

    @property
    def pure_death(self) -> bool:
        return self.process.faults < math.inf


def generator_ids() -> tuple[str, ...]:
    ids = [model.id for model in MODELS.values() if model.has_rate and model.in_all]
    ids.insert(ids.index(GEOMETRIC.id) + 1, GEOMETRIC_STEPWISE)
    return tuple(ids)


def generator_model(name: str) -> Model:
    return GEOMETRIC if _is_stepwise_geometric(name) else find_model(name)


def generator_name(name: str) -> str:
    return generator_model(name).name + (" (stepwise)" if _is_stepwise_geometric(name) else "")


def expand_generators(names: Iterable[str], kind: Kind) -> tuple[str, ...]:
    """The ids meant by names and groups. A group gives those of its models that have a rate."""
    ids: list[str] = []
    for name in names:
        stepwise = _is_stepwise_geometric(name)
        found = [GEOMETRIC_STEPWISE] if stepwise else expand_models([name], kind)
        ids.extend(each for each in found if len(found) == 1 or find_model(each).has_rate)
    return tuple(dict.fromkeys(ids))


def typed_generator(
    name: str, parameters: Mapping[str, float], time_scale: float = 1.0, pure_death: bool = False
) -> Generator:
    """`time_scale` is roughly how long it will run."""
    model = _model_with_rate(name)
    process = model.process(parameters, time_scale)
    ordered = {symbol: parameters[symbol] for symbol in process.model.parameters}
    return _generator(name, ordered, process, pure_death, ())


def fitted_generator(
    name: str, record: FailureRecord, fitting: FitSettings, pure_death: bool = False
) -> Generator:
    model = _model_with_rate(name)
    notes = []
    refusal = f"{generator_name(name)} cannot be fitted to these data."
    try:
        if record.kind == "counts" and "counts" not in model.kinds:
            record = to_times(record)
            notes.append("It needs times, so each interval's failures were spread evenly for it.")
        fitted = fit(record, model.id, fitting)
    except InputError as error:
        raise InputError(f"{refusal} {error}") from error
    if not fitted.usable:
        raise InputError(f"{refusal} {fitted.note}")
    if fitted.note:
        notes.append(fitted.note)
    return _generator(name, fitted.parameters, fitted.process, pure_death, tuple(notes))


def fitted_generators(
    names: Iterable[str], record: FailureRecord, fitting: FitSettings, progress: Progress
) -> tuple[tuple[Generator, ...], tuple[str, ...]]:
    """Those that can be fitted, and why each of the others cannot. At least one must be."""
    ids = expand_generators(names, record.kind)
    generators, reasons = [], []
    for index, each in enumerate(ids):
        progress(index / len(ids), f"Fitting {generator_name(each)}")
        try:
            generators.append(fitted_generator(each, record, fitting))
        except InputError as error:
            reasons.append(str(error))
    if not generators:
        raise InputError(reasons[0] if reasons else "Choose at least one model to simulate.")
    return tuple(generators), tuple(f"Left out: {reason}" for reason in reasons)


def random_stream(seed: int, name: str, index: int) -> np.random.Generator:
    """Random numbers that depend on nothing else in the run, such as order or workers."""
    key = (crc32(name.encode()), index)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def _is_stepwise_geometric(name: str) -> bool:
    return name.strip().lower() == GEOMETRIC_STEPWISE


def _model_with_rate(name: str) -> Model:
    model = generator_model(name)
    if not model.has_rate:
        raise InputError(
            f"{model.name} describes each interval's count and has no failure rate in time, so it "
            "cannot be simulated. The nearest that can are jelinski-moranda and goel-okumoto."
        )
    return model


def _generator(
    name: str,
    parameters: Mapping[str, float],
    process: CountingProcess,
    pure_death: bool,
    notes: tuple[str, ...],
) -> Generator:
    assert isinstance(process, ContinuousProcess)
    stepwise = _is_stepwise_geometric(name)
    key = GEOMETRIC_STEPWISE if stepwise else process.model.id
    process = process if stepwise else process.in_time()
    process = process.as_pure_death() if pure_death else process
    if pure_death and process.total == math.inf:
        raise InputError(
            f"{generator_name(key)} has no end of failures here, so it cannot be a pure death "
            "process. Simulate it as a pure birth process, or choose a finite model."
        )
    if process.faults < 1:
        raise InputError(
            f"{generator_name(key)} would start with {process.total:g} faults. "
            "It needs at least one."
        )
    return Generator(key, parameters, process, notes)
