import math

import pytest

from analysis.presentation.precision import format_estimate, p_value, rough_time
from analysis.wording import counted


@pytest.mark.parametrize(
    ("figures", "quantity", "text"),
    [
        ((7.248, 1, 13), "count", "about 7 (1 to 13)"),
        ((2.43, 0, 6), "count", "about 2 (0 to 6)"),
        ((0.31, 0, 2), "count", "about 0.3 (0 to 2)"),
        ((1234.5, 1190.2, 1301.9), "count", "about 1,230 (1,190 to 1,300)"),
        ((151.7, 14.2, 3012), "amount", "about 150 (14 to 3,000)"),
        ((3.42e-5, 2.11e-5, 5.03e-5), "amount", "about 0.000034 (0.000021 to 0.00005)"),
        ((3.42e-9, 2.11e-9, 5.03e-9), "amount", "about 3.4e-09 (2.1e-09 to 5.0e-09)"),
        ((0.003, -4.87, 5.21), "amount", "about 0 (-5 to 5)"),
        ((12.34, 4.1, math.inf), "amount", "about 12 (4 or more)"),
        ((23.4, 19.8, math.inf), "amount", "about 23 (20 or more)"),
        ((math.inf, 41.3, math.inf), "count", "unbounded (41 or more)"),
        ((12.34, math.nan, math.nan), "amount", "about 12"),
        ((0.9712, 0.41, 0.99991), "chance", "about 0.97 (0.4 to 0.9999)"),
        ((1e-7, 0, 0.02), "chance", "< 0.001 (< 0.001 to 0.02)"),
    ],
)
def test_an_estimate_has_the_digits_that_its_interval_supports(figures, quantity, text):
    assert format_estimate(*figures, quantity) == text


def test_p_values():
    assert [p_value(p) for p in (8.198e-5, 0.0496, 0.4321)] == [
        "p < 0.001",
        "p = 0.050",
        "p = 0.43",
    ]


def test_what_rounds_to_one_is_singular():
    assert counted(1.00001, "failure") == "1 failure"
    assert rough_time(1.02, "days") == "1 day"
    assert format_estimate(1.02, 0.2, 9, unit="days") == "about 1 day (0.2 to 9)"
