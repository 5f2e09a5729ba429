"""The public interface, which ``obspy_lgsource`` hands on."""

from typing import Any

from .calibration import Calibration
from .errors import Failure, LgSourceError
from .inversion import Inversion, Path
from .io.atomic import FileName as _FileName
from .io.events import read_events
from .io.example import example
from .io.inventory import read_inventory
from .io.quakeml import read_result
from .settings import Settings
from .spectra import Rejection, Spectra
from .workflow.catalog import catalog_invert_source_q, catalog_lg_spectra
from .workflow.inputs import load_calibration
from .workflow.results import Results, fit_scaling, q_map, two_station_q
from .workflow.single import invert_source_q, lg_spectra

__all__ = [
    "Calibration",
    "Failure",
    "Inversion",
    "LgSourceError",
    "Path",
    "Rejection",
    "Results",
    "Settings",
    "Spectra",
    "catalog_invert_source_q",
    "catalog_lg_spectra",
    "example",
    "fit_scaling",
    "invert_source_q",
    "lg_spectra",
    "load_calibration",
    "q_map",
    "read_events",
    "read_inventory",
    "read_result",
    "two_station_q",
    "write_report",
]


def write_report(catalog: Any, path: _FileName, **options: Any) -> None:
    """Write one HTML file from the results stored in a Catalog or an Event.

    ``title`` is its heading, and the first ``max_figures`` events (100) get their figures.
    """
    from .plot import report  # matplotlib takes half a second to import

    report.write_report(catalog, path, **options)
