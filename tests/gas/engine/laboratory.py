"""A simulated laboratory that repeats a whole analysis many times, without the engine.

Every repeat buys new reference gases, calibrates, injects the sample and works out the result.
"""

import numpy as np

from gas.engine.substances import SUBSTANCES

RUNS, STANDARD_RUNS = 10, 4
# Methane has one calibration point. Ethane has one with a correction, nitrogen a quadratic, and
# carbon dioxide a quadratic rescaled to the working standard. Propane has a straight line, and
# isobutane is measured against it. On a second detector, bridged by ethane, n-butane has one point
# and n-hexane is measured against carbon dioxide. Helium is not measured.
NAMES = ["methane", "ethane", "nitrogen", "carbon dioxide", "propane", "isobutane"]
NAMES += ["n-butane", "n-hexane"]
TRUE = np.array([0.83, 0.06, 0.04, 0.03, 0.02, 0.008, 0.006, 0.004])
HELIUM, U_HELIUM = 0.002, 0.0002
IN_STANDARD = {0: 0.85, 1: 0.05, 3: 0.02, 6: 0.005}
U_CERTIFICATE = {0: 0.0004, 1: 0.001, 3: 0.001, 6: 0.002}
LEVELS = np.array([0.01, 0.02, 0.03, 0.045, 0.06, 0.08])
U_LEVEL, U_POINT = 0.003, 0.002
LINE_SCATTER = 300.0
CORRECTION, SPREAD = 0.0004, 0.00006
FACTORS, U_FACTOR = {5: (4, 0.75), 7: (3, 0.5)}, 0.004
SECOND_GAIN = 3.0
# Relative scatter of a peak, the bridge's last. The size of an injection moves all peaks, and the
# second detector's gain moves its own.
PEAK = np.array([0.001, 0.0005, 0.003, 0.003, 0.003, 0.008, 0.006, 0.008, 0.0005])
INJECTION, GAIN = 0.004, 0.01
ON_SECOND = np.array([0, 0, 0, 0, 0, 0, 1, 1, 1])


def bent(fraction):
    """The response for which x = y/5e6 + 2e-13 y²."""
    return (np.sqrt(4e-14 + 8e-13 * fraction) - 2e-7) / 4e-13


def true_peaks():
    y = 5e6 * TRUE
    y[1] = 5e6 * (TRUE[1] - CORRECTION)
    y[2:4] = bent(TRUE[2:4])
    for row, (reference, factor) in FACTORS.items():
        y[row] = y[reference] * TRUE[row] / TRUE[reference] / factor
    return np.append(y, y[1]) * SECOND_GAIN**ON_SECOND


def true_standard_peaks():
    """Those of components that the standard lacks are never used."""
    y = np.array([5e6 * IN_STANDARD.get(row, 1) for row in range(8)])
    y[3] = bent(IN_STANDARD[3])
    return np.append(y, y[1]) * SECOND_GAIN**ON_SECOND


def peak_covariance(injection):
    return np.diag(PEAK**2) + injection**2 + GAIN**2 * np.outer(ON_SECOND, ON_SECOND)


def exactly_scattered(count, size, rng):
    """Rows whose sample mean is exactly 0, and whose sample covariance is the identity."""
    orthogonal, _ = np.linalg.qr(np.column_stack([np.ones(count), rng.normal(size=(count, size))]))
    return orthogonal[:, 1:] * np.sqrt(count - 1)


def document(normalisation, rng):
    """One analysis, whose means and scatter are exactly the laboratory's true ones."""
    root = np.linalg.cholesky(peak_covariance(INJECTION))
    peaks = true_peaks() * (1 + exactly_scattered(RUNS, 9, rng) @ root.T)
    pattern = exactly_scattered(STANDARD_RUNS, 3, rng)
    in_standard = true_standard_peaks() * (1 + PEAK * pattern[:, [0, 0, 0, 0, 0, 0, 1, 0, 2]])
    components = [
        {"name": name, "responses": peaks[:, row].tolist()} for row, name in enumerate(NAMES)
    ]
    for row, fraction in IN_STANDARD.items():
        components[row]["working_standard"] = {
            "mole_fraction": fraction,
            "standard_uncertainty": fraction * U_CERTIFICATE[row],
            "responses": in_standard[:, row].tolist(),
        }
    components[1]["nonlinearity"] = {"mean_correction": CORRECTION, "correction_spread": SPREAD}
    for row in (2, 3):
        components[row]["calibration"] = {"order": 2, "points": _points(bent(LEVELS), U_LEVEL)}
    components[4]["calibration"] = {"method": "straight_line", "points": _line_points(rng)}
    for row, (reference, factor) in FACTORS.items():
        components[row] |= {
            "reference": NAMES[reference],
            "response_factor": factor,
            "response_factor_relative_uncertainty": U_FACTOR,
        }
    components[6]["bridge"] = components[7]["bridge"] = "second"
    if normalisation == "by_difference":
        components[0] = {"name": "methane", "balance": True}
    bridge = {
        "name": "second",
        "component": "ethane",
        "responses": peaks[:, 8].tolist(),
        "working_standard_responses": in_standard[:, 8].tolist(),
    }
    helium = {"name": "helium", "mole_fraction": HELIUM, "standard_uncertainty": U_HELIUM}
    return {
        "kind": "gas_composition",
        "normalisation": normalisation,
        "components": components,
        "bridges": [bridge],
        "other_components": [helium],
        "properties": {"combustion_temperature": 25, "metering_temperature": 0},
    }


