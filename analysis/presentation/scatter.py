"""What to say, and to offer, when counts scatter too much for the fit test."""

from dataclasses import replace

from analysis.core.likelihood import NEGATIVE_BINOMIAL
from analysis.estimation.settings import Scatter
from analysis.evaluation.scatter import clear_variance_ratio
from analysis.presentation.blocks import Offer, Paragraph
from analysis.presentation.context import ViewContext
from analysis.project.project import Project

SCATTER_NAMES: dict[Scatter, str] = {"poisson": "Poisson", "negative-binomial": "Negative binomial"}


def scatter_advice(context: ViewContext) -> tuple[Paragraph, ...]:
    """Where the best Poisson-process model is rejected, and scatter is a cause."""
    record, fitting, level = context.record, context.project.fitting, context.significance
    if record.kind != "counts" or fitting.likelihood(record.kind).dispersed:
        return ()
    results = [row.result for row in context.ranking.ranked]
    best = next(
        (r for r in results if r.fit and NEGATIVE_BINOMIAL in r.fit.model.likelihoods), None
    )
    if best is None or not all(each.goodness.test.rejects(level) for each in (results[0], best)):
        return ()
    ratio = clear_variance_ratio(record, best.fitted.centre, level)
    if ratio == 1:
        return ()
    text = (
        f"From one interval to the next, the counts vary {ratio:.1f} times as much as Poisson "
        "counts would. That scatter alone would fail the fit test, and it makes the models' "
        "intervals too narrow. Negative binomial scatter allows for it."
    )
    option = "--scatter negative-binomial" + ("" if fitting.method == "ml" else " --method ml")
    offer = Offer("Refit with negative binomial scatter", option, _with_scatter)
    return (Paragraph(text, "caution", offer),)


def _with_scatter(project: Project) -> Project:
    fitting = replace(project.fitting, method="ml", scatter="negative-binomial")
    return replace(project, fitting=fitting)
