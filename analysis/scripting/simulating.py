"""Failure histories drawn from a model."""

from collections.abc import Mapping

from analysis.data.record import FailureRecord
from analysis.simulation import paths
from analysis.simulation.settings import PathSettings, SimulationSettings


def simulate(
    model: str,
    parameters: Mapping[str, float],
    *,
    failures: int | None = None,
    until: float | None = None,
    seed: int = 1,
) -> FailureRecord:
    """Draw one history from a model, with the exact sampler.

    Args:
        model: The model's id.
        parameters: A value for each of its parameters, such as a fit's `parameters`.
        failures: Stop at this many failures.
        until: Stop at this time.
        seed: The same seed gives the same history.

    Example:
        >>> failcast.simulate("musa-okumoto", {"a": 40, "b": 0.01}, failures=100).points
        100
    """
    wanted = PathSettings(model, dict(parameters), failures, until, count=1)
    return paths.simulate(SimulationSettings(seed=seed, paths=wanted)).record()
