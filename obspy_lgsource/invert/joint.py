"""Many events at once: a term for each site and band, and the region's Q0 and eta.

Each round takes every event's posterior at the current Q and site terms, then makes one
Gauss-Newton step on those shared terms with the events' own parameters eliminated. So the cost
is linear in events. The covariance is held during a step: letting it move slides Q downward.
"""

import dataclasses
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .. import limits
from ..calibration import Calibration, SiteTerm
from ..errors import LgSourceError, suggestion
from ..physics import Array
from ..physics.bands import band_frequency, band_number
from ..physics.geometry import coordinates, separation_km, unit_vectors
from ..physics.moment import seismic_moment
from ..spectra import Spectra, StationSpectrum
from .banded import (
    SOURCE_SIGMA,
    Banded,
    band_covariance,
    marginal_weight,
    on_bands,
    path_modes,
    source_modes,
    station_sigma,
)
from .event import recipe
from .likelihood import evaluate
from .model import Model
from .posterior import fundamental_probability, source_curve

SiteKey = tuple[str, int]  # station, and its number of components

_SITE_SIGMA = 0.7  # of a site's ln level beforehand: from hard rock to deep basins
_MEAN_SITE_SIGMA = 1e-3  # holds the mean site term at zero
_FREE_LEVEL_SIGMA, _FREE_CORNER_SIGMA = 10.0, 0.5  # an event's freedom in ln M0 and ln fc
_LOG_CORNERS = np.log(np.geomspace(0.02, 60.0, 41))  # steps under the least error of ln fc
_MOST_ROUNDS, _SETTLED = 12, 0.01
_SCATTER_RANGE = (0.3, 2.0)  # radiation alone leaves 0.1 in ln level
_PRIOR_RECORDS = 10  # the usual scatter counts as this many records
_ANCHOR_SIGMA = 0.25  # of ln M0 in a moment tensor: 0.07 in Mw
_SHAPE_SAMPLE = 500  # events; enough to learn five weights


@dataclass
class _State:
    """The shared terms, and which are in use."""

    keys: dict[SiteKey, int]
    first_band: int
    sites: Array  # (site, band)
    log_q0: float
    eta: float
    shape_weights: Array
    scatter: float = 1.0
    log_level: float = 0.0


def calibrate(
    events: Sequence[Spectra],
    anchors: Mapping[str, float],
    reference_stations: Sequence[str] = (),
) -> Calibration:
    """``anchors`` holds known Mw by event id. Site terms average to zero over the references."""
    records: dict[SiteKey, list[StationSpectrum]] = defaultdict(list)
    for spectra in events:
        for station in spectra:
            records[station.station, len(station.channels)].append(station)
    if len(events) < 2 or all(len(spectra) < 2 for spectra in events):
        raise LgSourceError("A joint inversion needs two usable events, and one at two stations.")
    limits.check_limit(len(records), limits.MAX_JOINT_STATIONS, "stations", "Split the region.")
    keys = {key: row for row, key in enumerate(sorted(records))}
    numbers = band_number(
        np.concatenate([s.frequency[s.usable][[0, -1]] for e in events for s in e])
    )
    model = Model.of(events[0].event, events[0].settings)
    count = max(len(Model.of(e.event, e.settings).shapes) for e in events)
    state = _State(
        keys=keys,
        first_band=int(numbers.min()),
        sites=np.zeros((len(keys), np.ptp(numbers) + 1)),
        log_q0=model.q_prior()[0].mean,
        eta=model.q_prior()[1].mean,
        shape_weights=np.full(count, 1 / count),
    )
    reference = _reference_weights(keys, reference_stations)
    for _ in range(_MOST_ROUNDS):
        sums = _Sums(state)
        for spectra in events:
            sums.add(spectra, anchors.get(spectra.event.event_id))
        step, variance = _solve(sums, state, model, reference)
        state.sites += step[:-2].reshape(state.sites.shape)
        state.log_q0, state.eta = state.log_q0 + step[-2], state.eta + step[-1]
        moved = sums.update(state)
        if max(np.abs(step).max(), moved) < _SETTLED:
            break
    return _as_calibration(events, records, state, variance, sums.anchor_offsets)


def _reference_weights(keys: dict[SiteKey, int], names: Sequence[str]) -> Array:
    stations = sorted({station for station, _ in keys})
    if missing := sorted(set(names) - set(stations)):
        raise LgSourceError(
            f"The reference station {missing[0]} is none of those with usable data. "
            + suggestion(missing[0], stations)
        )
    chosen = [key for key in keys if not names or key[0] in names]
    most = max(components for _, components in chosen)  # three components have the surer level
    weights = np.array([key in chosen and key[1] == most for key in keys], dtype=float)
    return weights / weights.sum()


