"""Source shapes, spreading, attenuation and scalings: arrays in, arrays out."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
