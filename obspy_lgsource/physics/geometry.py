"""Many points on a sphere at once. Single distances come from ObsPy, on the ellipsoid."""

import numpy as np
from numpy.typing import ArrayLike

from . import Array

EARTH_RADIUS_KM = 6371.0


def unit_vectors(latitude: ArrayLike, longitude: ArrayLike) -> Array:
    """Points as vectors along the last axis."""
    phi, lam = np.broadcast_arrays(np.radians(latitude), np.radians(longitude))
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def coordinates(vectors: Array) -> tuple[Array, Array]:
    """Latitude and longitude of vectors of any length."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def separation_km(first: Array, second: Array) -> Array:
    """Great-circle distance between unit vectors."""
    chord = np.linalg.norm(first - second, axis=-1)
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))


def great_circle(start: Array, end: Array, fractions: Array) -> Array:
    """Vectors at even fractions of the way between two unit vectors."""
    angle = max(float(separation_km(start, end)) / EARTH_RADIUS_KM, 1e-9)
    t = fractions[:, None]
    return (np.sin((1 - t) * angle) * start + np.sin(t * angle) * end) / np.sin(angle)


def near_longitude(longitude: ArrayLike, centre: float) -> Array:
    """Longitudes within 180 degrees of a centre, so that nothing jumps at the date line."""
    return (np.asarray(longitude) - centre + 180) % 360 - 180 + centre
