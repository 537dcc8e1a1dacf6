import pytest

from analysis.models.catalog import MODELS
from analysis.presentation.formulas import formula_html, typeset


def marked(formula):
    html = formula_html(formula).replace("<i>", "").replace("</i>", "")
    return html.replace("</sup><sup>", "").replace("\N{MINUS SIGN}", "-")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a (1 - exp(-b t))", "a (1 - e<sup>-bt</sup>)"),
        (
            "psi = beta0 + beta1 i^2",
            "\u03c8 = \u03b2<sub>0</sub> + \u03b2<sub>1</sub> i<sup>2</sup>",
        ),
        ("exp(-(t / scale)^shape)", "exp(-(t / scale)<sup>shape</sup>)"),
        ("(1 - q)^L(i) < 1", "(1 - q)<sup>L(i)</sup> &lt; 1"),
    ],
)
def test_powers_indices_and_greek_letters(formula, expected):
    assert marked(formula) == expected


def test_no_model_is_left_with_a_programmers_notation():
    texts = {run.text for model in MODELS.values() for run in typeset(model.formula)}
    assert not texts & {"^", "*", "_", "sqrt", "alpha", "beta", "theta", "lambda"}
