"""Default settings against published moments and independent synthetics."""

import numpy as np
import pytest

import obspy_lgsource as lg
from tests import reference, synthetic
from tests.synthetic import rms


def errors(cases):
    return [case.invert().mw - case.mw for case in cases]


def test_german_events_match_their_moment_tensors():
    assert rms(errors(reference.german())) <= 0.12


def test_nine_event_accuracy_set(data):
    cases = reference.cases("accuracy")
    assert len(cases) == 9
    assert rms(errors(cases)) <= 0.18


def test_no_event_is_three_sigma_wrong_without_a_warning_that_names_the_cause(data):
    for case in reference.cases("accuracy", "hard", "explosion"):
        result = case.invert()
        if abs(result.mw - case.mw) > 3 * result.mw_sigma:
            assert any("Mw" in text and "low" in text for text in result.warnings), case.name


@pytest.mark.parametrize("year", [2009, 2016, 2017])
def test_korean_tests(data, year):
    case = reference.case(f"korea-{year}")
    result = case.invert()
    assert result.source == "explosion"
    assert result.mw == pytest.approx(case.mw, abs=0.3)
    sea = {"IU.MAJO", "G.INU", "II.ERM", "IU.YSS"}
    assert not sea & {path.station for path in result.paths}
    reasons = {r.station: r.reason for r in result.rejected}
    assert reasons["IU.MAJO"] == "blocked"


def test_a_source_below_the_crust_and_a_great_earthquake_are_flagged(data):
    assert "below the crust" in " ".join(reference.case("fiordland-2026").invert().warnings)
    assert "too large" in " ".join(reference.case("samos-2020").invert().warnings)


def test_wavenumber_synthetics(data):
    results = [case.invert() for case in reference.synthetic_lg()]
    assert rms([r.mw - c.mw for r, c in zip(results, reference.synthetic_lg())]) <= 0.18
    assert np.median([r.q0 for r in results]) == pytest.approx(600, rel=0.3)


def test_error_bars_cover_the_truth_on_random_events():
    misses, sigmas = [], []
    for seed in range(60):
        source, stream, stations = synthetic.random_event(seed)
        result = lg.invert_source_q(stream, source.event(), stations, store=False)
        misses.append(abs(result.mw - source.mw) / result.mw_sigma)
        sigmas.append(result.mw_sigma)
    assert np.mean((np.array(misses) < 2) & (np.array(sigmas) < 0.22)) >= 0.9


def test_a_path_of_low_q_is_found():
    source = synthetic.brune(4.2)
    stations = synthetic.around(source, [200, 400, 500, 520, 600, 750])
    q0 = [400, 400, 270, 560, 400, 400]
    stream = synthetic.records(source, stations, np.random.default_rng(1), q0, noise=1e-10)
    paths = stream.invert_source_q(source.event(), stations).paths
    assert paths[2].q0 < 0.75 * paths[3].q0
    assert all(abs(path.q0 - true) < 2 * path.q0_sigma for path, true in zip(paths, q0))


def test_a_corner_above_the_band_is_called_a_bound():
    spectra = synthetic.exact_spectra(synthetic.Source(1e12, 25.0), [150, 300, 450], 400, 0.45, 0.7)
    result = spectra.invert(q0=400, eta=0.45)
    assert not result.fc_resolved
    assert "lower bounds" in " ".join(result.warnings)
    assert (result.q0, result.eta, result.q0_sigma) == (400, 0.45, 0)


def test_one_station_does_not_resolve_q(quake):
    stream, event, inventory = quake
    result = stream.select(station="BFO").invert_source_q(event, inventory)
    assert not result.q_resolved
    assert "Only one station" in " ".join(result.warnings)


def test_energy_of_a_brune_source_matches_the_closed_form():
    source = synthetic.brune(4.3)
    spectra = synthetic.exact_spectra(source, [150, 300, 450, 600], 400, 0.45, 0.7, method="grid")
    result = spectra.invert()
    shear = np.pi**2 * source.m0**2 * source.fc**3 / (5 * 2700 * 3500**5)
    assert result.radiated_energy == pytest.approx(1.043 * shear, rel=0.02)  # P adds 4.3%
    assert result.stress_drop == pytest.approx(3e6, rel=0.01)
    assert result.apparent_stress == pytest.approx(1.043 * 0.233 * 3e6, rel=0.02)
    low, high = (np.arctan(x) - x / (1 + x**2) for x in np.array([0.2, 5.01]) / source.fc)
    assert result.energy_observed_share == pytest.approx((high - low) / (np.pi / 2), abs=0.01)
