"""Seismic moment (N m), moment magnitude and stress drop (Pa)."""

import math

MW_PER_LN_M0 = 1 / (1.5 * math.log(10))
CRUST_DENSITY = 2700.0  # kg/m^3 (Xie, 1993)
CRUST_SHEAR_VELOCITY = 3500.0  # m/s (Xie, 1993)
TYPICAL_STRESS_DROP = 3e6  # Pa: the middle of the usual 1 to 10 MPa, on a log scale
BRUNE_RADIUS_FACTOR = 0.3724  # 2.34 / (2 pi) (Brune, 1970)


def moment_magnitude(m0: float) -> float:
    """Mw = (log10 M0 - 9.1) / 1.5.

    >>> round(moment_magnitude(1.26e15), 2)
    4.0
    """
    return (math.log10(m0) - 9.1) / 1.5


def seismic_moment(mw: float) -> float:
    """The inverse of :func:`moment_magnitude`."""
    return 10 ** (1.5 * mw + 9.1)


def stress_drop(m0: float, corner: float, shear_velocity: float = CRUST_SHEAR_VELOCITY) -> float:
    """Brune's stress drop, 7 M0 / (16 a^3), with the radius a = 0.3724 beta / fc."""
    radius = BRUNE_RADIUS_FACTOR * shear_velocity / corner
    return 7 * m0 / (16 * radius**3)


def brune_corner(m0: float, drop: float = TYPICAL_STRESS_DROP) -> float:
    """Corner frequency of an earthquake with the given stress drop."""
    return (drop / stress_drop(m0, 1.0)) ** (1 / 3)
