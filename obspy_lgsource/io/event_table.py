"""Events from a CSV table, as people save it."""

import csv
import io
import itertools
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from obspy import Catalog
from obspy.core.event import EventDescription
from obspy.core.event.header import EventType

from .. import limits
from ..errors import LgSourceError
from ..measure.origin import add_magnitude, make_event
from .atomic import FileName
from .inputs import read_text
from .table_times import day_comes_first, parse_time

_NAMES = {
    "time": "time origintime datetime timestamp origin otime ot eventtime originzeit zeit heure hora",
    "date": "date origindate eventdate datum fecha",
    "latitude": "latitude lat evla eventlatitude originlatitude breite latitud",
    "longitude": "longitude lon long lng evlo eventlongitude originlongitude lange longitud",
    "depth": "depth dep evdp z eventdepth origindepth focaldepth tiefe profondeur profundidad",
    "magnitude": "magnitude mag magnitud",
    "magnitude_type": "magtype magnitudetype",
    "mb": "mb",
    "ML": "ml",
    "Mw": "mw",
    "Ms": "ms",
    "type": "type eventtype etype",
    "name": "id eventid evid event name eventname publicid",
    "year": "year yr yyyy",
    "month": "month mo mon",
    "day": "day dy dd",
    "hour": "hour hr hh",
    "minute": "minute min mi",
    "second": "second seconds sec ss",
}
_COLUMN_OF = {alias: column for column, aliases in _NAMES.items() for alias in aliases.split()}
_TIME_PARTS = ("year", "month", "day", "hour", "minute", "second")
_UNIT_WORDS = (
    "km",
    "m",
    "meters",
    "metres",
    "deg",
    "degrees",
    "utc",
    "gmt",
    "n",
    "e",
    "s",
    "w",
    "in",
)
_LOCAL_TIME_WORDS = {"local", "cet", "cest", "est", "edt", "pst", "pdt", "jst", "kst", "ist"}
_EMPTY = {"", "-", "--", "?", "na", "n/a", "#n/a", "nan", "null", "none"}
_TYPE_WORDS = {
    "eq": "earthquake",
    "ex": "explosion",
    "qb": "quarry blast",
    "nuclear": "nuclear explosion",
}
_HEADER_WITHIN = 30  # lines; titles and comments may stand above it
_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?°? ?([nsew]|km|m)?")


@dataclass(frozen=True)
class _Header:
    line: int
    delimiter: str
    width: int
    columns: dict[str, int]
    units: dict[str, set[str]]


def is_table(start: str) -> bool:
    """Whether the start of a file has a header row with a latitude and a longitude."""
    return _find_header(start.replace("\r\n", "\n").replace("\r", "\n")) is not None


def read_table(path: FileName) -> Any:
    """A Catalog. Depths are in km unless the header says m, and times in UTC unless they say not."""
    text = read_text(path)
    limits.check_limit(text.count("\n"), limits.MAX_EVENTS, "events", f"Split {path}.")
    header = _find_header(text)
    if header is None or not ({"time", "date"} & header.columns.keys() or "year" in header.columns):
        raise LgSourceError(f"{path} needs a header row with time, latitude and longitude.")
    if any(_LOCAL_TIME_WORDS & header.units.get(column, set()) for column in ("time", "date")):
        raise LgSourceError(f"{path} has local times. Give origin times in UTC.")
    rows = _rows(text, header, path)
    day_first = day_comes_first(_time_text(row) for _, row in rows)
    events = []
    for line, row in rows:
        try:
            events.append(_event(row, header, day_first))
        except ValueError as error:
            raise LgSourceError(f"{path}, line {line}: {error}") from error
    return Catalog(events)


def _split(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _find_header(text: str) -> _Header | None:
    lines = text.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN]
    for (number, line), delimiter in itertools.product(enumerate(lines), ",;\t| "):
        try:
            cells: list[str] = next(_split(line.strip(" ").lstrip("# "), delimiter), [])
        except csv.Error:
            continue
        columns: dict[str, int] = {}
        units = {}
        for position, cell in enumerate(cells):
            plain = unicodedata.normalize("NFKD", cell).encode("ascii", "ignore").decode()
            words = re.findall("[a-z]+", re.sub("(?<=[a-z])(?=Km|UTC)", " ", plain).lower())
            name = "".join(w for w in words if w not in _UNIT_WORDS and w not in _LOCAL_TIME_WORDS)
            if (column := _COLUMN_OF.get(name)) and column not in columns:
                columns[column], units[column] = position, set(words)
        if {"latitude", "longitude"} <= columns.keys() and (delimiter != " " or len(columns) > 2):
            return _Header(
                line=number, delimiter=delimiter, width=len(cells), columns=columns, units=units
            )
    return None


