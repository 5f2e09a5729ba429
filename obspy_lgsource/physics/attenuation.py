"""Anelastic attenuation with Q(f) = Q0 f^eta."""

import numpy as np

from . import Array


def log_loss(
    frequency: Array, travel_time: Array | float, q0: Array | float, eta: Array | float
) -> Array:
    """Loss of ln amplitude along a path, pi f^(1 - eta) T / Q0.

    >>> round(float(log_loss(np.array(1.0), 100.0, 314.16, 0.5)), 3)
    1.0
    """
    return np.pi * travel_time * frequency ** (1 - eta) / q0
