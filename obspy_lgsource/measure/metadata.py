"""Where a channel is, how it points and how it responds: from the inventory, else its header."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..errors import LgSourceError
from ..units import Units, parse_units
from .instrument import Instrument, flat, from_response, physical
from .unusable import Unusable

_SAC_UNITS = {6: "nm", 7: "nm/s", 8: "nm/s^2"}  # the header IDEP, as the SAC manual defines it
_OBSPY_OUTPUTS = {"DISP": "m", "VEL": "m/s", "ACC": "m/s^2"}
_SAME_PLACE_DEGREES = 0.05  # about 5 km: 1.5 s of Lg travel time
_SAME_RESPONSE = 0.05
_PROBE_HZ = np.array([0.3, 1.0, 3.0])


@dataclass(eq=False)
class Epoch:
    """One channel epoch of the inventory. Its response is reduced when first needed."""

    location: str
    channel: str
    start: float
    end: float
    azimuth: float | None
    dip: float | None
    sampling_rate: float
    response: Any  # an ObsPy Response, then what it was reduced to; None if there is none

    def reduced(self) -> Instrument | Unusable | None:
        """The checked response, or what is wrong with it."""
        response = self.response
        if not isinstance(response, Instrument | Unusable | None):
            try:
                response = from_response(response, self.channel, self.sampling_rate)
            except Unusable as fault:
                response = fault.with_traceback(None)
            self.response = response
        return response

    def instrument(self) -> Instrument:
        """The checked response."""
        response = self.reduced()
        if isinstance(response, Unusable):
            raise Unusable(response.reason, response.message)
        assert response is not None
        return response

    def __getstate__(self) -> dict[str, Any]:
        self.reduced()  # a few arrays travel to another process much faster than a Response
        return self.__dict__


@dataclass(frozen=True)
class Place:
    """Coordinates of a station over a span of time."""

    start: float
    end: float
    latitude: float
    longitude: float


def station_name(stats: Any) -> str:
    """NET.STA."""
    return f"{stats.network}.{stats.station}"


class Metadata:
    """An inventory, indexed once so that each look-up costs the same however large it is."""

    def __init__(self, inventory: Any = None) -> None:
        self.epochs: dict[str, list[Epoch]] = defaultdict(list)
        self.places: dict[str, list[Place]] = defaultdict(list)
        self._names_by_code: dict[str, list[str]] = defaultdict(list)
        if inventory is not None and not hasattr(inventory, "networks"):
            raise LgSourceError(
                f"inventory must be an ObsPy Inventory, not {type(inventory).__name__}."
            )
        for network in inventory or ():
            for station in network:
                self._add(f"{network.code}.{station.code}", station)
        self.has_responses = any(e.response for found in self.epochs.values() for e in found)

    def _add(self, name: str, station: Any) -> None:
        if name not in self._names_by_code[station.code]:
            self._names_by_code[station.code].append(name)
        for item in (*station.channels, station):
            # RESP files and bare pole-zero files carry no coordinates; their readers write zeros.
            if item.latitude or item.longitude:
                place = Place(*_span(item), float(item.latitude), float(item.longitude))
                self.places[name].append(place)
        for channel in station.channels:
            azimuth, dip = (None if a is None else float(a) for a in (channel.azimuth, channel.dip))
            response = channel.response
            if response and not (response.response_stages or response.instrument_sensitivity):
                response = None
            location, rate = _location(channel.location_code), float(channel.sample_rate or 0)
            epoch = Epoch(location, channel.code, *_span(channel), azimuth, dip, rate, response)
            self.epochs[name].append(epoch)

    def part(self, stations: Iterable[str], time: float) -> "Metadata":
        """What one event needs. A station's other epochs leave only the fact that they exist."""
        part, codes = Metadata(), {name.partition(".")[2] for name in stations}
        part.has_responses = self.has_responses
        for code in sorted(codes):
            for name in self._names_by_code.get(code, ()):
                part._names_by_code[code].append(name)
                part.places[name] = [place] if (place := self.place(name, time)) else []
                part.epochs[name] = [
                    epoch if epoch.start <= time <= epoch.end else _outline(epoch)
                    for epoch in self.epochs[name]
                ]
        return part

    def fingerprint(self, time: float) -> list[Any]:
        """Plain values that change when any coordinate or response at that time does."""
        values: list[Any] = [[name, repr(places)] for name, places in self.places.items()]
        for epoch in (
            e for found in self.epochs.values() for e in found if e.start <= time <= e.end
        ):
            response = epoch.reduced()
            shape = (
                response.amplitude(_PROBE_HZ).tolist() if isinstance(response, Instrument) else None
            )
            values.append([epoch.location, epoch.channel, epoch.azimuth, epoch.dip, shape])
        return values

    def sensors(self, name: str, time: float) -> list[tuple[str, str]]:
        """Location and two-letter channel prefix of each sensor that was running."""
        running = (e for e in self.epochs.get(name, ()) if e.start <= time <= e.end)
        return sorted({(epoch.location, epoch.channel[:2]) for epoch in running})

    def _name(self, stats: Any) -> str:
        """The station's key. Formats such as CSS have no network code, and so may the inventory."""
        name, matches = station_name(stats), self._names_by_code.get(stats.station, ())
        if name in matches:
            return name
        if stats.network:
            return f".{stats.station}"
        return matches[0] if len(matches) == 1 else name

    def place(self, name: str, time: float) -> Place | None:
        """A station's position in the inventory, from the epoch nearest in time."""
        places = self.places.get(name, ())
        return min(places, key=lambda p: max(p.start - time, time - p.end, 0), default=None)

    def coordinates(self, stats: Any, time: float, notes: list[str]) -> tuple[float, float]:
        """Latitude and longitude. The inventory wins over the header."""
        place, header = self.place(self._name(stats), time), _header_place(stats)
        if place is None:
            if header is None:
                raise Unusable("no_coordinates", "no coordinates in the inventory or the header")
            return header
        if header is not None:
            apart = abs(header[0] - place.latitude), abs(wrap(header[1] - place.longitude))
            if max(apart) > _SAME_PLACE_DEGREES:
                notes.append("the header's coordinates differ from the inventory's, which are used")
        return place.latitude, place.longitude

    def _epochs(self, stats: Any) -> list[Epoch]:
        code, location = stats.channel.upper(), _location(stats.location)
        known = self.epochs.get(self._name(stats), ())
        same_code = [epoch for epoch in known if epoch.channel.upper() == code]
        exact = [epoch for epoch in same_code if epoch.location == location]
        # Many formats drop the location code; that is harmless while only one is possible.
        locations = {epoch.location for epoch in same_code}
        return same_code if not exact and len(locations) == 1 and not location else exact

    def orientation(self, stats: Any, time: float) -> tuple[float | None, float | None]:
        """Azimuth and dip in degrees, where known."""
        for epoch in self._epochs(stats):
            if epoch.start <= time <= epoch.end and epoch.dip is not None:
                return epoch.azimuth, epoch.dip
        sac = stats.get("sac", {})
        return sac.get("cmpaz"), abs(sac["cmpinc"]) - 90 if "cmpinc" in sac else None

    def instrument(
        self, stats: Any, time: float, units: str | None, notes: list[str]
    ) -> Instrument:
        """In order of trust: ``units``, ObsPy's processing log, a response, the header."""
        header_units = _SAC_UNITS.get(stats.get("sac", {}).get("idep"))
        if given := parse_units(units):
            if header_units and parse_units(header_units) != given:
                notes.append(f"the SAC header says {header_units}, but units={units} is used")
            if any(epoch.response for epoch in self._epochs(stats)):
                notes.append(f"units={units} is used, and the response is not applied")
            return physical(given)
        if corrected := _already_corrected(stats):
            return physical(corrected, "the response was already removed; mind any pre-filter")
        if supplied := self._supplied(stats, time):
            if header_units:
                notes.append(f"the SAC header says {header_units}, but the response is used")
            return supplied
        # Beside stations that do have responses, a header's claim is too often wrong.
        if not self.has_responses and (from_header := _from_header(stats, header_units)):
            return from_header
        when = "for that date" if any(e.response for e in self._epochs(stats)) else "given"
        raise Unusable(
            "no_response", f"no response {when}; give one, or units= if the data are ground motion"
        )

    def _supplied(self, stats: Any, time: float) -> Instrument | None:
        epochs = [e for e in self._epochs(stats) if e.response and e.start <= time < e.end]
        found = [epoch.instrument() for epoch in epochs]
        for other in found[1:]:
            ours, theirs = found[0].amplitude(_PROBE_HZ), other.amplitude(_PROBE_HZ)
            if not np.allclose(ours, theirs, rtol=_SAME_RESPONSE, atol=0, equal_nan=True):
                raise Unusable("bad_response", "two different responses cover that date")
        if found:
            return found[0]
        if stats.get("response") is not None:
            return from_response(stats.response, stats.channel, stats.sampling_rate)
        return None


