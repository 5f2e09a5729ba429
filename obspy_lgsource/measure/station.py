"""One station's traces to its spectrum, from the best sensor that is undamaged."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from obspy.geodetics import gps2dist_azimuth

from ..event_info import EventInfo
from ..physics import Array
from ..physics.bands import band_number
from ..physics.phases import travel_time
from ..settings import Settings
from ..spectra import StationSpectrum
from .damage import check_signal, clean_noise, longest_run
from .envelope import LgShape, inspect_lg, seconds_after
from .filtering import run_in_seconds
from .instrument import Instrument
from .metadata import Metadata, station_name
from .power import Bins, choose_bins, high_pass_corner, signal_and_noise_power
from .record import Record, assemble
from .sensors import Pieces, Sensor, find_sensors
from .unusable import Unusable
from .windows import Marks, Span, Windows, plan_windows

_FEWEST_BANDS = 4  # more than an octave: fewer can pass the noise test by chance
_LEAST_NOISE_S = 3.0
_SHORT_NOISE_S = 10.0  # two cycles of the lowest default band
# Amplitude ratios between components that no site or radiation pattern explains.
_HORIZONTALS_DIFFER, _VERTICAL_DIFFERS = 8.0, 20.0


@dataclass(frozen=True)
class Job:
    """What the measurement of every station of one event shares."""

    event: EventInfo
    metadata: Metadata
    settings: Settings
    extra_seconds: float = 0.0


@dataclass(frozen=True)
class _Channel:
    seed_id: str
    record: Record
    instrument: Instrument
    noise: Span | None


def data_span(windows: Windows, settings: Settings) -> Span:
    """All the data that the measurement of one station looks at."""
    start = min(windows.noise.start, windows.signal.start - windows.taper)
    end = max(windows.signal.end + max(seconds_after(windows), windows.taper), windows.noise.end)
    return Span(start - run_in_seconds(high_pass_corner(settings)), end + 2)


def locate(event: EventInfo, latitude: float, longitude: float) -> tuple[float, float]:
    """Distance (km) and azimuth from the event."""
    metres, azimuth, _ = gps2dist_azimuth(event.latitude, event.longitude, latitude, longitude)
    return metres / 1e3, azimuth


def check_distance(distance_km: float, settings: Settings) -> None:
    """Raise Unusable outside the range of distances."""
    if distance_km < settings.min_distance_km:
        raise Unusable(
            "too_close", f"{distance_km:.0f} km is under {settings.min_distance_km:g} km"
        )
    if distance_km > settings.max_distance_km:
        raise Unusable("too_far", f"{distance_km:.0f} km is beyond {settings.max_distance_km:g} km")


def measure_station(traces: list[Any], marks: Marks, job: Job, notes: list[str]) -> StationSpectrum:
    """The station's spectrum, or Unusable. What was assumed or passed over goes into ``notes``.

    One that is under the noise has no usable band; it still bounds the level, for the screening.
    """
    event, settings = job.event, job.settings
    latitude, longitude = _coordinates(traces, job, notes)
    distance, azimuth = locate(event, latitude, longitude)
    check_distance(distance, settings)
    depth = event.working_depth_km
    windows = plan_windows(settings, distance, depth, marks, notes, job.extra_seconds)

    faults: list[Unusable] = []
    under_noise = None
    sensors = find_sensors(traces, job.metadata, event.time, settings.fmax)
    # A whole sensor is worth more than the vertical of a better one whose horizontals failed.
    strict = [(sensor, True) for sensor in sensors if sensor.others and len(sensors) > 1]
    for sensor, whole in strict + [(sensor, False) for sensor in sensors]:
        passed_over = faults[:1] if sensor is not sensors[0] else []
        sensor_notes = [f"{fault.message}, so another sensor is used" for fault in passed_over]
        try:
            channels, shape = _read_sensor(sensor, whole, windows, marks, job, sensor_notes)
            channels, bins, signal, noise = _powers(channels, windows, settings, sensor_notes)
            amplitude, usable = _above_noise(signal, noise, bins, settings)
        except Unusable as fault:
            faults.append(fault)
            continue
        noise_window = channels[0].noise
        spectrum = StationSpectrum(
            station=station_name(traces[0].stats),
            channels=tuple(channel.seed_id for channel in channels),
            latitude=latitude,
            longitude=longitude,
            distance_km=distance,
            azimuth=azimuth,
            travel_time=travel_time(settings.phase, distance, *settings.group_velocities),
            window=(float(windows.signal.start), float(windows.signal.end)),
            noise_window=None
            if noise_window is None
            else (float(noise_window.start), float(noise_window.end)),
            frequency=bins.centre,
            amplitude=amplitude,
            noise=np.sqrt(noise),
            usable=usable,
            contrast=shape.contrast,
            over_p=shape.over_p,
        )
        if usable.any():
            notes += sensor_notes + _remarks(channels, windows)
            return spectrum
        under_noise = under_noise or spectrum
    if under_noise and not faults:
        return under_noise
    if not faults:
        raise Unusable("no_vertical", "it has no vertical channel")
    raise Unusable(faults[0].reason, "; ".join(dict.fromkeys(f.message for f in faults)))


def _coordinates(traces: list[Any], job: Job, notes: list[str]) -> tuple[float, float]:
    for trace in traces[:-1]:
        try:
            return job.metadata.coordinates(trace.stats, job.event.time, notes)
        except Unusable:
            continue  # another component's header may have them
    return job.metadata.coordinates(traces[-1].stats, job.event.time, notes)


def _read_sensor(
    sensor: Sensor, whole: bool, windows: Windows, marks: Marks, job: Job, notes: list[str]
) -> tuple[list[_Channel], LgShape]:
    wanted = job.settings.components
    if sensor.vertical is None:
        if wanted == "vertical":
            raise Unusable("no_vertical", "its triaxial sensor has no vertical channel")
        channels = [_read_channel(pieces, windows, job, notes) for pieces in sensor.others]
    else:
        channels = [_read_channel(sensor.vertical, windows, job, notes)]
        if wanted == "three" and not sensor.others:
            raise Unusable("no_horizontals", "it has no pair of horizontal channels")
        try:
            others = () if wanted == "vertical" else sensor.others
            channels += [_read_channel(pieces, windows, job, notes) for pieces in others]
        except Unusable as fault:
            if wanted == "three" or whole:
                raise
            notes.append(f"{fault.message}, so the vertical alone is used")
    if job.settings.phase != "Lg":
        return channels, LgShape(None, None)
    first = channels[0]
    marked = marks.start is not None or not job.settings.screen
    return channels, inspect_lg(first.record, windows, first.instrument.recorded_order, marked)


def _read_channel(pieces: Pieces, windows: Windows, job: Job, notes: list[str]) -> _Channel:
    event, settings, stats = job.event, job.settings, pieces[0].stats
    record = assemble(pieces, event.time, data_span(windows, settings), windows.signal)
    try:
        instrument = job.metadata.instrument(stats, event.time, settings.units, notes)
    except Unusable as fault:
        raise Unusable(fault.reason, f"{stats.channel}: {fault.message}") from None
    quiet = record.between(*windows.noise)
    noise_free = quiet.size > 0 and bool((quiet == 0).all()) and record.start < windows.noise.end
    check_signal(record, windows.signal, noise_free)
    noise = clean_noise(record, windows.noise)
    if noise is None or noise.length < min(_SHORT_NOISE_S, windows.noise.length - 1):
        # A gap or a spike may have taken the usual window; look just before it.
        earlier = clean_noise(record, Span(record.start, windows.noise.end))
        noise = max(filter(None, (noise, earlier)), key=lambda span: span.length, default=None)
    if noise is not None and noise.length < _LEAST_NOISE_S:
        noise = None
    return _Channel(pieces[0].id, record, instrument, noise)


def _powers(
    channels: list[_Channel], windows: Windows, settings: Settings, notes: list[str]
) -> tuple[list[_Channel], Bins, Array, Array]:
    """Signal and noise power summed over the components that agree with each other."""
    lows, highs = zip(*(c.instrument.band(c.record.delta) for c in channels))
    bins = choose_bins(settings, windows, (max(lows), min(highs)))
    if np.unique(band_number(bins.centre)).size < 3:
        raise Unusable(
            "narrow_band",
            f"{channels[0].record.name}: its sampling rate, window and response leave less than "
            f"an octave from {settings.lowest_frequency:g} to {settings.fmax:g} Hz",
        )
    pairs = [
        signal_and_noise_power(c.record, c.instrument, windows, c.noise, bins, settings)
        for c in channels
    ]
    signal, noise = np.array(pairs).transpose(1, 0, 2)
    known = np.isfinite(signal + noise).all(axis=0) & (signal > 0).all(axis=0)
    if not known.any():
        raise Unusable("bad_response", f"{channels[0].record.name}: no response within the band")
    if not known.all():
        bins = Bins(bins.centre[known], bins.low[known], bins.high[known])
        signal, noise = signal[:, known], noise[:, known]
    if len(channels) == 3 and (fault := _odd_component(signal, channels)):
        if settings.components == "three":
            raise Unusable("gain", fault)
        notes.append(f"{fault}, so the vertical alone is used")
        return channels[:1], bins, signal[0], noise[0]
    return channels, bins, signal.sum(axis=0), noise.sum(axis=0)


def _odd_component(signal: Array, channels: list[_Channel]) -> str | None:
    vertical, first, second = np.exp(np.log(signal).mean(axis=1) / 2)
    names = [channel.record.name for channel in channels]
    if (ratio := max(first / second, second / first)) > _HORIZONTALS_DIFFER:
        return f"{names[1]} and {names[2]} differ by a factor of {ratio:.3g}"
    horizontal = np.sqrt(first * second)
    if (ratio := max(vertical / horizontal, horizontal / vertical)) > _VERTICAL_DIFFERS:
        raise Unusable("gain", f"{names[0]} and the horizontals differ by a factor of {ratio:.3g}")
    return None


def _above_noise(
    signal: Array, noise: Array, bins: Bins, settings: Settings
) -> tuple[Array, Array]:
    clear = signal > settings.min_snr**2 * noise
    # Keep the longest stretch of bands, bridging single holes: isolated ones are chance.
    band = band_number(bins.centre)
    band -= band[0]
    passing = np.bincount(band, clear) >= 0.5 * np.bincount(band)
    bridged = passing.copy()
    bridged[1:-1] |= passing[:-2] & passing[2:]
    run = longest_run(bridged)
    usable = clear & (band >= run.start) & (band < run.stop)
    if np.unique(band[usable]).size < min(_FEWEST_BANDS, np.unique(band).size):
        usable[:] = False
    corrected = signal - noise * usable if settings.subtract_noise else signal
    return np.sqrt(corrected), usable


def _remarks(channels: list[_Channel], windows: Windows) -> list[str]:
    remarks = [channel.instrument.note for channel in channels if channel.instrument.note]
    shortest = min(channel.noise.length if channel.noise else 0.0 for channel in channels)
    if shortest == 0:
        remarks.append("no noise window before P, so noise may pass for signal in weak bands")
    elif shortest < min(_SHORT_NOISE_S, windows.noise.length - 1):
        remarks.append("the noise window is short, so the noise is poorly known at low frequency")
    return remarks
