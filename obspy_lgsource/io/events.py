"""Events from any file: what ObsPy reads, Pyrocko's event files, and tables."""

import re
import warnings
from pathlib import Path
from typing import Any

import obspy
from obspy.core.event import EventDescription

from .. import limits
from ..errors import LgSourceError
from ..measure.origin import make_event
from .atomic import FileName
from .catalog_file import is_quakeml
from .event_table import is_table, read_table
from .inputs import find_files, head, literal, parse_xml

_PYROCKO = re.compile(r"^(--- !pf\.Event|(name|time|latitude) += )", re.M)


def read_events(names: FileName | list[FileName]) -> Any:
    """A Catalog from QuakeML, ObsPy's other formats, Pyrocko event files or CSV tables."""
    catalogs = [_read_file(path) for path in find_files(names)]
    catalog = catalogs[0] if catalogs else obspy.Catalog()
    for other in catalogs[1:]:
        catalog.events += other.events
    if not catalog.events:
        raise LgSourceError(f"There are no events in {names}.")
    return catalog


def _read_file(path: Path) -> Any:
    start, kind = head(path), None
    if start.startswith("<"):
        count = parse_xml(path).xpath("count(/*/*/*[local-name() = 'event'])")
        limits.check_limit(int(count), limits.MAX_EVENTS, "events", f"Split {path}.")
        kind = "QUAKEML" if is_quakeml(path) else None
    elif _PYROCKO.search(start):
        return _read_pyrocko(path)
    elif is_table(start):
        try:
            return read_table(path)
        except LgSourceError as table_error:
            # Some bulletin formats also have a line with these words.
            try:
                return _read_obspy(path, None, quiet=True)
            except LgSourceError:
                raise table_error from None
    return _read_obspy(path, kind)


def _read_obspy(path: Path, kind: str | None, quiet: bool = False) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore" if quiet else "default")
            catalog = obspy.read_events(literal(path), kind)
    except Exception as error:
        raise LgSourceError(
            f"Cannot read events from {path}: {error}. Give QuakeML, another format of ObsPy's, a "
            "Pyrocko event file, or a table whose header names time, latitude and longitude."
        ) from error
    if quiet and any(getattr(e, "_format", "") in ("CSV", "EVENTTXT", "ZMAP") for e in catalog):
        raise LgSourceError("a table")  # ObsPy's table readers would guess where ours refused
    return catalog


def _read_pyrocko(path: Path) -> Any:
    from pyrocko import model

    try:
        return obspy.Catalog([from_pyrocko(event) for event in model.load_events(str(path))])
    except Exception as error:
        raise LgSourceError(f"Cannot read the Pyrocko event file {path}: {error}") from error


def from_pyrocko(event: Any) -> Any:
    """An ObsPy Event from a Pyrocko one."""
    kind = next((tag for tag in event.tags or () if tag in ("earthquake", "explosion")), None)
    latitude, longitude = (float(value) for value in event.effective_latlon)
    converted = make_event(
        float(event.time),
        latitude,
        longitude,
        event.depth,
        kind,
        event.magnitude,
        event.magnitude_type,
    )
    if event.name and event.name.isprintable():
        converted.event_descriptions.append(EventDescription(event.name, "earthquake name"))
    return converted
