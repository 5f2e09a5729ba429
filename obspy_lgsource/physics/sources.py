"""Source spectral shapes, each equal to one at zero frequency."""

from . import Array

BRUNE_SHARPNESS = 2.0
POISSON_OVERSHOOT = 0.75  # alpha^2 / (4 beta^2) in a Poisson solid (Xie, 1993)


def earthquake(
    frequency: Array, corner: Array | float, sharpness: Array | float = BRUNE_SHARPNESS
) -> Array:
    """Omega-square shape, (1 + x^g)^(-2/g) with x = f/fc and g the corner's sharpness.

    g = 2 is Brune's shape. Every g has the same two asymptotes, which meet at fc.

    >>> earthquake(0.0, 2.0), earthquake(2.0, 2.0)
    (1.0, 0.5)
    """
    return (1 + (frequency / corner) ** sharpness) ** (-2 / sharpness)


def explosion(
    frequency: Array, corner: Array | float, overshoot: float = POISSON_OVERSHOOT
) -> Array:
    """Simplified Mueller-Murphy shape, [1 + (1 - 2B) x^2 + B^2 x^4]^(-1/2) (Xie, 1993).

    >>> explosion(0.0, 2.0), explosion(2.0, 2.0, overshoot=1.0)
    (1.0, 1.0)
    """
    x2 = (frequency / corner) ** 2
    return (1 + (1 - 2 * overshoot) * x2 + overshoot**2 * x2**2) ** -0.5
