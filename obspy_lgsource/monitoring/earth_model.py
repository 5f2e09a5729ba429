"""A flat Earth for Pn: a layered crust over a mantle whose velocity rises with depth."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import LgSourceError
from ..physics import Array
from ..setting_rules import Rule

Layer = tuple[float, float, float, float]  # thickness km, vp and vs km/s, density kg/m^3

SERENO_CRUST: tuple[Layer, ...] = ((40.0, 6.5, 3.75, 2700.0),)  # Sereno (1989), section 2.3.1
SERENO_MOHO_VP = 8.1
SPHERICITY_GRADIENT = 0.0013  # 1/s: a uniform mantle in a round Earth, flattened
# Sereno's 60 km serves 1 Hz and 1000 km. Longer waves and paths would feel its base.
GRADIENT_THICKNESS_KM = 200.0
_DENSITY_SLOPE, _DENSITY_INTERCEPT = 379.0, 252.0  # his mantle density from vp
_LEAST_VP_OVER_VS = 2 / math.sqrt(3)  # below it the bulk modulus is negative
_LEAST_MOHO_STEP = 1.03  # in vp; with less, Pn does not part from the crustal P waves
_MOST_LAYERS = 100


def _check(name: str, value: float, low: float, high: float) -> None:
    Rule("number", "", low=low, high=high).read(name, value)


@dataclass(frozen=True)
class EarthModel:
    """Speeds are in km/s, at 1 Hz where there is Q. A pair of Q is (Qp, Qs); None is elastic.

    The mantle keeps its vp/vs, and is uniform below ``gradient_thickness_km`` under the Moho.
    """

    gradient: float = SPHERICITY_GRADIENT
    crust: tuple[Layer, ...] = SERENO_CRUST
    mantle_vp: float = SERENO_MOHO_VP
    mantle_vs: float = SERENO_MOHO_VP / math.sqrt(3)
    gradient_thickness_km: float = GRADIENT_THICKNESS_KM
    crust_q: tuple[float, float] | None = None
    mantle_q: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if self.gradient < 0:
            raise LgSourceError(
                "A negative gradient puts Pn in a shadow, which this method does not compute. "
                f"The gradient is that of a flat Earth: add {SPHERICITY_GRADIENT} /s to a true one."
            )
        _check("gradient (1/s)", self.gradient, 0, 0.01)
        _check("gradient_thickness_km", self.gradient_thickness_km, 1, 400)
        _check("mantle_vp (km/s)", self.mantle_vp, 6, 10)
        _check_shear("the mantle", self.mantle_vp, self.mantle_vs)
        _check("The number of crustal layers", len(self.crust), 1, _MOST_LAYERS)
        for number, (thickness, vp, vs, density) in enumerate(self.crust, 1):
            where = f"crustal layer {number}"
            _check(f"The thickness (km) of {where}", thickness, 0.001, 100)
            _check(f"vp (km/s) of {where}", vp, 0.3, 10)
            _check(f"The density (kg/m^3) of {where}", density, 900, 4000)
            _check_shear(where, vp, vs)
            if vp * _LEAST_MOHO_STEP > self.mantle_vp:
                raise LgSourceError(
                    f"There is no distinct Pn: the mantle ({self.mantle_vp:g} km/s) must be at "
                    f"least {_LEAST_MOHO_STEP - 1:.0%} faster than {where} ({vp:g} km/s)."
                )
        _check("The crust's thickness (km)", sum(layer[0] for layer in self.crust), 3, 100)
        for name, pair in (("crust_q", self.crust_q), ("mantle_q", self.mantle_q)):
            for value in pair or ():
                _check(name, value, 20, 1e9)

    @property
    def critical_distance_km(self) -> float:
        """Where the head wave of a surface source begins."""
        return sum(2 * h * math.tan(math.asin(vp / self.mantle_vp)) for h, vp, _, _ in self.crust)

    @property
    def deepest_vp(self) -> float:
        """At the base of the gradient."""
        return self.mantle_vp + self.gradient * self.gradient_thickness_km

    def pn_time(self, distance_km: Array) -> Array:
        """Travel time of the head wave, s."""
        intercept = sum(2 * h * math.sqrt(vp**-2 - self.mantle_vp**-2) for h, vp, _, _ in self.crust)
        return intercept + distance_km / self.mantle_vp

    def mantle_layers(self, thickest_km: float) -> Array:
        """The gradient as rows of uniform layers, the last of them the half-space."""
        count = math.ceil(self.gradient_thickness_km / thickest_km) if self.gradient else 0
        thickness = self.gradient_thickness_km / max(count, 1)
        depth = np.append((np.arange(count) + 0.5) * thickness, self.gradient_thickness_km)
        vp = self.mantle_vp + self.gradient * depth
        vs, density = vp * self.mantle_vs / self.mantle_vp, _DENSITY_SLOPE * vp + _DENSITY_INTERCEPT
        return np.column_stack([np.append(np.full(count, thickness), 0.0), vp, vs, density])

    def __str__(self) -> str:
        elastic = self.crust_q is None and self.mantle_q is None
        return (
            f"{sum(layer[0] for layer in self.crust):g} km crust, mantle {self.mantle_vp:g} km/s "
            f"+ {self.gradient:g} /s, {'elastic' if elastic else 'with Q'}"
        )


def _check_shear(where: str, vp: float, vs: float) -> None:
    _check(f"vs (km/s) of {where}", vs, 0.05, 10)
    if vp <= _LEAST_VP_OVER_VS * vs:
        raise LgSourceError(
            f"No solid has vp {vp:g} with vs {vs:g} km/s, as {where} does: "
            f"vp/vs must be above {_LEAST_VP_OVER_VS:.3f}."
        )
