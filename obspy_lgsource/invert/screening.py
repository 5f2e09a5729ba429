"""Comparing an event's stations with each other: wrong gains, blocked paths, a shared roll-off."""

import dataclasses
import math
from dataclasses import dataclass

import numpy as np

from ..physics import Array
from ..physics.attenuation import log_loss
from ..physics.bands import BANDS_PER_DECADE, band_centres, band_frequency, band_number
from ..spectra import Rejection, Spectra, StationSpectrum
from .model import Model

_BANDS = band_centres(0.6, 3.2)  # above the microseism, and low enough that Q matters little
_SCATTER = 0.5  # of ln level between sound stations
# Deep basins amplify Lg up to five times. Body waves also have nodes and shadow zones.
_GAIN_LIMIT = {"Lg": math.log(8.0), "other": math.log(30.0)}
_LOSS_DOUBT = 0.35  # share of the difference in attenuation that a path's own Q can explain
_BLOCKED_DEFICIT = math.log(3.0)
# Lg over the coda before it: mostly 0.4-1.1 across oceanic crust and 1.3-8 on land, with good land
# stations down to 0.8. So it raises suspicion, and the level decides.
_DISTINCT, _ABSENT = 1.3, 0.65
_SMALL_BESIDE_P = 0.2  # Lg over P; even explosions give 0.4 and more on land
_SMALL_BESIDE_OTHERS = 0.3  # the same ratio, over that of the event's other stations
# Slopes in log-log. The source gives at most -2, and the site and an error in Q about as much.
_FILTER_SLOPE, _FILTER_ONSET_SLOPE = -6.0, -4.0


@dataclass(frozen=True)
class _Levels:
    """Each station's ln level about a common spectrum, and its ln loss at the prior Q."""

    level: Array
    loss: Array

    def about(self, reference: Array, q_sigma: float) -> tuple[Array, Array]:
        """Deviations from the reference stations after a robust fit of Q, and their doubt."""
        steps = np.linspace(-2, 2, 9)
        corrected = self.level + np.exp(-steps * q_sigma)[:, None] * self.loss
        deviation = corrected - _median(corrected[:, reference])[:, None]
        # A Cauchy misfit, so that no outlier can bend Q towards itself.
        cost = 2 * np.log1p((deviation[:, reference] / _SCATTER) ** 2 / 3).sum(axis=1)
        best = int((cost + steps**2 / 2).argmin())
        loss = self.loss * math.exp(-steps[best] * q_sigma)
        beyond = np.maximum(loss - loss[reference].max(), loss[reference].min() - loss)
        doubt = _LOSS_DOUBT * np.abs(loss - _median(loss[reference])) + _LOSS_DOUBT * beyond.clip(0)
        return deviation[best], doubt


def screen(spectra: Spectra) -> Spectra:
    """Move the stations that cannot be right to ``rejected``."""
    stations, settings = list(spectra), spectra.settings
    verdicts: dict[str, Rejection] = {}
    warnings = list(spectra.warnings)
    if settings.screen and any(station.usable.any() for station in stations):
        model = Model.of(spectra.event, settings)
        verdicts = {
            rejection.station: rejection for rejection in _compare(stations, model, warnings)
        }
        stations = _without_roll_off(
            [s for s in stations if s.station not in verdicts], model, warnings
        )
    for station in stations:
        if not station.usable.any():
            message = f"the signal is not {settings.min_snr:.3g} times the noise over an octave"
            verdicts[station.station] = Rejection(station.station, "low_snr", message)
    return dataclasses.replace(
        spectra,
        stations=tuple(station for station in stations if station.station not in verdicts),
        rejected=tuple(sorted((*spectra.rejected, *verdicts.values()), key=lambda r: r.station)),
        warnings=tuple(warnings),
    )


