"""Sums of squared differences at every lag, in N log N time and without cancellation.

Σ (h[i+j] - h[i])² is two sums of squares less twice a correlation, which an FFT gives quickly. In
floats that subtraction loses the small sums of a drifting or periodic series. So h is written in
whole digits small enough for the FFT's errors to round away, and the sums are made in integers.
"""

import math

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# For 200,000 values a correlation of such digits stays under 2^40, with errors under 0.01.
DIGIT_BITS = 10
DIGITS = 7


def squared_differences(series: Floats) -> Floats:
    """For the lags from 1 to half the length."""
    count = len(series)
    lags = np.arange(1, count // 2 + 1)
    _, exponent = math.frexp(np.abs(series).max())
    digits = _digits(np.ldexp(series, -exponent))
    # Padded, so that the end of the series does not wrap round to meet its start.
    length = 1 << (count + count // 2).bit_length()
    spectra = np.fft.rfft(digits, length)

    totals = np.zeros(len(lags), dtype=object)
    for place in range(2 * DIGITS - 1):
        pairs = [(first, place - first) for first in range(DIGITS) if 0 <= place - first < DIGITS]
        power = np.sum([(spectra[a] * spectra[b].conj()).real for a, b in pairs], axis=0)
        products = np.rint(np.fft.irfft(power, length)[lags])
        squares = np.cumsum(np.sum([digits[a] * digits[b] for a, b in pairs], axis=0))
        sums = squares[count - 1 - lags] + (squares[-1] - squares[lags - 1]) - 2 * products
        totals = (totals << DIGIT_BITS) + sums.astype(np.int64).astype(object)
    return np.ldexp(totals.astype(np.float64), 2 * (exponent - DIGITS * DIGIT_BITS))


def _digits(fractions: Floats) -> Floats:
    """A row of signed digits for each place, the most significant first."""
    rows = []
    for _ in range(DIGITS):
        shifted = np.ldexp(fractions, DIGIT_BITS)
        rows.append(np.rint(shifted))
        fractions = shifted - rows[-1]
    return np.array(rows)