def _rows(text: str, header: _Header, path: FileName) -> list[tuple[int, dict[str, str]]]:
    body = text.split("\n", header.line + 1)[header.line + 1 :]
    reader, rows = _split("".join(body), header.delimiter), []
    try:
        for cells in reader:
            line, cells = header.line + 1 + reader.line_num, [cell.strip() for cell in cells]
            if not any(cells) or cells[0].startswith("#"):
                continue
            if any(cells[header.width :]):
                raise LgSourceError(
                    f"{path}, line {line}: it has more cells than the header. If numbers have "
                    "decimal commas, quote them or separate the cells with semicolons."
                )
            row = {name: cells[i] for name, i in header.columns.items() if i < len(cells)}
            rows.append((line, {k: v for k, v in row.items() if v.lower() not in _EMPTY}))
    except csv.Error as error:
        raise LgSourceError(f"{path}, line {header.line + reader.line_num}: {error}.") from error
    return rows


def _time_text(row: dict[str, str]) -> str:
    if "year" in row and "date" not in row and len(row.get("time", "")) < 16:
        year, month, day, hour, minute, second = (row.get(part, "") for part in _TIME_PARTS)
        return f"{year}-{month}-{day} " + row.get("time", f"{hour}:{minute:0>2}:{second}")
    return f"{row.get('date', '')} {row.get('time', '')}".strip().lstrip("'")


def _number(row: dict[str, str], column: str, suffixes: tuple[str, ...] = ()) -> tuple[float, str]:
    """A cell's value, and the hemisphere or unit written after it."""
    if column not in row:
        raise ValueError(f"the {column} is missing.")
    text = (
        row[column].lower().lstrip("'").replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    )
    match = _NUMBER.fullmatch(" ".join(text.replace(",", ".").split()))
    if match is None or (match[2] and match[2] not in suffixes):
        raise ValueError(f"the {column} {row[column]!r} is not a plain decimal number.")
    return float(match[1]), match[2] or ""


def _angle(row: dict[str, str], header: _Header, column: str, sides: str, limit: float) -> float:
    value, side = _number(row, column, tuple(sides))
    if abs(value) > limit:
        raise ValueError(f"the {column} {row[column]!r} is beyond {limit:g} degrees.")
    if side:
        return -abs(value) if side == sides[1] else value
    return -value if header.units[column] & set(sides) == {sides[1]} else value


def _depth_m(row: dict[str, str], header: _Header) -> float | None:
    if "depth" not in row:
        return None
    value, unit = _number(row, "depth", ("km", "m"))
    in_metres = unit == "m" or (
        not unit and bool(header.units["depth"] & {"m", "meters", "metres"})
    )
    if in_metres and re.fullmatch(r"[1-9]\d?[.,]\d{3}( ?m)?", row["depth"]):
        raise ValueError(
            f"the depth {row['depth']!r} is ambiguous: remove the thousands separator."
        )
    if not in_metres and value > 800:
        raise ValueError(
            f"a depth of {value:g} km is not possible. For metres, name the column depth_m."
        )
    return value if in_metres else 1e3 * value


def _event(row: dict[str, str], header: _Header, day_first: bool | None) -> Any:
    try:
        time = parse_time(_time_text(row), day_first)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"cannot read the time {_time_text(row)!r}: {error}") from error
    kind = " ".join(row.get("type", "").lower().replace("_", " ").split())
    kind = _TYPE_WORDS.get(kind, kind)
    if kind not in EventType and ("explosion" in kind or "blast" in kind):
        kind = "explosion"
    event = make_event(
        time,
        _angle(row, header, "latitude", "ns", 90),
        _angle(row, header, "longitude", "ew", 360),
        _depth_m(row, header),
        kind if kind in EventType else None,
    )
    for column in ("magnitude", "Mw", "mb", "ML", "Ms"):
        if column in row:
            named = row.get("magnitude_type") if column == "magnitude" else column
            add_magnitude(event, _number(row, column)[0], named and _printable(named)[:32])
    if "name" in row:
        event.event_descriptions.append(
            EventDescription(_printable(row["name"]), "earthquake name")
        )
    return event


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)