def _median(values: Array) -> Array:
    ordered, count = np.sort(values), values.shape[-1]
    return (ordered[..., (count - 1) // 2] + ordered[..., count // 2]) / 2


def _compare(stations: list[StationSpectrum], model: Model, warnings: list[str]) -> list[Rejection]:
    heard = np.array([station.usable.any() for station in stations])
    contrast = np.array([s.contrast if s.contrast is not None else np.inf for s in stations])
    over_p = np.array([s.over_p if s.over_p is not None else np.nan for s in stations])
    distinct = heard & (contrast >= _DISTINCT) & ~(over_p < _SMALL_BESIDE_P)
    absent = (contrast < _ABSENT) | ((contrast < _DISTINCT) & (over_p < _SMALL_BESIDE_P))
    if not distinct.any():
        if absent[heard].all():
            return [_blocked(s, "no station shows Lg") for s, a in zip(stations, absent) if a]
        warnings.append(
            "Lg is not distinct at any station. If it is partly blocked, Mw is too low."
        )
    reference = distinct if distinct.any() else heard & ~absent
    usual_over_p = over_p[reference & np.isfinite(over_p)]
    usual = _median(usual_over_p) if usual_over_p.size else 0.0
    lacks_lg = over_p < min(_SMALL_BESIDE_OTHERS * usual, 1.0)
    reference = reference & ~lacks_lg
    if reference.sum() < 3:  # too few to outvote a wrong gain among them
        reference = heard & ~lacks_lg & (reference | (contrast >= 1))

    levels = _levels(stations, model, reference)
    deviation, doubt = levels.about(reference, model.q_prior()[0].sigma)
    limit = _GAIN_LIMIT["Lg" if model.settings.phase == "Lg" else "other"] + doubt
    rejections = []
    for i, station in enumerate(stations):
        factor = math.exp(min(abs(deviation[i]), 700))
        wrong = heard[i] and abs(deviation[i]) > limit[i]
        # A wrong gain moves P too, so it leaves Lg over P as it is at the other stations.
        suspect = absent[i] or (contrast[i] < _DISTINCT and -deviation[i] < limit[i])
        deficit = _BLOCKED_DEFICIT + (0 if lacks_lg[i] else doubt[i])
        if (suspect or lacks_lg[i]) and -deviation[i] > deficit:
            rejections.append(_blocked(station, f"it is {factor:.0f} times below the other paths"))
        elif lacks_lg[i] and not heard[i]:
            rejections.append(_blocked(station, "it is under the noise although P is clear"))
        elif wrong:
            side = "above" if deviation[i] > 0 else "below"
            message = (
                f"its level is {factor:.3g} times {side} the other stations'; check its response"
            )
            rejections.append(Rejection(station.station, "gain", message))
    if len(rejections) == heard.sum() and all(r.reason == "gain" for r in rejections):
        spread = math.exp(min(np.ptp(deviation[heard]), 700))
        message = (
            f"the stations differ {spread:.3g} times, and too few agree to tell which is right"
        )
        return [dataclasses.replace(rejection, message=message) for rejection in rejections]
    return rejections


def _blocked(station: StationSpectrum, evidence: str) -> Rejection:
    facts = [evidence]
    if station.contrast is not None:
        facts.append(f"{station.contrast:.1f} times the coda before it")
    if station.over_p is not None:
        facts.append(f"{station.over_p:.2f} times P")
    return Rejection(station.station, "blocked", f"Lg is blocked: {', '.join(facts)}")


def _levels(stations: list[StationSpectrum], model: Model, reference: Array) -> _Levels:
    """Fit level + common spectrum, so that stations with different bands can be compared."""
    log_q0, eta = (prior.mean for prior in model.q_prior())
    bands = band_centres(model.settings.lowest_frequency, model.settings.fmax)
    values, weights = (
        np.zeros((2, len(stations), bands.size)),
        np.zeros((len(stations), bands.size)),
    )
    preferred = np.where((bands >= _BANDS[0]) & (bands <= _BANDS[-1]), 1.0, 1e-3)
    for i, station in enumerate(stations):
        # A station under the noise gives an upper bound.
        kept = station.usable if station.usable.any() else slice(None)
        frequency, amplitude = station.frequency[kept], station.amplitude[kept]
        source = np.log(amplitude) - model.log_path(station, frequency)
        values[0, i] = np.interp(bands, frequency, source)
        values[1, i] = log_loss(bands, station.travel_time, math.exp(log_q0), eta)
        weights[i] = preferred * ((bands > 0.88 * frequency[0]) & (bands < 1.13 * frequency[-1]))
    weights /= weights.sum(axis=1, keepdims=True)
    ours = weights * reference[:, None]
    normal = np.diag(ours.sum(axis=0) + 1e-9) - ours.T @ weights
    centred = values - (values * weights).sum(axis=2, keepdims=True)
    common = np.linalg.solve(normal, (centred * ours).sum(axis=1).T).T
    level, loss = ((values - common[:, None]) * weights).sum(axis=2)
    return _Levels(level, loss)


def _without_roll_off(
    stations: list[StationSpectrum], model: Model, warnings: list[str]
) -> list[StationSpectrum]:
    """Drop the bands above a low-pass filter that the data went through without saying so."""
    heard = [station for station in stations if station.usable.any()]
    if not heard:
        return stations
    log_q0, eta = (prior.mean for prior in model.q_prior())
    slopes: dict[int, list[float]] = {}
    for station in heard:
        numbers = band_number(station.frequency)
        first, counts = numbers[0], np.bincount(numbers - numbers[0], station.usable)
        loss = log_loss(station.frequency, station.travel_time, math.exp(log_q0), eta)
        corrected = (np.log(station.amplitude) + loss) * station.usable
        level = np.bincount(numbers - first, corrected) / np.where(counts > 0, counts, np.nan)
        steps = np.diff(level) * BANDS_PER_DECADE / math.log(10)
        for offset in np.flatnonzero(np.isfinite(steps)).tolist():
            slopes.setdefault(first + offset + 1, []).append(steps[offset])
    typical = {
        band: sorted(found)[len(found) // 2]
        for band, found in slopes.items()
        if band > 0 and 2 * len(found) >= len(heard)
    }
    steep = [band for band in sorted(typical) if typical[band] < _FILTER_SLOPE]
    if not steep:
        return stations
    onset = steep[0]
    while typical.get(onset - 1, 0) < _FILTER_ONSET_SLOPE:
        onset -= 1
    highest = float(band_frequency(np.array(onset - 1)))
    warnings.append(
        f"Above {highest:.1f} Hz all stations fall off faster than any source can, as if low-passed. "
        "Those bands are not used; set fmax if you know the filter."
    )
    kept = [s.usable & (s.frequency < 1.01 * highest) for s in stations]
    return [dataclasses.replace(s, usable=k & (k.sum() > 1)) for s, k in zip(stations, kept)]
