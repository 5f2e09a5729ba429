"""A path's Q against depth and the moment, together (Stevens, section VI)."""

from dataclasses import dataclass

import numpy as np

from ..physics import Array
from .smoothing import damping_for, roughness
from .structure import Structure

FREEDOM = 3.5
_MANTLE_KM, _MANTLE_SIGMA = (120.0, 150.0), 1.0  # where Vs/Q is constrained, and to how many m/s
_LEAST_VS_OVER_Q = 1.0  # m/s: Q of about 3500, above that of any crust
# Vs/Q runs from about 5 m/s in a shield's crust to 40 in the asthenosphere, over some 15 layers.
# A short path loses too little to show its Q, and this keeps it from buying 3.5 degrees of
# freedom with wild steps.
_LARGEST_USUAL_STEP = 5.0  # m/s between layers
_USUAL_VS_OVER_Q = 15.0, 40.0  # m/s at the surface and in the mantle: only to start the weights
_OUTLIER, _REWEIGHTINGS = 2.385, 8  # Cauchy's weights, 95% efficient for Gaussian errors
_PER_KM = 1e-3  # from m/s


@dataclass(frozen=True)
class QFit:
    """``log_moment`` is ln M0'. ``misfit`` is the RMS of ln amplitude about the fit."""

    log_moment: float
    vs_over_q: Array  # m/s in each layer
    attenuation: Array  # 1/km at each frequency
    misfit: float


def invert_q(
    log_ratio: Array,
    sigma: Array,
    kernel: Array,
    structure: Structure,
    distance_km: float,
    mantle_vs_over_q: float,
) -> QFit:
    """Solve ln(u/S) = ln M0' - r gamma (equation 6), with gamma = ``kernel`` times Vs/Q."""
    from scipy.optimize import nnls

    loss = -distance_km * _PER_KM * kernel
    edges = np.append(structure.tops, np.inf).clip(*_MANTLE_KM)
    mantle = np.diff(edges) / np.ptp(_MANTLE_KM) / _MANTLE_SIGMA
    rough, weight = roughness(structure.vs.size), sigma**-2
    level = log_ratio - loss @ np.interp(structure.tops, (0, _MANTLE_KM[0]), _USUAL_VS_OVER_Q)
    residual = level - np.median(level)
    for _ in range(_REWEIGHTINGS):
        # Holes from interference, and the cut-off of a sea path, are not attenuation by layers.
        weight = sigma**-2 / (1 + (residual / (_OUTLIER * sigma)) ** 2)
        # The moment takes the weighted mean of the data and one degree of freedom; Q the shape.
        mean, root = weight / weight.sum(), np.sqrt(weight)
        design = np.vstack([(loss - mean @ loss) * root[:, None], mantle])
        data = np.append((log_ratio - mean @ log_ratio) * root, mantle_vs_over_q / _MANTLE_SIGMA)
        damping = max(damping_for(design, rough, FREEDOM - 1), 1 / _LARGEST_USUAL_STEP)
        system = np.vstack([design, damping * rough])
        wanted = np.append(data, np.zeros(len(rough))) - _LEAST_VS_OVER_Q * system.sum(axis=1)
        vs_over_q = _LEAST_VS_OVER_Q + nnls(system, wanted, maxiter=1000)[0]
        level = log_ratio - loss @ vs_over_q
        residual = level - mean @ level
    return QFit(
        log_moment=float(mean @ level),
        vs_over_q=vs_over_q,
        attenuation=_PER_KM * kernel @ vs_over_q,
        misfit=float(np.sqrt(np.average(residual**2, weights=sigma**-2))),
    )
