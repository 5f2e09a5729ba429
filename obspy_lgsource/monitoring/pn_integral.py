"""Pn of a surface explosion, by integration over horizontal wavenumber omega p.

    G(r, omega) = (-i omega / 2) Int (p / q) (1 + pP) T R W exp(-i omega tau) H0(omega p r) dp

R is the mantle's reflection, T and tau the crust's transmission and delay, and W the free
surface's response. The vertical displacement is G times the moment rate over 4 pi rho alpha^3 of
the top layer. The path of integration arches over the mantle's P slownesses, and its two legs go
down into the complex plane, where the integrand dies away. That takes in the head wave, the
turning wave and the whispering gallery, and leaves out PmP, with no taper and no time window.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..errors import LgSourceError
from ..physics import Array
from .earth_model import EarthModel
from .reflectivity import Medium, free_surface, p_reflection, p_round_trip, vertical_slowness

NEAREST_OVER_CRITICAL = 1.5  # nearer than this, Pn and PmP are one wave
_ARCH_GROWTH = 2.0  # ln of the integrand's growth on the arch, at the farthest distance
_LEG_DECAY = 16.0  # ln of its fall along a leg, at the nearest
_FAST_MARGIN = 0.003  # s/km beyond the deepest slowness, where the gradient no longer reflects
_PANEL_HEIGHTS = 3.0  # a panel's length over its distance from the poles
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# A staircase acts as a gradient while each step is well under half a vertical wavelength.
_STEP_WAVELENGTHS, _THICKEST_STEP_KM = 0.25, 2.0


def pn_response(
    model: EarthModel, distance_km: Array, frequency_hz: Array, refinement: float = 1.0
) -> Array:
    """Complex G in 1/m by (distance, frequency), with time counted from the head wave's arrival.

    ``refinement`` shortens the steps in depth and slowness, to check that they are short enough.
    """
    nearest = NEAREST_OVER_CRITICAL * model.critical_distance_km
    if distance_km.min() < nearest:
        raise LgSourceError(
            f"In this model Pn is not apart from the Moho reflection within {nearest:.0f} km."
        )
    return np.column_stack(
        [_at_frequency(model, distance_km, f, refinement) for f in frequency_hz.tolist()]
    )


def head_wave(model: EarthModel, distance_km: Array) -> Array:
    """The closed-form fall of a head wave, r^(-1/2) (r - critical distance)^(-3/2), unscaled."""
    return distance_km**-0.5 * (distance_km - model.critical_distance_km) ** -1.5


def _at_frequency(model: EarthModel, distance: Array, frequency: float, refinement: float) -> Array:
    omega = 2 * math.pi * frequency
    steepest = math.sqrt(model.mantle_vp**-2 - (1 / model.deepest_vp - _FAST_MARGIN) ** 2)
    step = min(_STEP_WAVELENGTHS / (frequency * steepest), _THICKEST_STEP_KM) / refinement
    crust = _media(model.crust, model.crust_q, frequency)
    mantle = _media(model.mantle_layers(step).tolist(), model.mantle_q, frequency)
    # The Moho's own slowness, which the first step of the staircase falls short of.
    moho = (mantle[0].vp * model.mantle_vp / model.mantle_layers(step)[0, 1]) ** -1
    p, dp = _path(
        fast=(1 / mantle[-1].vp).real - _FAST_MARGIN,
        slow=moho.real,
        crustal=min((1 / layer.vp).real for layer in crust),
        height=_ARCH_GROWTH / (omega * distance.max()),
        depth=_LEG_DECAY / (omega * (distance.min() - model.critical_distance_km)) - moho.imag,
        refinement=refinement,
    )
    transmission, delay = p_round_trip(crust, p)
    surface_reflection, upward = free_surface(crust[0], p)
    source = p / vertical_slowness(crust[0].vp, p) * (1 + surface_reflection)
    plane_waves = source * transmission * p_reflection([crust[-1], *mantle], p, omega) * upward
    # Hankel's function for large arguments; x is above 10, so the next term is under 0.1%.
    x = omega * np.outer(distance, p)
    phase = x + omega * (delay - model.pn_time(distance)[:, None]) - math.pi / 4
    outgoing = np.sqrt(2 / (math.pi * x)) * (1 + 1j / (8 * x)) * np.exp(-1j * phase)
    return -0.5j * omega * (outgoing @ (plane_waves * dp)) / 1e3


def _media(
    layers: Iterable[Sequence[float]], q: tuple[float, float] | None, frequency: float
) -> list[Medium]:
    """With Kjartansson's constant Q, which is causal."""
    powers = [math.atan(1 / value) / math.pi for value in q or (math.inf, math.inf)]
    for_p, for_s = ((1j * frequency) ** g * math.cos(math.pi * g / 2) for g in powers)
    return [Medium(h, vp * for_p, vs * for_s, density) for h, vp, vs, density in layers]


def _path(
    fast: float, slow: float, crustal: float, height: float, depth: float, refinement: float
) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights: up a leg, along the arch, and down before ``crustal``."""
    height = min(height, (crustal - slow) / 4)
    left, right = fast - height, slow + 2 * height
    count = math.ceil(refinement * (right - left) / (_PANEL_HEIGHTS * height))
    arch = np.linspace(left, right, count + 1) + 1j * height
    # Only the near distances reach far down a leg, and they vary slowly, so the panels can grow.
    count = math.ceil(refinement * 3 * math.log(2 + depth / height))
    drop = 1j * (np.geomspace(height, 2 * height + depth, count + 1)[1:] - height)
    edges = np.concatenate([arch[0] - drop[::-1], arch, arch[-1] - drop])
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()
