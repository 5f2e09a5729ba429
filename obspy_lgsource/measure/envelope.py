"""What the shape of the wave train says: whether there is an Lg, and whether it is alone."""

from typing import NamedTuple

import numpy as np

from ..physics import Array
from .filtering import fast_length, tapered
from .glitches import curvature_of, without_glitches
from .record import Record
from .unusable import Unusable
from .windows import Span, Windows

_BAND_HZ = (0.8, 2.5)  # where blocked and open paths differ most
_CODA_BEFORE_LG = (4.3, 3.8)  # km/s
_SMOOTHING_S = 4.0  # many cycles, and a third of the shortest window
_ONSET_ENDS = 3.15  # km/s: Lg has peaked by then
_ONSET_SLACK_S = 4.0  # for errors in the origin time and the distance
_LATE_BURST = 2.2  # in amplitude; within one Lg train the envelope varies by less than two
_STILL_LOUD = 0.7  # Lg has decayed below this share of its peak by the end of its window
_ABOVE_CODA = 1.5  # more than steady noise varies
_EARLY_RISE = 5.0  # likewise, between parts of the noise window
_EARLY_SHARE = 0.1  # of the signal: P is about a third of Lg, and weaker events do no harm


class LgShape(NamedTuple):
    """Amplitude of Lg over the coda before it and over the strongest P; of later waves over Lg."""

    contrast: float | None = None
    over_p: float | None = None
    later: float | None = None


def seconds_after(windows: Windows) -> float:
    """How far past the window a second event's Lg can be while its P is inside."""
    return max(windows.signal.start - windows.first_p, 0.0) + _SMOOTHING_S


def inspect_lg(record: Record, windows: Windows, order: int, marked: bool) -> LgShape:
    """Measure the shape. Unless the window was marked by hand, refuse one with a second event."""
    signal = windows.signal
    if 0.5 / record.delta < _BAND_HZ[1]:
        return LgShape()
    time, power = _envelope_power(record, windows, order)
    width = max(round(_SMOOTHING_S / (time[1] - time[0])), 1)
    smooth = np.convolve(power, np.full(width, 1 / width))[width // 2 :][: power.size]

    def during(values: Array, start: float, end: float) -> Array:
        return values[time.searchsorted(start) : time.searchsorted(end)]

    def amplitude_over(ours: float, theirs: Array, statistic: str) -> float | None:
        level = getattr(theirs, statistic)() if theirs.size else 0.0
        return float(np.sqrt(ours / level)) if level > 1e-24 * ours else None

    inside = during(power, *signal)
    if not inside.size:
        return LgShape()
    onset_end = max(windows.distance_km / _ONSET_ENDS, signal.start) + _ONSET_SLACK_S
    onset, later = during(smooth, signal.start, onset_end), during(smooth, onset_end, np.inf)
    late_ratio = None
    if not marked and onset.size and later.size:
        closing = during(
            smooth, min(onset_end, signal.end - _SMOOTHING_S), signal.end + windows.taper
        )
        peak, before = onset.max(), during(smooth, 0, signal.start)
        loud = max(_STILL_LOUD**2 * peak, _ABOVE_CODA**2 * before.mean() if before.size else 0)
        if closing.max(initial=0) > loud:
            late_ratio = float(np.sqrt(later.max() / peak)) if peak else np.inf
        elif peak > loud:
            late_ratio = 0.0
        if late_ratio and late_ratio > _LATE_BURST:
            when = time[time.searchsorted(onset_end) + later.argmax()]
            raise Unusable(
                "second_event",
                f"waves stronger than Lg peak at {when:.0f} s: a second event reaches the window, "
                "or the origin time or the station's clock is wrong",
            )
    coda = Span(*(windows.distance_km / velocity for velocity in _CODA_BEFORE_LG))
    return LgShape(
        amplitude_over(inside.mean(), during(power, *coda), "mean"),
        amplitude_over(during(smooth, *signal).max(), during(smooth, 0, coda.start), "max"),
        late_ratio,
    )


def arrives_early(record: Record, windows: Windows) -> bool:
    """Whether waves that matter beside the signal come and go in the noise window."""
    size = max(round(_SMOOTHING_S / record.delta), 8)
    noise = record.between(*windows.noise)
    if noise.size < 3 * size:
        return False
    # Medians of the curvature: neither long-period waves nor a spike move them.
    pieces = curvature_of(noise[noise.size % size :].reshape(-1, size).T)
    levels = np.partition(pieces, size // 2, axis=0)[size // 2]
    if not levels.max() > _EARLY_RISE * levels.min() > 0:
        return False
    return bool(
        levels.max() > _EARLY_SHARE * np.median(curvature_of(record.between(*windows.signal)))
    )


def _envelope_power(record: Record, windows: Windows, order: int) -> tuple[Array, Array]:
    """Squared envelope of the band-passed velocity, sampled only as finely as the band needs."""
    first, last = record.index(windows.signal.start), record.index(windows.signal.end)
    low, high = _finite_reach(record, first, last, windows)
    # Differenced, so that long-period waves do not ring at the ends.
    samples = np.diff(without_glitches(record.data[low:high]), 2)
    size = fast_length(samples.size)
    spectrum = np.fft.rfft(tapered(samples, min(round(1 / record.delta), samples.size // 4)), size)
    duration = size * record.delta
    bins = np.arange(round(_BAND_HZ[0] * duration), min(round(_BAND_HZ[1] * duration), size // 2))
    band = tapered(spectrum[bins] * bins ** (-1.0 - order), bins.size // 8)
    coarse = fast_length(2 * max(bins.size, 2))
    power = np.abs(np.fft.ifft(band, coarse)) ** 2
    time = record.time(low) + np.arange(coarse) * duration / coarse
    kept = max(time.searchsorted(record.time(high)), 2)
    return time[:kept], power[:kept]


def _finite_reach(record: Record, first: int, last: int, windows: Windows) -> tuple[int, int]:
    low = min(record.index(windows.first_p - _SMOOTHING_S), first)
    high = record.index(windows.signal.end + seconds_after(windows))
    gaps = low + np.flatnonzero(np.isnan(record.data[low:high]))
    return int(gaps[gaps < first].max(initial=low - 1)) + 1, int(
        gaps[gaps >= last].min(initial=high)
    )
