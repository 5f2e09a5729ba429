"""Making a figure, and showing or saving it."""

import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from ..errors import LgSourceError, suggestion
from ..io.atomic import FileName, atomic_write

_DPI = 130
_RECORDS = "records.draw_records"
# By the class that is drawn, and the kind of figure: the drawing function in this package.
KINDS = {
    "Spectra": {"spectra": "spectra.draw_stations", "records": _RECORDS},
    "Inversion": {
        "summary": "source.draw_summary",
        "fits": "spectra.draw_stations",
        "source": "source.draw_source_figure",
        "tradeoffs": "source.draw_tradeoffs",
        "map": "maps.draw_path_figure",
        "records": _RECORDS,
    },
    "Results": {
        "catalog": "catalog.draw_catalog",
        "map": "maps.draw_path_figure",
        "sites": "catalog.draw_sites",
        "q_tradeoff": "catalog.draw_q_tradeoff",
    },
    "Discrimination": {"discrimination": "discrimination.draw_discrimination"},
    "SpectralRatio": {"ratio": "discrimination.draw_ratio"},
    "QMap": {"q_map": "maps.draw_q_map"},
    "Detection": {"thresholds": "detection.draw_thresholds"},
    "ThresholdMap": {"map": "detection.draw_map"},
    "PnSpreading": {"spreading": "pn_spreading.draw_spreading"},
    "RayleighMoment": {
        "summary": "rayleigh.draw_summary",
        "spectrum": "rayleigh.draw_spectrum",
        "residuals": "rayleigh.draw_residuals",
    },
    "RayleighPath": {
        "path": "rayleigh_path.draw_path",
        "frequency_time": "rayleigh_path.draw_frequency_time",
        "dispersion": "rayleigh_path.draw_dispersion",
        "structure": "rayleigh_path.draw_structure",
    },
    "RayleighResults": {"against_lg": "rayleigh.draw_against_lg"},
}


def plot(subject: Any, kind: str, **options: Any) -> Figure:
    """Draw one of the kinds of figure that ``subject`` has."""
    draw = drawing(subject, kind)
    if type(subject).__name__ == "Results":
        parts = {"sites": subject.calibration, "q_tradeoff": subject.tradeoff}
        subject = parts.get(kind, subject.successes)
        if not subject:
            raise LgSourceError(f"These results hold nothing for the figure {kind!r}.")
    return render(draw, subject, **options)


def drawing(subject: Any, kind: str) -> Callable[..., None]:
    """The function that draws that kind of figure for ``subject``."""
    kinds = KINDS[type(subject).__name__]
    if kind not in kinds:
        raise LgSourceError(f"There is no figure {kind!r}. {suggestion(str(kind), kinds)}")
    module, _, name = kinds[kind].partition(".")
    return getattr(importlib.import_module(f".{module}", __package__), name)


def render(
    draw: Callable[..., None],
    subject: Any,
    outfile: FileName | None = None,
    show: bool | None = None,
    **options: Any,
) -> Figure:
    """Call ``draw(figure, subject)``. The figure is shown unless it is saved, or ``show=False``."""
    if show or (show is None and outfile is None):
        from matplotlib import pyplot

        figure = pyplot.figure(layout="constrained")
        draw(figure, subject, **options)
        if outfile is not None:
            save_figure(figure, outfile)
        if type(figure.canvas).required_interactive_framework:
            pyplot.show()
        return figure
    figure = Figure(layout="constrained")
    draw(figure, subject, **options)
    if outfile is not None:
        save_figure(figure, outfile)
    return figure


def save_figure(figure: Figure, path: FileName) -> None:
    """Write atomically, in the format that the name's ending gives."""
    kind, known = Path(path).suffix[1:].lower() or "png", figure.canvas.get_supported_filetypes()
    if kind not in known:
        raise LgSourceError(f"Cannot save a figure as {kind!r}. {suggestion(kind, known)}")
    with atomic_write(path) as file:
        figure.savefig(file, format=kind, dpi=_DPI)
