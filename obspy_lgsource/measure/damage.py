"""Checks on the samples of one channel. None depends on the gain or the units."""

import numpy as np

from ..physics import Array
from .record import Record
from .unusable import Unusable
from .windows import Span

_FEWEST_LEVELS = 4  # a channel that only toggles its last bits records nothing
_FILL_SECONDS, _FILL_SAMPLES = 0.25, 8  # ground motion is never straight for this long
_LIVELY_COUNTS = 30  # below this, rounding alone can make a stretch look straight
# The curvature of Gaussian noise passes 6 times its local RMS once in 1e9 samples; onsets of
# real phases reach about 8. A spike of 15 times holds as much energy as 200 samples.
_SPIKE_OVER_NEIGHBOURS = 15.0
_SPIKE_WIDTH, _SPIKE_NEIGHBOURS = 5, 60  # samples on each side
# Fourth over second difference: 3 for spikes and steps, and less for a pulse of ground motion
# below 0.6 of Nyquist. A smoother one must be four times as high to count.
_SPIKE_ROUGHNESS = 2.6
_SPIKES_SOUGHT = 4  # in a noise window; with more it is not worth saving
# Of a 24-bit digitiser: sensors saturate a little short of it, and filters overshoot it.
_FULL_SCALE = (0.75 * 2**23, 1.2 * 2**23)
_FLAT_CREST = 0.1  # of the mean slope; the top 5% of a sine wave has 0.25
_CLIP_STEPS = 200  # a peak must be this many steps high for equal maxima to be no accident
_PILE_UP_SAMPLES = 8


def check_signal(record: Record, window: Span, noise_free: bool) -> None:
    """Raise Unusable if the signal window is incomplete or damaged."""
    name, slack = record.name, 1.5 * record.delta
    if record.end < window.start or record.start > window.end:
        raise Unusable("short_record", _coverage(record, window, "misses"))
    if record.end < window.end - slack:
        raise Unusable("short_record", _coverage(record, window, "ends before the end of"))
    if record.start > window.start + slack:
        raise Unusable("short_record", _coverage(record, window, "starts after the start of"))
    samples, first = record.between(*window), record.index(window.start)
    if samples.size < 2 * _FILL_SAMPLES:
        raise Unusable("low_rate", f"{name} has only {samples.size} samples in the window")

    def at(index: int) -> str:
        return f"at {record.time(first + index):.1f} s"

    missing = np.isnan(samples)
    if missing.any():
        if (
            record.conflict
            and record.conflict[0] < window.end
            and record.conflict[1] > window.start
        ):
            raise Unusable("overlap", f"{name} has overlapping pieces that differ in the window")
        raise Unusable("gap", f"{name} has a gap or NaN {at(int(missing.argmax()))}")
    low, high = samples.min(), samples.max()
    steps = np.diff(samples)
    curvature = np.abs(np.diff(steps))
    if low == high or not curvature.any() or _few_levels(samples):
        raise Unusable("dead", f"{name} is flat in the window")
    if _clipped(samples, steps, low, high):
        raise Unusable("clipped", f"{name} is clipped in the window")
    # Synthetics without noise are rightly flat before and after their arrivals.
    if not noise_free and (fill := _filled(samples, curvature, record.delta)) is not None:
        if _on_a_crest(samples, fill.start):
            raise Unusable("clipped", f"{name} is clipped {at(fill.start)}")
        raise Unusable("gap", f"{name} has a gap that was filled in {at(fill.start)}")
    if (spike := _spike(samples, curvature)) is not None:
        if _on_a_crest(samples, spike):
            raise Unusable("clipped", f"{name} is clipped {at(spike + 1)}")
        raise Unusable("spike", f"{name} has a spike or step {at(spike + 1)}")


def clean_noise(record: Record, window: Span) -> Span | None:
    """The longest part of a noise window that is free of gaps, fills and spikes."""
    samples, first = record.between(*window), record.index(window.start)
    if samples.size < 2 * _FILL_SAMPLES:
        return None
    good = np.isfinite(samples)
    curvature = np.nan_to_num(np.abs(np.diff(samples, 2)))
    if not curvature.any():
        return Span(record.time(first), record.time(first + samples.size)) if good.all() else None
    if (fill := _filled(samples, curvature, record.delta)) is not None:
        good[fill] = False
    for _ in range(_SPIKES_SOUGHT):
        if (spike := _spike(samples, curvature)) is None:
            break
        around = slice(max(spike - _SPIKE_WIDTH, 0), spike + _SPIKE_WIDTH + 2)
        good[around], curvature[around] = False, 0
    run = longest_run(good)
    return (
        Span(record.time(first + run.start), record.time(first + run.stop)) if good.any() else None
    )


def without_spikes(samples: Array) -> Array:
    """The samples with a few spikes bridged, so that those outside a window do no harm."""
    curvature = np.abs(np.diff(samples, 2))
    for _ in range(_SPIKES_SOUGHT):
        if (spike := _spike(samples, curvature)) is None:
            break
        low, high = max(spike - _SPIKE_WIDTH, 0), min(spike + _SPIKE_WIDTH + 2, samples.size - 1)
        samples = samples.copy()
        samples[low:high] = np.linspace(samples[low], samples[high], high - low)
        curvature[low:high] = 0
    return samples