class _Sums:
    """The normal equations of the shared terms, summed over events."""

    def __init__(self, state: _State) -> None:
        self.state, size = state, state.sites.size + 2
        self.normal, self.pull = np.zeros((size, size)), np.zeros(size)
        self.shape_evidence: list[Array] = []
        self.anchor_offsets: list[float] = []
        self.excess_variance, self.records = 0.0, 0

    def add(self, spectra: Spectra, known_mw: float | None) -> None:
        state, model = self.state, Model.of(spectra.event, spectra.settings)
        data = on_bands(spectra.stations, model, state.scatter)
        rows = np.array([state.keys[s.station, len(s.channels)] for s in spectra])
        columns = band_number(data.frequency) - state.first_band
        known = state.sites[np.ix_(rows, columns)] + state.log_level
        data = dataclasses.replace(
            data, log_source=data.log_source - known, vertical=0 * data.vertical
        )
        fitted, freedom, log_m0 = self._source(data, model)
        if known_mw is not None:
            self.anchor_offsets.append(log_m0 - math.log(seismic_moment(known_mw)))

        loss, modes = path_modes(data, state.log_q0, state.eta)
        weight = marginal_weight(data, modes)[0]
        residual = (data.log_source + loss - fitted) * data.observed
        total, shared = weight.sum(axis=0), source_modes(fitted.size)
        pulls = np.einsum("sij,sj->i", weight, residual) @ shared
        residual = residual - shared @ np.linalg.solve(
            np.eye(pulls.size) + shared.T @ total @ shared, pulls
        )
        weighted = np.einsum("sij,sj->si", weight, residual)

        stations, bands = data.observed.shape
        by_q = np.stack([loss, loss * np.log(data.frequency)], axis=-1)
        weighted_q = weight @ by_q
        block = np.zeros((stations * bands + 2,) * 2)
        for i in range(stations):
            block[i * bands : (i + 1) * bands, i * bands : (i + 1) * bands] = weight[i]
        block[:-2, -2:] = weighted_q.reshape(-1, 2)
        block[-2:, :-2] = block[:-2, -2:].T
        block[-2:, -2:] = by_q.reshape(-1, 2).T @ block[:-2, -2:]
        own = np.column_stack([shared, freedom])
        coupling = np.vstack([weight.reshape(-1, bands), weighted_q.sum(axis=0).T]) @ own
        block -= coupling @ np.linalg.solve(np.eye(own.shape[1]) + own.T @ total @ own, coupling.T)

        index = np.append(rows[:, None] * state.sites.shape[1] + columns, [-2, -1])
        self.normal[np.ix_(index, index)] += block
        self.pull[index] += np.append(weighted, np.tensordot(weighted, by_q))
        if stations > 1:
            precision = weight.sum(axis=(1, 2))
            offsets = weighted.sum(axis=1) / precision
            usual = np.array([station_sigma(len(s.channels)) ** 2 for s in spectra])
            excess = offsets**2 * stations / (stations - 1) - 1 / precision
            self.excess_variance += float((excess / usual).sum())
            self.records += stations

    def _source(self, data: Banded, model: Model) -> tuple[Array, Array, float]:
        """The fitted spectrum, the directions in which it is free, and ln M0."""
        state = self.state
        grid = evaluate(data, model, np.array([state.log_q0]), np.array([state.eta]), _LOG_CORNERS)
        if len(model.shapes) == state.shape_weights.size:
            self.shape_evidence.append(grid.weights.sum(axis=(0, 1, 3)))
            log_density = grid.log_density + np.log(state.shape_weights)[:, None]
            grid = dataclasses.replace(grid, log_density=log_density)
        fitted = source_curve(data.frequency, model, grid)[0]
        fitted += fundamental_probability(model, grid) * model.log_fundamental(data.frequency)
        log_fc = float((grid.weights * grid.log_fc).sum())
        slope = model.shape_and_slope(data.frequency, log_fc, model.shapes[0].sharpness)[1]
        freedom = np.column_stack([_FREE_LEVEL_SIGMA * (1 - slope / 3), _FREE_CORNER_SIGMA * slope])
        return fitted, freedom, float((grid.weights * grid.log_m0).sum())

    def update(self, state: _State) -> float:
        """Re-estimate the shapes' weights, the scatter and the level; return the largest move."""
        evidence, weights = np.array(self.shape_evidence[:_SHAPE_SAMPLE]), state.shape_weights
        for _ in range(50):  # expectation-maximisation, with one prior event for each shape
            shares = evidence * weights
            weights = (shares / shares.sum(axis=1, keepdims=True)).sum(axis=0) + 1
            weights /= weights.sum()
        state.shape_weights = weights
        # Each site term has absorbed one record's worth of scatter.
        absorbed = min(len(state.keys), self.records)
        variance = (
            state.scatter**2 * self.records + self.excess_variance + absorbed + _PRIOR_RECORDS
        )
        scatter = math.sqrt(max(variance, 0) / (self.records + _PRIOR_RECORDS))
        state.scatter = float(np.clip(scatter, *_SCATTER_RANGE))
        shift = float(np.mean(self.anchor_offsets)) if self.anchor_offsets else 0.0
        state.log_level += shift
        return abs(shift)