def _points(responses, u_level, u_response=None):
    return [
        {
            "value": x,
            "standard_uncertainty": x * u_level,
            "response": y,
            "response_uncertainty": u_response or y * U_POINT,
        }
        for x, y in zip(LEVELS.tolist(), responses.tolist(), strict=True)
    ]


def _line_points(rng):
    """The slope's uncertainty comes from the residuals, so they have exactly the true scatter."""
    orthogonal, _ = np.linalg.qr(np.column_stack([np.ones(6), LEVELS, rng.normal(size=6)]))
    return _points(5e6 * LEVELS + 2 * LINE_SCATTER * orthogonal[:, 2], 0, LINE_SCATTER)


def repeat(count, rng):
    """The raw fractions of each repeat's runs, and last those of its mean responses."""
    noise = rng.multivariate_normal(np.zeros(9), peak_covariance(INJECTION), (count, RUNS))
    y = _on_first_channel(true_peaks() * (1 + noise))
    y = np.concatenate([y, y.mean(axis=1, keepdims=True)], axis=1)
    noise = rng.multivariate_normal(np.zeros(9), peak_covariance(0), (count, STANDARD_RUNS))
    yw = _on_first_channel(true_standard_peaks() * (1 + noise)).mean(axis=1, keepdims=True)
    xw = {row: x * rng.normal(1, U_CERTIFICATE[row], (count, 1)) for row, x in IN_STANDARD.items()}

    raw = np.empty_like(y)
    for row in (0, 1, 6):
        raw[..., row] = xw[row] * y[..., row] / yw[..., row]
    raw[..., 1] += rng.normal(CORRECTION, SPREAD, (count, 1))
    raw[..., 2] = _quadratic(count, rng)(y[..., 2])
    curve = _quadratic(count, rng)
    raw[..., 3] = xw[3] * curve(y[..., 3]) / curve(yw[..., 3])
    slope, intercept = np.polyfit(LEVELS, rng.normal(5e6 * LEVELS, LINE_SCATTER, (count, 6)).T, 1)
    raw[..., 4] = (y[..., 4] - intercept[:, None]) / slope[:, None]
    for row, (reference, factor) in FACTORS.items():
        believed = factor * rng.normal(1, U_FACTOR, (count, 1))
        raw[..., row] = believed * y[..., row] / y[..., reference] * raw[..., reference]
    return raw


def _on_first_channel(peaks):
    peaks[..., 6:8] *= peaks[..., [1]] / peaks[..., [8]]
    return peaks[..., :8]


def _quadratic(count, rng):
    """Fitted with the true effective variances, which to first order is the fit of ISO 6143."""
    true = bent(LEVELS)
    x = LEVELS * rng.normal(1, U_LEVEL, (count, 6))
    t = true * rng.normal(1, U_POINT, (count, 6)) / 1e5
    spread = np.hypot(LEVELS * U_LEVEL, (2e-7 + 4e-13 * true) * true * U_POINT)
    design = np.stack([np.ones_like(t), t, t * t], axis=-1) / spread[:, None]
    b = np.linalg.solve(design.mT @ design, design.mT @ (x / spread)[..., None])
    return lambda y: b[:, 0] + b[:, 1] * y / 1e5 + b[:, 2] * (y / 1e5) ** 2


def compositions(raw, normalisation, rng):
    helium = rng.normal(HELIUM, U_HELIUM, (len(raw), 1))
    raw = raw[:, -1:] if normalisation == "mean" else raw[:, :-1]
    if normalisation == "by_difference":
        x = raw.mean(axis=1)
        x[:, :1] = 1 - helium - x[:, 1:].sum(axis=1, keepdims=True)
    else:
        x = (1 - helium) * (raw / raw.sum(axis=2, keepdims=True)).mean(axis=1)
    return np.hstack([x, helium])


def properties(x, rng):
    """At 25 °C and 0 °C, with the standard's own figures drawn afresh for each repeat."""
    table = [SUBSTANCES[name] for name in [*NAMES, "helium"]]

    def summed(figures):
        return (x * rng.normal(*np.transpose(figures), x.shape)).sum(axis=1)

    gross = summed(
        [(s.gross_calorific_value[25], s.gross_calorific_value_uncertainty) for s in table]
    )
    z = 1 - summed([(s.summation_factor[0], s.summation_factor_uncertainty) for s in table]) ** 2
    net = gross - rng.normal(44.013, 0.004, len(x)) / 2 * (x @ [s.atoms["H"] for s in table])
    mass = x @ [s.molar_mass for s in table]
    for element, u in {"C": 0.0004, "H": 0.000035, "N": 0.0001, "O": 0.00015}.items():
        mass += rng.normal(0, u, len(x)) * (x @ [s.atoms[element] for s in table])
    volume = z * rng.normal(8.3144621, 0.0000075, len(x)) * 273.15 / 101.325
    air = rng.normal(28.96546, 0.00017, len(x)) / rng.normal(0.999419, 0.000015, len(x))
    return {
        "compression_factor": z,
        "gross_calorific_value_volume": gross / volume,
        "net_calorific_value_mass": net / mass,
        "density": mass / volume,
        "gross_wobbe_index": gross / volume / np.sqrt(mass / z / air),
    }