def longest_run(flags: Array) -> slice:
    """The longest stretch of true values."""
    edges = np.flatnonzero(np.diff(np.concatenate(([False], flags, [False]))))
    if not edges.size:
        return slice(0, 0)
    longest = 2 * int((edges[1::2] - edges[::2]).argmax())
    return slice(int(edges[longest]), int(edges[longest + 1]))


def _coverage(record: Record, window: Span, verb: str) -> str:
    return (
        f"{record.name} ({record.start:.0f} to {record.end:.0f} s after the origin) {verb} "
        f"the window ({window.start:.0f} to {window.end:.0f} s)"
    )


def _few_levels(samples: Array) -> bool:
    glance = samples[:: max(samples.size // 32, 1)]
    return len(set(glance.tolist())) < _FEWEST_LEVELS and np.unique(samples).size < _FEWEST_LEVELS


def _is_counts(samples: Array) -> bool:
    return bool((samples[:16] == np.rint(samples[:16])).all())


def _clipped(samples: Array, steps: Array, low: float, high: float) -> bool:
    centre = samples.mean()
    full_scale = _FULL_SCALE[0] < max(high, -low) < _FULL_SCALE[1] and _is_counts(samples)
    for reach, top in ((samples - centre, high - centre), (centre - samples, centre - low)):
        crest = reach[reach > 0.8 * top]
        if crest.size < 3 or crest.size == np.count_nonzero(reach > 0.3 * top):
            continue  # a lone value far above the rest is a spike or a fill
        equal, upper = np.count_nonzero(crest == top), np.count_nonzero(crest > 0.95 * top)
        if equal >= 3 and top > _CLIP_STEPS * np.abs(steps[steps != 0]).min():
            return True
        if equal >= max(_PILE_UP_SAMPLES, crest.size / 3):
            return True
        # Filters leave ripple on a clipped crest, so its samples only pile up. The crest of a
        # sine wave spends as long in its top 5% as in the next 15%, and a random one less.
        pile_up = upper / max(crest.size - upper, 1)
        if upper < _PILE_UP_SAMPLES or pile_up < 0.8:
            continue
        near_top = reach > 0.95 * top
        swings = near_top[near_top | (reach < 0)]
        if np.count_nonzero(swings[1:] & ~swings[:-1]) >= _PILE_UP_SAMPLES:
            return True  # random peaks thin out towards the highest; these do not
        flat = np.median(np.abs(steps[near_top[1:]])) < _FLAT_CREST * np.abs(steps).mean()
        both_rails = min(high - centre, centre - low) > 0.5 * top  # unlike a filled gap
        if both_rails and pile_up > 1.15 and (flat or full_scale):
            return True
    return False


def _on_a_crest(samples: Array, index: int) -> bool:
    """Whether a kink is where the trace meets a rail that it also nears on the other side."""
    high, low = samples.max(), samples.min()
    around = np.abs(samples[max(index - _SPIKE_WIDTH, 0) : index + _SPIKE_WIDTH + 2])
    return bool(
        min(high, -low) > 0.7 * max(high, -low) and (around > 0.9 * min(high, -low)).sum() > 3
    )


def _filled(samples: Array, curvature: Array, delta: float) -> slice | None:
    """A stretch that was filled with a constant or a straight line."""
    typical = curvature.mean()
    lively_counts = typical > _LIVELY_COUNTS and _is_counts(samples)
    straight = curvature <= (1 if lively_counts else 1e-4 * typical)
    shortest = max(_FILL_SECONDS / delta, _FILL_SAMPLES)
    if np.count_nonzero(straight) < shortest:
        return None
    if not lively_counts and typical < _LIVELY_COUNTS * curvature[~straight].min():
        shortest *= 8  # few levels: only a long run is more than rounding
    run = longest_run(straight)
    return slice(run.start, run.stop + 2) if run.stop - run.start >= shortest else None


def _spike(samples: Array, curvature: Array) -> int | None:
    peak = int(curvature.argmax())
    before = curvature[max(peak - _SPIKE_NEIGHBOURS, 0) : max(peak - _SPIKE_WIDTH, 0)]
    after = curvature[peak + _SPIKE_WIDTH : peak + _SPIKE_NEIGHBOURS]
    # The livelier side, so that an onset is no spike; medians, so that spikes do not hide each other.
    sides = [np.sort(side)[side.size // 2] for side in (before, after) if side.size]
    local_rms = 1.48 * max(sides, default=np.inf)  # of a Gaussian, from its median size
    floor = 0.2 * curvature.mean()
    if not curvature[peak] > _SPIKE_OVER_NEIGHBOURS * max(local_rms, floor):
        return None
    around = np.nan_to_num(
        np.diff(samples[max(peak - _SPIKE_WIDTH, 0) : peak + _SPIKE_WIDTH + 2], 4)
    )
    rough = np.abs(around).max(initial=0) > _SPIKE_ROUGHNESS * curvature[peak]
    return peak if rough or curvature[peak] > 4 * _SPIKE_OVER_NEIGHBOURS * local_rms else None
