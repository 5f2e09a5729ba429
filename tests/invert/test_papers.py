"""The estimators of Xie (1993), Al-Eqabi et al. (2001) and Sereno (1989)."""

import numpy as np
import pytest

import obspy_lgsource as lg
from tests import synthetic
from tests.synthetic import XIE_DISTANCES, XIE_ETA, XIE_Q0, XIE_SOURCE


def xie_spectra():
    return synthetic.exact_spectra(XIE_SOURCE, XIE_DISTANCES, XIE_Q0, XIE_ETA, preset="xie1993")


def test_xie_recovers_noise_free_spectra_exactly():
    result = xie_spectra().invert()
    assert (result.m0, result.fc) == pytest.approx((1.3e16, 0.56), rel=1e-4)
    assert [path.q0 for path in result.paths] == pytest.approx(XIE_Q0, rel=1e-4)
    assert [path.eta for path in result.paths] == pytest.approx(XIE_ETA, abs=1e-4)


def test_xie_recovers_random_phase_waveforms():
    stations, errors = synthetic.around(XIE_SOURCE, XIE_DISTANCES), []
    for seed in range(15):
        stream = synthetic.records(
            XIE_SOURCE, stations, np.random.default_rng(seed), XIE_Q0, XIE_ETA,
            components="Z", excitation=1.0, noise=1e-9,
        )  # fmt: skip
        result = stream.invert_source_q(XIE_SOURCE.event(), stations, preset="xie1993")
        found = [result.m0, result.fc, *(path.q0 for path in result.paths)]
        errors.append(np.abs(np.divide(found, [1.3e16, 0.56, *XIE_Q0]) - 1))
    assert (np.median(errors, axis=0) < [0.25, 0.12, *[0.2] * 5]).all()


def test_a_result_at_a_bound_of_the_search_says_so():
    assert "fc is at a bound" in " ".join(xie_spectra().invert(fc_bounds=(0.8, 2)).warnings)


@pytest.fixture(scope="module")
def nevada():
    """Spectra like Al-Eqabi's: four stations, within the bounds of their Table 2."""
    source = synthetic.Source(6e16, 0.6)
    stations = synthetic.around(source, [220, 340, 480, 620])
    stream = synthetic.records(
        source, stations, np.random.default_rng(0), [200, 260, 230, 300], 0.5,
        components="Z", excitation=1.0, speeds=(3.7, 2.9), noise=1e-9,
    )  # fmt: skip
    return stream.lg_spectra(source.event(), stations, preset="aleqabi2001")


def assert_searches_agree(spectra, sigmas):
    grid = spectra.invert(method="grid")
    for seed in range(10):
        genetic = spectra.invert(method="genetic", seed=seed)
        for name in ("m0", "fc", "q0"):
            pairs = [(getattr(r, name), getattr(r, f"{name}_sigma")) for r in (grid, genetic)]
            allowed = sigmas * np.hypot(*(sigma / value for value, sigma in pairs))
            assert abs(np.log(pairs[0][0] / pairs[1][0])) < allowed, (name, seed)


def test_genetic_and_grid_searches_agree_on_synthetics(nevada):
    # One minimises squares and the other absolute values, along a nearly flat valley.
    assert_searches_agree(nevada, 2)


def test_genetic_and_grid_searches_agree_on_a_real_event(quake):
    stream, event, inventory = quake
    assert_searches_agree(stream.lg_spectra(event, inventory), 1)


def test_genetic_search_is_repeatable_and_near_the_truth(nevada):
    result = nevada.invert()
    assert result == nevada.invert()
    assert result.m0 == pytest.approx(6e16, rel=0.35)
    steps = np.diff(np.log10(nevada[0].frequency))
    assert steps == pytest.approx(0.05, abs=1e-6)


def test_checks_show_the_trade_offs_and_the_effect_of_noise(quake):
    stream, event, inventory = quake
    checks = lg.check_result(stream.invert_source_q(event, inventory))
    # More loss, or a lower corner, needs a larger moment to explain the same amplitudes.
    assert checks.by_q0.m0[2] > checks.by_q0.m0[-3]
    assert checks.by_fc.m0[2] > checks.by_fc.m0[-3]
    assert checks.by_q0.rise.argmin() in (4, 5, 6)
    measured = stream.invert_source_q(event, inventory, subtract_noise=False)
    assert checks.uncorrected.m0 == pytest.approx(measured.m0, rel=1e-6)
    assert lg.check_result(measured).corrected.m0 == pytest.approx(checks.corrected.m0, rel=1e-6)
    assert "without noise correction" in str(checks)


def test_sereno_recovers_q_and_levels_and_traces_the_trade_off(tmp_path):
    region = synthetic.Region(3, q0=560, eta=0.26)
    region.sites[:] = 1
    sources, catalog, stream = region.catalog(8)
    results = catalog.invert_source_q(stream, region.inventory, preset="sereno1989", joint=True)
    first, curve = results[0], results.tradeoff
    assert len({(result.q0, result.eta) for result in results}) == 1
    assert first.q0 * 1.5**first.eta == pytest.approx(560 * 1.5**0.26, rel=0.2)
    assert np.std([r.mw - s.mw for r, s in zip(results, sources)]) < 0.15
    assert [r.fc * r.m0 ** (1 / 3) for r in results] == pytest.approx(
        [first.fc * first.m0 ** (1 / 3)] * 8
    )
    assert curve.q0[0] > curve.q0[-1]
    assert curve.station_scatter[curve.chosen] == curve.station_scatter[curve.equally_good].min()
    assert len(results.plot("q_tradeoff", outfile=tmp_path / "curve.png").axes) == 3