def _solve(sums: _Sums, state: _State, model: Model, reference: Array) -> tuple[Array, Array]:
    """The step of the shared terms, and their variances."""
    from scipy.linalg import cho_solve, lapack

    count, bands = state.sites.shape
    normal, pull = sums.normal, sums.pull
    site_precision = np.linalg.inv(_SITE_SIGMA**2 + band_covariance(bands))
    for start in range(0, count * bands, bands):
        normal[start : start + bands, start : start + bands] += site_precision
    for band in range(bands):
        normal[band:-2:bands, band:-2:bands] += np.outer(reference, reference) / _MEAN_SITE_SIGMA**2
    pull[:-2] -= (
        state.sites @ site_precision
        + np.outer(reference, reference @ state.sites) / _MEAN_SITE_SIGMA**2
    ).ravel()
    for index, value, prior in zip((-2, -1), (state.log_q0, state.eta), model.q_prior()):
        if prior.sigma == 0:
            normal[index], normal[:, index], pull[index] = 0.0, 0.0, 0.0
        precision = (prior.sigma or 1e-6) ** -2
        normal[index, index] += precision
        pull[index] -= precision * (value - prior.mean)
    factor, _ = lapack.dpotrf(normal.T, overwrite_a=True)
    step = cho_solve((factor, False), pull)
    inverse, _ = lapack.dpotri(factor, overwrite_c=True)
    return step / max(1.0, 2 * abs(step[-2])), np.diag(inverse).copy()  # at most 0.5 in ln Q0


def _as_calibration(
    events: Sequence[Spectra],
    records: dict[SiteKey, list[StationSpectrum]],
    state: _State,
    variance: Array,
    anchor_offsets: list[float],
) -> Calibration:
    frequency = band_frequency(state.first_band + np.arange(state.sites.shape[1]))
    sigmas = np.sqrt(variance[:-2]).reshape(state.sites.shape)
    sites = tuple(
        SiteTerm(
            station=key[0],
            components=key[1],
            latitude=records[key][-1].latitude,
            longitude=records[key][-1].longitude,
            events=len(records[key]),
            frequency=frequency,
            log_factor=state.sites[row].copy(),
            sigma=sigmas[row],
            noise=median_noise(records[key], frequency),
        )
        for key, row in state.keys.items()
    )
    positions = unit_vectors(*np.array([(e.event.latitude, e.event.longitude) for e in events]).T)
    latitude, longitude = (float(value) for value in coordinates(positions.mean(axis=0)))
    level_sigma = None
    if count := len(anchor_offsets):
        scatter = max(float(np.std(anchor_offsets)), math.hypot(_ANCHOR_SIGMA, SOURCE_SIGMA))
        level_sigma = scatter / math.sqrt(count)
    q0, settings = math.exp(state.log_q0), events[0].settings
    return Calibration(
        phase=settings.phase,
        q0=q0,
        q0_sigma=q0 * math.sqrt(variance[-2]),
        eta=float(state.eta),
        eta_sigma=math.sqrt(variance[-1]),
        sites=sites,
        events=len(events),
        scatter=state.scatter,
        shape_weights=tuple(state.shape_weights.tolist()),
        centre=(latitude, longitude),
        radius_km=float(separation_km(positions, unit_vectors(latitude, longitude)).max()),
        recipe=recipe(settings),
        anchors=count,
        log_level=state.log_level,
        log_level_sigma=level_sigma,
    )


def median_noise(records: Sequence[StationSpectrum], frequency: Array) -> Array:
    """Displacement noise per square root of a second of window; zero if it was never measured."""
    measured = [
        np.interp(np.log(frequency), np.log(s.frequency), np.log(s.noise / math.sqrt(s.duration)))
        for s in records
        if (s.noise > 0).all()
    ]
    return np.exp(np.median(measured, axis=0)) if measured else np.zeros(frequency.size)
