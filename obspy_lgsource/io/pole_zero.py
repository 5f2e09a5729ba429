"""SAC pole-zero files, with or without their comment headers, as an Inventory."""

import re
from pathlib import Path
from typing import Any

from obspy import UTCDateTime
from obspy.core.inventory import Channel, Inventory, Network, Station
from obspy.core.inventory.response import PolesZerosResponseStage, Response

from ..errors import LgSourceError
from .inputs import read_text

_KEYWORD = re.compile(r"^\s*(ZEROS|POLES)\s+\d+\s*$", re.M | re.I)
_FILE_NAMES = (
    r"SAC_PZs_(?P<NETWORK>[^_]*)_(?P<STATION>[^_]+)_(?P<CHANNEL>\w{3})_?(?P<LOCATION>[^_]{0,2})(_|$)",
    r"(SAC_?PZ\.)?(?P<NETWORK>\w{0,2})\.(?P<STATION>\w+)\.(?P<LOCATION>[-\w]{0,2})\.(?P<CHANNEL>\w{3})\b",
)
_MOST_ROOTS = 200


def is_pole_zero(start: str) -> bool:
    """Whether the start of a file looks like one."""
    return _KEYWORD.search(start) is not None


def read_pole_zero(path: Path) -> Any:
    """Every response in the file. Each is to displacement in metres unless its header says not."""
    networks: list[Any] = []
    header: dict[str, str] = {}
    roots: dict[str, list[complex]] = {}
    counts: dict[str, int] = {}
    constant, section = None, ""
    try:
        for line in [*read_text(path).splitlines(), "*"]:
            words = line.upper().split()
            if not words:
                continue
            comment = words[0].startswith(("*", "#"))
            if (
                constant is not None
                and len(counts) == 2
                and (comment or words[0] in (*counts, "CONSTANT"))
            ):
                padded = {key: roots[key] + [0j] * (counts[key] - len(roots[key])) for key in roots}
                networks.append(_network(path, header, padded, constant))
                header, roots, counts, constant = {}, {}, {}, None
            if comment:
                key, _, value = line.lstrip("*# ").partition(":")
                header[key.split("(")[0].strip().upper()] = value.strip()
            elif words[0] == "CONSTANT":
                constant = float(words[1])
                for key in {"ZEROS", "POLES"} - counts.keys() if counts else ():
                    roots[key], counts[key] = [], 0
            elif words[0] in ("ZEROS", "POLES"):
                section = words[0]
                roots[section], counts[section] = [], min(int(words[1]), _MOST_ROOTS)
            else:
                roots[section].append(complex(float(words[0]), float(words[1])))
        if counts or not networks:
            raise ValueError("a response lacks its CONSTANT")
    except (ValueError, IndexError, KeyError, TypeError) as error:
        raise LgSourceError(f"{path} is not a whole SAC pole-zero file: {error}.") from error
    return Inventory(networks)


def _network(
    path: Path, header: dict[str, str], roots: dict[str, list[complex]], constant: float
) -> Any:
    if not (header.get("STATION") and header.get("CHANNEL")):
        named = next(
            filter(None, (re.match(pattern, path.name, re.I) for pattern in _FILE_NAMES)), None
        )
        if named is None:
            raise LgSourceError(f"{path} does not name its channel. Call it SACPZ.NET.STA.LOC.CHA.")
        header = header | named.groupdict()
    stage = PolesZerosResponseStage(
        1,
        constant,
        None,
        header.get("INPUT UNIT") or "M",
        "COUNTS",
        "LAPLACE (RADIANS/SECOND)",
        1.0,
        roots["ZEROS"],
        roots["POLES"],
    )
    place = [float(header.get(key) or 0) for key in ("LATITUDE", "LONGITUDE")]
    place[1] -= 360 * (place[1] > 180)
    start, end = (UTCDateTime(header[key]) if header.get(key) else None for key in ("START", "END"))
    channel = Channel(
        header["CHANNEL"],
        header.get("LOCATION", ""),
        *place,
        0.0,
        0.0,
        start_date=start,
        end_date=end,
        response=Response(response_stages=[stage]),
    )
    station = Station(header["STATION"], *place, 0.0, channels=[channel])
    return Network(header.get("NETWORK", ""), [station])
