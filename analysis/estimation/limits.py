"""Reading an estimate that lies on an edge: what it means, and which parameters diverge."""

from collections.abc import Mapping

import numpy as np

from analysis.arrays import Floats, quiet
from analysis.core.process import MOVED, CountingProcess
from analysis.core.shapes import SIDES

_BURST = "a single burst, as the failures all lie together"


def describe_edges(process: CountingProcess) -> tuple[bool, str]:
    """Whether one set of estimates is a limit, and the sentence that explains any edge."""
    model = process.model
    reached = {
        f"{shape.name} {side}": side in shape.attainable
        for shape, value in zip(model.shapes, process.shapes, strict=False)
        for side in SIDES
        if value == shape.edge(side)
    }

    def first_match(texts: Mapping[str, str]) -> str:
        matches = (text for key, text in texts.items() if set(key.split(", ")) <= set(reached))
        return next(matches, "")

    if all(reached.values()):
        return False, first_match(model.cautions)
    form = first_match(model.limits) or _BURST
    return True, f"No finite estimate exists. The best fit is this model's limit, {form}."


@quiet
def reported_parameters(process: CountingProcess, duration: Floats) -> list[Floats]:
    """The parameters, with those that run off at a limit set to infinity or to zero."""
    values = [np.asarray(each) for each in process.parameters()]
    grows = [np.zeros(each.shape, dtype=bool) for each in values]
    shrinks = [each.copy() for each in grows]
    for at_limit, nearby in process.short_of_limits(duration):
        for i, near in enumerate(nearby.parameters()):
            change = np.log(np.abs(values[i] / near))
            grows[i] |= at_limit & (change > MOVED)
            shrinks[i] |= at_limit & (change < -MOVED)
    return [
        np.select([up & down, up, down], [np.nan, np.copysign(np.inf, each), 0.0], each)
        for each, up, down in zip(values, grows, shrinks, strict=True)
    ]
