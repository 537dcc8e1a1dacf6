import numpy as np
import pytest
from scipy import optimize

from analysis import CovariateSettings, InputError, fit_covariates
from analysis.presentation.analyses.covariates import ANALYSIS
from analysis.progress import no_progress
from analysis.project.project import Project
from cli.output import render_text
from tests.simulated_effort import effort_record, expected_counts

RECORD = effort_record(beta=(0.3, 0.15, -0.2), omega=2000)
USUAL = {"x0": 3, "x1": 3, "x2": 3}
COSTS, CAPS = {"x0": 6, "x1": 2}, {"x0": 4, "x1": 3}


def asked(hazard="geometric", **questions):
    return fit_covariates(RECORD, CovariateSettings(hazards=(hazard,), subsets=False, **questions))


def words(**questions):
    settings = CovariateSettings(hazards=("geometric",), subsets=False, **questions)
    project = Project(RECORD, covariates=settings)
    blocks = ANALYSIS.blocks(project, ANALYSIS.run(project, no_progress))
    return " ".join(render_text(blocks).split())


def plain_yield(model, plan):
    x = np.vstack((np.array(list(RECORD.columns.values())).T, plan))
    omega, *parameters = model.parameters.values()
    z = x @ np.array(list(model.beta.values()))
    return expected_counts(model.id, omega, parameters, z)[RECORD.points :]


def test_a_plan_continues_the_model_with_each_intervals_own_hazard():
    found = asked("negative-binomial-2", plan=(USUAL, {"x0": 1, "x1": 4, "X2": 2}))
    assert found.planned == pytest.approx(plain_yield(found.models[0], [[3, 3, 3], [1, 4, 2]]))
    total = found.planned_failures
    assert total.low < total.value == pytest.approx(sum(found.planned))
    assert total.value < total.high


@pytest.mark.parametrize("hazard", ["discrete-weibull-3", "logit", "probit"])
def test_a_budget_and_its_yield_are_each_others_answer(hazard):
    found = asked(hazard, budget=18, costs=COSTS, caps=CAPS)
    model, spent = found.models[0], found.allocation
    gains = [-each for each in model.beta.values()]
    best = optimize.linprog(gains, [[6, 2, 1]], [18], bounds=[(0, 4), (0, 3), (0, None)]).x
    assert list(spent.efforts.values()) == pytest.approx(best)
    assert [spent.failures.value] == pytest.approx(plain_yield(model, [best]))
    least = asked(hazard, faults=spent.failures.value, costs=COSTS, caps=CAPS).least_cost
    assert least.cost == pytest.approx(18)


@pytest.mark.parametrize(
    ("questions", "said"),
    [
        ({"faults": 1e5}, "out of reach: only about"),
        ({"faults": 200, "caps": CAPS}, "out of reach: the caps allow effort for only"),
        ({"faults": 200, "use": ("x2",)}, "out of reach: no covariate of the model raises"),
        ({"faults": 0.01}, "costs nothing"),
        ({"budget": 10, "caps": CAPS}, "x0 = 4 and x1 = 3. The caps leave 3 unspent."),
        ({"budget": 10, "use": ("x2",)}, "buys nothing"),
        ({"plan": ({**USUAL, "x1": 50},)}, "beyond the efforts seen: x1 = 50 (seen: 0."),
        ({"plan": ({"x0": 4.7, "x1": 4.7, "x2": 1},)}, "so much of them all together"),
    ],
)
def test_answers_in_words(questions, said):
    assert said in words(**questions)


def test_effects_in_words_and_no_warning_within_the_efforts_seen():
    text, effect = words(plan=(USUAL,)), asked().effects["x0"]
    value, low, high = np.exp([effect.value, effect.low, effect.high]).round(2)
    assert (
        f"With x0 higher by 1, faults are found about {value} "
        f"times as fast (90% interval: {low} to {high})."
    ) in text
    assert "beyond the efforts" not in text


@pytest.mark.parametrize(
    ("questions", "cause"),
    [
        ({"plan": (USUAL, {"x0": 1})}, 'Planned interval 2 has no value for "x1"'),
        ({"plan": ({"x0": float("nan")},)}, "must be a number"),
        ({"costs": {"hours": 2}}, 'no covariate "hours"'),
        ({"costs": {"x0": 0}}, 'The cost of "x0" is 0'),
        ({"budget": -1}, "The budget is -1"),
    ],
)
def test_bad_questions_are_refused(questions, cause):
    with pytest.raises(InputError, match=cause):
        asked(**questions)
