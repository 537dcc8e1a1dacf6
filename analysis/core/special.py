"""Functions that stay accurate where their textbook forms cancel or overflow."""

from collections.abc import Callable

import numpy as np
import scipy

from analysis.arrays import Bools, Floats, floats


def patched(values: Floats, where: Bools, better: Callable[..., Floats], *inputs: Floats) -> Floats:
    """`values`, recomputed by a costlier formula only at the places that need it."""
    if not where.any():
        return values
    values = np.array(values)
    where = np.broadcast_to(where, values.shape)
    values[where] = better(*(np.broadcast_to(each, values.shape)[where] for each in inputs))
    return values


def decayed(u: Floats, rate: Floats) -> Floats:
    """The integral of exp(-rate s) for s from 0 to u."""
    return floats(np.expm1(-rate * u) / -rate)


def softplus(x: Floats) -> Floats:
    """ln(1 + e^x); several times quicker than logaddexp."""
    return floats(np.maximum(x, 0.0) + np.log1p(np.exp(-np.abs(x))))


def log_expm1(x: Floats) -> Floats:
    return floats(x + np.log(-np.expm1(-x)))


def exp_remainder(x: Floats) -> Floats:
    """e^-x - 1 + x."""
    return patched(x + np.expm1(-x), x < 0.01, _exp_remainder_series, x)


def _exp_remainder_series(x: Floats) -> Floats:
    return x * x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * (1 / 720 - x / 5040)))))


def log_gamma_integral(u: Floats, k: Floats, b: Floats) -> Floats:
    """ln of the integral of s^(k-1) exp(-b s) for s from 0 to u."""
    share = scipy.special.gammainc(k, b * u)
    direct = np.log(share) + (scipy.special.gammaln(k) - k * np.log(b))
    return patched(direct, share < 1e-250, _log_gamma_series, u, k, b)


def _log_gamma_series(u: Floats, k: Floats, b: Floats) -> Floats:
    return floats(k * np.log(u) - b * u + np.log(scipy.special.hyp1f1(1.0, k + 1, b * u) / k))


def log_gaussian_integral(x: Floats, k: Floats, q: Floats) -> Floats:
    """ln of the integral of exp(k s - q s^2 / 2) for s from minus infinity to x."""
    to_peak = (k - q * x) / np.sqrt(2 * q)
    scaled_tail = scipy.special.erfcx(np.abs(to_peak))
    rising = to_peak > 0
    exponent = np.where(rising, x * (k - q * x / 2), k * k / (2 * q))
    factor = np.where(rising, scaled_tail, 2 - scaled_tail * np.exp(-to_peak * to_peak))
    return floats(exponent + np.log(factor * np.sqrt(np.pi / (2 * q))))


def log_falling_ratio(n: Floats, k: Floats) -> Floats:
    """ln of n (n - 1) ... (n - k + 1) / n^k, for real n >= k."""
    left = n - k
    stirling = -(left + 0.5) * np.log1p(-k / n) - k + _stirling_error(n) - _stirling_error(left)
    return patched(stirling, left < 50, _log_falling_direct, n, k)


def log_rising_ratio(log_n: Floats, k: Floats) -> Floats:
    """ln of n (n + 1) ... (n + k - 1) / n^k, for real n and k above zero."""
    n = np.exp(log_n)
    direct = scipy.special.gammaln(n + k) - scipy.special.gammaln(n + 1) - (k - 1) * log_n
    return patched(floats(direct), n > 50, _log_rising_stirling, np.minimum(n, 1e300), k)


def _log_rising_stirling(n: Floats, k: Floats) -> Floats:
    return floats((n + k - 0.5) * np.log1p(k / n) - k + _stirling_error(n + k) - _stirling_error(n))


def log1p_ratio(x: Floats) -> Floats:
    """ln(1 + x) / x, which is 1 at zero."""
    x = np.maximum(x, 1e-300)
    return floats(np.log1p(x) / x)


def _stirling_error(n: Floats) -> Floats:
    return (1 / 12 - (1 / 360 - 1 / (1260 * n * n)) / (n * n)) / n


def _log_falling_direct(n: Floats, k: Floats) -> Floats:
    return floats(
        scipy.special.gammaln(n + 1) - scipy.special.gammaln(n - k + 1) - scipy.special.xlogy(k, n)
    )


def log_rising_product(n: Floats, slope: Floats, power: int) -> Floats:
    """The sum of ln(1 + slope (i^power - 1)) for i from 1 to n, where the power is 1 or 2."""

    def nearly_flat(n: Floats, slope: Floats) -> Floats:
        # Gauss's three-point rule for a sum over 1..n, where the gamma functions would cancel.
        reach, outer = np.sqrt((3 * n * n - 7) / 20), 5 * (n * n - 1) / (6 * (3 * n * n - 7))
        left, middle, right = (
            np.log1p(slope * (((n + 1) / 2 + side * reach) ** power - 1)) for side in (-1, 0, 1)
        )
        return floats(n * (middle + outer * (left + right - 2 * middle)))

    factors = (_log_shifted_product if power == 1 else _log_squares_product)(n, 1 / slope - 1)
    flat = slope * n**power < (0.03 if power == 1 else 1e-3)
    return patched((n - 1) * np.log(slope) + factors, flat, nearly_flat, n, slope)


def _log_shifted_product(n: Floats, shift: Floats) -> Floats:
    """The sum of ln(i + shift) for i from 2 to n."""
    return floats(scipy.special.gammaln(n + 1 + shift) - scipy.special.gammaln(2 + shift))


def _log_squares_product(n: Floats, shift: Floats) -> Floats:
    """The sum of ln(i^2 + shift) for i from 2 to n, from the roots of i^2 + shift."""

    def real_roots(n: Floats, root: Floats) -> Floats:
        return _log_shifted_product(n, root) + _log_shifted_product(n, -root)

    root = np.sqrt(np.abs(shift))
    log_gamma_2 = np.log((1 + shift) / scipy.special.exprel(-2 * np.pi * root)) - np.pi * root
    imaginary_roots = 2 * scipy.special.loggamma(n + 1 + 1j * root).real - log_gamma_2
    return patched(imaginary_roots, shift < 0, real_roots, n, root)
