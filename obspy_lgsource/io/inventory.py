"""Responses and coordinates from StationXML, SEED, RESP, SAC pole-zero and CSS site files."""

import re
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import obspy
from obspy.core.inventory import Network, Station

from ..errors import LgSourceError
from .atomic import FileName
from .inputs import find_files, head, literal, parse_xml, read_text
from .pole_zero import is_pole_zero, read_pole_zero

_SEED_VOLUME = re.compile(r"\d{6}V")
_RESP = re.compile(r"^B05[0-9]F\d\d", re.M)


def read_inventory(names: FileName | Iterable[FileName]) -> Any:
    """One Inventory from files, folders and patterns. Other files among them are passed over."""
    files = find_files(names)
    inventory = scan_for_responses(files, thorough=True)
    if inventory is None:
        raise LgSourceError(
            f"There are no responses in {names}. Give StationXML, SEED, RESP or SAC pole-zero files."
        )
    return inventory


def scan_for_responses(files: Iterable[Path], thorough: bool = False) -> Any:
    """An Inventory of the files that hold one, or None. A damaged one is an error."""
    networks = []
    for path in files:
        start = head(path)
        if path.suffix == ".site":
            networks += _css_sites(path)
        elif is_pole_zero(start):
            networks += read_pole_zero(path).networks
        elif kind := _obspy_format(start):
            networks += _read(path, kind).networks
        elif thorough:
            try:
                networks += _read(path, None).networks
            except LgSourceError:
                continue
    return obspy.Inventory(networks) if networks else None


def holds_responses(path: Path) -> bool:
    """Whether a file is of a kind that :func:`scan_for_responses` reads at a glance."""
    start = head(path)
    return path.suffix == ".site" or is_pole_zero(start) or _obspy_format(start) is not None


def _obspy_format(start: str) -> str | None:
    if start.startswith("<"):
        return "STATIONXML" if "FDSNStationXML" in start else None
    if _SEED_VOLUME.match(start):
        return "SEED"
    return "RESP" if _RESP.search(start) else None


def _read(path: Path, kind: str | None) -> Any:
    if head(path).startswith("<"):
        parse_xml(path)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # responses are checked where they are used
            return obspy.read_inventory(literal(path), kind)
    except Exception as error:
        raise LgSourceError(f"Cannot read the responses in {path}: {error}") from error


def _css_sites(path: Path) -> list[Any]:
    """A CSS 3.0 site table: station, two dates, latitude and longitude."""
    try:
        rows = [line.split() for line in read_text(path).splitlines() if line.strip()]
        return [Network("", [Station(row[0], float(row[3]), float(row[4]), 0.0) for row in rows])]
    except (ValueError, IndexError) as error:
        raise LgSourceError(f"{path} is not a CSS site table: {error}.") from error
