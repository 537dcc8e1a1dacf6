"""Each exit criterion as a sentence, with its value now, its forecast and its chance."""

from dataclasses import dataclass

from analysis.forecasting.answers import Estimate
from analysis.presentation.blocks import Column, Table
from analysis.presentation.forecast.wording import length_words, mtbf_unit, rate_unit, scaled
from analysis.presentation.numbers import singular
from analysis.presentation.phrases import percent
from analysis.presentation.precision import Quantity, chance, rough
from analysis.presentation.release.words import when_words
from analysis.presentation.scope import bug_noun
from analysis.presentation.snapshots import estimate_words
from analysis.project.project import Project
from analysis.project.readiness import Readiness
from analysis.release.assessment import Assessment
from analysis.release.results import CriterionResult
from analysis.release.settings import Limit

TARGETS = {
    "intensity": "Failure rate at most",
    "mtbf": "Mean time between failures at least",
    "reliability": "Chance of no failure at least",
}
HARDEST = "hardest"


@dataclass(frozen=True)
class Standing:
    """A criterion's figures as they are shown."""

    now: str
    forecast: str
    chance: str
    remark: str


def standings(project: Project, assessment: Assessment) -> list[Standing]:
    chances = [each.chance for each in assessment.criteria]
    hardest = assessment.hardest if chance(min(chances)) != chance(max(chances)) else None
    return [
        Standing(*_figures(project, each), chance(each.chance), HARDEST * (place == hardest))
        for place, each in enumerate(assessment.criteria)
    ]


def forecast_heading(readiness: Readiness) -> str:
    when = when_words(readiness, with_year=False)
    return f"{when[0].upper()}{when[1:]} ({percent(readiness.forecast.level)} range)"


def criteria_table(readiness: Readiness, assessment: Assessment) -> Table:
    project, results = readiness.project, assessment.criteria
    rows = standings(project, assessment)
    scales = [_scale(project, each) for each in results]
    now = [each.now * scale for each, scale in zip(results, scales, strict=True)]
    then = [each.forecast.value * scale for each, scale in zip(results, scales, strict=True)]
    columns = (
        Column("Exit criterion", criteria_words(project)),
        Column("Now", now, texts=[each.now for each in rows]),
        Column(forecast_heading(readiness), then, texts=[each.forecast for each in rows]),
        Column("Chance", [each.chance for each in results], texts=[each.chance for each in rows]),
        Column("", [each.remark for each in rows]),
    )
    return Table("", columns)


def criteria_words(project: Project) -> list[str]:
    texts = [limit_words(limit, bug_noun(project.selected)) for limit in project.release.limits]
    if target := project.forecast.target:
        texts.append(f"{TARGETS[target.kind]} {project.asked.target} {target_suffix(project)}")
    return [text.strip() for text in texts]


def limit_words(limit: Limit, noun: str) -> str:
    kinds = f"{' or '.join(limit.severities)} " if limit.severities else ""
    bugs = f"{kinds}{noun}{'s' * (limit.most != 1)}"
    if limit.within is None:
        return f"At most {limit.most:,} open {bugs}"
    return f"At most {limit.most:,} new {bugs} in the last {limit.within}"


def target_suffix(project: Project) -> str:
    """What follows the typed target: the unit of a plain number, or a reliability's mission."""
    record, asked = project.selected, project.asked
    if asked.target_kind == "reliability" and record.duration:
        return f"in {length_words(project, 'mission_time')}"
    try:
        float(asked.target)
    except ValueError:
        return ""
    return f"per {singular(record.unit)}" if asked.target_kind == "intensity" else record.unit or ""


def count_words(count: Estimate) -> str:
    return f"{count.value:,.0f} ({count.low:,.0f} to {count.high:,.0f})"


def _figures(project: Project, result: CriterionResult) -> tuple[str, str]:
    if result.kind != "target":
        return f"{result.now:,.0f}", count_words(result.forecast)
    scale, then = _scale(project, result), result.forecast
    quantity: Quantity = "chance" if project.asked.target_kind == "reliability" else "amount"
    return rough(scale * result.now, quantity), estimate_words(scaled(then, scale), quantity)


def _scale(project: Project, result: CriterionResult) -> float:
    """From the data's unit to the one in which the target was typed."""
    if result.kind != "target":
        return 1.0
    return rate_unit(project).length / mtbf_unit(project).length
