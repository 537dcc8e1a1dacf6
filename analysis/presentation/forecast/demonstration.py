"""The reliability demonstration chart and its verdict."""

import numpy as np

from analysis.arrays import floats
from analysis.forecasting.demonstration import (
    DemonstrationResult,
    accept_boundary,
    demonstrate,
    reject_boundary,
)
from analysis.presentation.blocks import Band, Block, Paragraph, Plot, Series, cautions
from analysis.presentation.forecast.context import ForecastContext
from analysis.presentation.forecast.wording import length_words
from analysis.presentation.numbers import format_number
from analysis.presentation.phrases import percent, sentences
from analysis.presentation.precision import rough_time
from analysis.wording import counted

_OTHER_QUESTION = (
    "This test asks whether the objective held throughout, at one constant rate; the forecast asks "
    "whether it is met now, so the two can differ."
)


def demonstration_of(context: ForecastContext) -> DemonstrationResult | None:
    """None without an objective, or if the test begins after the last point."""
    plan, objective = context.questions.settings.demonstration, context.questions.objective_mtbf
    first = max(plan.first - context.forecast.first + 1, 1)
    if objective is None or first > context.record.points:
        return None
    return demonstrate(context.record.select(first), plan, objective)


def demonstration_blocks(context: ForecastContext) -> tuple[Block, ...]:
    result = demonstration_of(context)
    if result is not None:
        return _verdict(context, result), Paragraph(_OTHER_QUESTION), _chart(context, result)
    if context.questions.objective_mtbf is None:
        advice = "Give an objective MTBF, or a release target, to draw the chart."
        return (Paragraph(advice, "note"),)
    return cautions("The demonstration's first point lies after the end of the data.")


def _verdict(context: ForecastContext, result: DemonstrationResult) -> Paragraph:
    unit = context.record.unit
    objective = f"the objective MTBF of {length_words(context.project, 'objective_mtbf')}"
    if result.decided_at is None:
        return Paragraph(
            f"Continue: the test has neither accepted nor rejected {objective}. Another "
            f"{rough_time(result.time_to_accept, unit)} without a failure would accept it.",
            "conclusion",
        )
    time, failures = result.decided_at
    when = f"{counted(failures, 'failure')} in {rough_time(time * result.objective_mtbf, unit)}"
    decision = (
        f"{result.verdict.capitalize()}: the test {result.verdict}ed {objective} after {when}."
    )
    later = ""
    if result.position != result.verdict:
        later = f"The later data end in the {result.position} region."
    if result.verdict == "reject" or later:
        later += " If the software has changed since, begin the demonstration at a later point."
    return Paragraph(sentences(decision, later.strip()), "conclusion")


def _chart(context: ForecastContext, result: DemonstrationResult) -> Plot:
    plan = result.plan
    top = max(1.15 * float(result.failures[-1]), 8.0)
    right = max(1.1 * float(result.times[-1]), float(accept_boundary(plan, top)))
    # Each boundary is a straight line, which the chart's edges cut.
    ends = floats([0.0, top])
    lines = accept_boundary(plan, ends), reject_boundary(plan, ends)
    x = np.unique(np.clip(np.concatenate(([0.0, right], *lines)), 0.0, right))
    accept, reject = (np.interp(x, line, ends) for line in lines)
    return Plot(
        "Reliability demonstration",
        "Test time, in objective MTBFs",
        "Failures",
        (
            Series("Reject above", x, np.where(x <= lines[1][1], reject, np.nan), key="reject"),
            Series("Accept below", x, np.where(x >= lines[0][0], accept, np.nan), key="accept"),
            Series("Observed", result.times, result.failures),
        ),
        (Band("Continue", x, accept, reject, "guide"),),
        y_range=(0.0, top),
        note=f"From point {max(plan.first, context.forecast.first):,}. The risk of rejecting "
        f"software that meets the objective is {percent(plan.supplier_risk)}; that of accepting "
        f"software that fails {format_number(plan.discrimination)} times as often is "
        f"{percent(plan.consumer_risk)}.",
    )