def wrap(longitude: float) -> float:
    """A longitude from -180 to 180."""
    return longitude if -180 <= longitude <= 180 else (longitude + 180) % 360 - 180


def _outline(epoch: Epoch) -> Epoch:
    return replace(epoch, response=epoch.response and Unusable("no_response", "another epoch"))


def _location(code: str | None) -> str:
    return (code or "").strip("-? ")


def _span(item: Any) -> tuple[float, float]:
    start, end = item.start_date, item.end_date
    return (
        -math.inf if start is None else start.timestamp,
        math.inf if end is None else end.timestamp,
    )


def _header_place(stats: Any) -> tuple[float, float] | None:
    for block, latitude, longitude in (
        ("coordinates", "latitude", "longitude"),
        ("sac", "stla", "stlo"),
        ("gse2", "lat", "lon"),
    ):
        header = stats.get(block, {})
        values = float(header.get(latitude, math.nan)), float(header.get(longitude, math.nan))
        if abs(values[0]) <= 90 and abs(values[1]) <= 360 and any(values):
            return values[0], wrap(values[1])
    return None


def _already_corrected(stats: Any) -> Units | None:
    """The units that ObsPy's remove_response left, so that the response is not removed twice."""
    log = " ".join(stats.get("processing", ()))
    steps = re.findall(
        r"(remove_response|remove_sensitivity|simulate|integrate|differentiate)\(", log
    )
    if not steps:
        return None
    output = re.search(r"output='(\w+)'", log)
    if steps == ["remove_response"] and output and output[1].upper() in _OBSPY_OUTPUTS:
        return parse_units(_OBSPY_OUTPUTS[output[1].upper()])
    raise Unusable(
        "units", f"the data went through {steps[-1]}(); give units= to say what they are"
    )


def _from_header(stats: Any, sac_units: str | None) -> Instrument | None:
    if units := parse_units(sac_units):
        return physical(units, f"taken as {sac_units} from the SAC header; give units= if not")
    period = stats.get("calper") or stats.get("gse2", {}).get("calper") or 0
    # A GSE2 file with no calibration is written with 1 nm per count at 1 s.
    if period > 0 and stats.calib and not ("gse2" in stats and stats.calib == period == 1):
        order = 2 if stats.channel[1:2].upper() == "N" else 1
        gain = (period / (2 * np.pi)) ** order / (1e-9 * abs(stats.calib))  # Sereno (1989), 3.3
        return flat(gain, order, stats.channel, "only calib is known")
    return None
