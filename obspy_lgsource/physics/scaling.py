"""Scaling of moment with magnitude and corner frequency: published lines, and fitted ones."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import Array


@dataclass(frozen=True)
class Scaling:
    """log10 M0 = intercept + slope * x, with M0 in N m.

    x is the magnitude named by ``variable``, or log10 fc where ``variable`` is "fc".
    """

    variable: str
    intercept: float
    slope: float
    intercept_sigma: float | None = None
    slope_sigma: float | None = None
    origin: str = ""

    def m0(self, value: ArrayLike) -> Array:
        """The moment at a magnitude, or at a corner frequency in Hz."""
        x = np.log10(value) if self.variable == "fc" else np.asarray(value)
        return 10 ** (self.intercept + self.slope * x)

    def solve(self, m0: ArrayLike) -> Array:
        """The magnitude, or the corner frequency in Hz, at a moment."""
        x = (np.log10(m0) - self.intercept) / self.slope
        return 10**x if self.variable == "fc" else x

    def __str__(self) -> str:
        def term(value: float, sigma: float | None) -> str:
            return f"{value:.2f}" if sigma is None else f"{value:.2f} (+/- {sigma:.2f})"

        x = "log fc" if self.variable == "fc" else self.variable
        slope = f"{'-' if self.slope < 0 else '+'} {term(abs(self.slope), self.slope_sigma)}"
        return f"log M0 = {term(self.intercept, self.intercept_sigma)} {slope} {x}  [{self.origin}]"


def fit_line(variable: str, values: ArrayLike, m0: ArrayLike, origin: str = "") -> Scaling:
    """Least squares on log M0, as in the papers, with standard errors from the scatter."""
    x = np.log10(values) if variable == "fc" else np.asarray(values, dtype=float)
    (slope, intercept), covariance = np.polyfit(x, np.log10(m0), 1, cov=True)
    slope_sigma, intercept_sigma = np.sqrt(np.diag(covariance)).tolist()
    return Scaling(variable, float(intercept), float(slope), intercept_sigma, slope_sigma, origin)


_XIE = "Xie (2000), explosions in central Asia, mb 3.7-6.6"
_WESTERN_US = "Al-Eqabi et al. (2001), western US earthquakes"
_NEVADA = "Al-Eqabi et al. (2001), Nevada explosions"
_NEVADA_AS_EARTHQUAKES = f"{_NEVADA} fitted as earthquakes"
_DYNE_CM = 7  # Sereno's intercepts are for dyne cm

# Lg moments in these relations are from the vertical with an excitation of 1.
SCALINGS = {
    "xie2000_pn_mb": Scaling("mb", 9.83, 1.10, 0.20, 0.03, _XIE),
    "xie2000_lg_mb": Scaling("mb", 9.27, 1.12, 0.28, 0.04, _XIE),
    "xie2000_pn_fc": Scaling("fc", 18.02, -4.05, 0.29, 0.21, _XIE),
    "xie2000_lg_fc": Scaling("fc", 15.19, -3.77, 0.21, 0.12, _XIE),
    "aleqabi2001_earthquake_fc": Scaling("fc", 16.07, -2.93, 0.54, 0.85, _WESTERN_US),
    "aleqabi2001_earthquake_mb": Scaling("mb", 9.72, 1.37, 0.84, 0.15, _WESTERN_US),
    "aleqabi2001_explosion_fc": Scaling("fc", 15.48, -2.98, 0.40, 1.22, _NEVADA),
    "aleqabi2001_explosion_mb": Scaling("mb", 10.64, 0.98, 0.64, 0.12, _NEVADA),
    "aleqabi2001_explosion_as_earthquake_fc": Scaling(
        "fc", 15.87, -2.76, 0.38, 1.11, _NEVADA_AS_EARTHQUAKES
    ),
    "aleqabi2001_explosion_as_earthquake_mb": Scaling(
        "mb", 10.70, 0.99, 0.61, 0.11, _NEVADA_AS_EARTHQUAKES
    ),
    "aleqabi2001_boundary": Scaling(
        "mb", 10.20, 1.16, origin="Al-Eqabi et al. (2001), western US and Nevada, mb 4.4-6.0"
    ),
    "sereno1989_explosion_ml": Scaling(
        "ML", 17.6 - _DYNE_CM, 1.08, origin="Sereno (1989), mining explosions at NORESS, from Pn"
    ),
    "sereno1989_earthquake_ml": Scaling(
        "ML", 17.1 - _DYNE_CM, 1.03, origin="Sereno (1989), Scandinavian earthquakes, ML 1.1-3.8"
    ),
}
