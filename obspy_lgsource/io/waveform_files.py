"""Waveform files, indexed by their headers and read only when an event needs them."""

import logging
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import obspy

from ..errors import LgSourceError
from ..measure.request import Request
from ..spectra import Rejection
from .archive import Fetched, Part, TimeIndex
from .atomic import FileName
from .inputs import find_files, head, literal
from .inventory import holds_responses

_log = logging.getLogger(__name__)
_NAMED_FILES = 5


@dataclass(frozen=True)
class _Reading:
    path: Path
    kind: str
    span: tuple[float, float] | None  # None for the whole file
    stations: tuple[str, ...]


@dataclass
class _Files:
    readings: list[_Reading]

    def fetch(self) -> Fetched:
        fetched = Fetched([])
        for reading in self.readings:
            start, end = map(obspy.UTCDateTime, reading.span) if reading.span else (None, None)
            try:
                fetched.traces += _read(reading.path, reading.kind, starttime=start, endtime=end)
            except Exception as error:
                message = f"cannot read {reading.path}: {error}"
                fetched.rejected += [
                    Rejection(name, "unreadable", message) for name in reading.stations
                ]
        return fetched

    def fingerprint(self) -> Any:
        return [file_state(reading.path) for reading in self.readings]


def file_state(path: Path) -> list[Any]:
    """What changes when a file is rewritten."""
    try:
        status = path.stat()
    except OSError:
        return [path.name]
    return [path.name, status.st_size, status.st_mtime_ns]


def _read(path: Path, kind: str | None, **options: Any) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # damage is found and named in the windows that matter
        return obspy.read(literal(path), kind, **options)


class FileArchive(TimeIndex):
    """Files, folders and patterns. ``other_files`` are those that may hold responses."""

    def __init__(self, names: FileName | Iterable[FileName]) -> None:
        self.other_files: list[Path] = []
        self.skipped: list[Path] = []
        self.origin_headers: list[Any] = []  # of SAC files, which can stand in for a catalog
        self._files: list[tuple[Path, str]] = []
        headers = []
        for path in find_files(names):
            stream = self._headers(path)
            if not stream or head(path)[6:7] == "V":  # a full SEED volume has responses too
                self.other_files.append(path)
            for trace in stream:
                stats = trace.stats
                self._files.append((path, stats._format))
                if "sac" in stats:
                    self.origin_headers.append(stats)
                keys = ("network", "station", "starttime", "endtime", "npts")
                headers.append(SimpleNamespace(**{key: stats[key] for key in keys}))
        self._report_skipped()
        if not headers:
            raise LgSourceError(f"There are no waveforms that ObsPy can read in {names}.")
        super().__init__(headers)
        self._file_spans: dict[Path, tuple[float, float]] = {}
        for (path, _), start, end in zip(self._files, self.starts, self.ends):
            first, last = self._file_spans.get(path, (start, end))
            self._file_spans[path] = min(first, start), max(last, end)

    def _headers(self, path: Path) -> Any:
        start = head(path)
        if start.startswith("<") or (holds_responses(path) and start[6:7] != "V"):
            return []
        try:
            return _read(path, None, headonly=True)
        except Exception:
            self.skipped.append(path)
            return []

    def _report_skipped(self) -> None:
        if skipped := [path for path in self.skipped if not holds_responses(path)]:
            more = f" and {len(skipped) - _NAMED_FILES} more" * (len(skipped) > _NAMED_FILES)
            names = ", ".join(path.name for path in skipped[:_NAMED_FILES])
            _log.warning("Not waveforms, and passed over: %s%s", names, more)

    def part(self, request: Request) -> tuple[Part, set[str]]:
        by_file: dict[tuple[Path, str], list[int]] = {}
        for number in self.overlapping(request):
            by_file.setdefault(self._files[number], []).append(number)
        readings = []
        for (path, kind), numbers in by_file.items():
            stations = tuple(sorted({self.names[number] for number in numbers}))
            starts, ends = zip(*map(request.span, stations))
            first, last = self._file_spans[path]
            long = last - first > 2 * (max(ends) - min(starts))
            readings.append(
                _Reading(path, kind, (min(starts), max(ends)) if long else None, stations)
            )
        return _Files(readings), {name for reading in readings for name in reading.stations}

    def read_all(self) -> Any:
        """Everything, as one Stream."""
        return sum((_read(*file) for file in dict.fromkeys(self._files)), obspy.Stream())
