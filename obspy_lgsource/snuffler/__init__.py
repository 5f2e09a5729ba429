"""The Snuffler panel. It turns markers into a Review, and calls the code behind the ObsPy methods."""

from typing import Any

PANEL_NAME = "Lg Source and Q"


def __snufflings__() -> list[Any]:
    """What Snuffler loads. Files in users' ~/.snufflings call this, so it must stay here."""
    from .panel import Panel

    return [Panel()]
