"""Explosions recorded in four structures, from an independent code.

wavenumber_synthetics.npz holds full wavefields made with PyGRT 0.19.1 (``greenfn``, source "EX" at
1 km, 1024 points at 2 s, every frequency to 0.17 Hz), high-passed at 0.005 Hz. Each row is the
upward velocity (m/s) every 2 s from the origin time, at one of DISTANCES, for a step of 1e16 N m.
Each NAME_model is the table that PyGRT was given: thickness, Vp, Vs, density, Qp and Qs.
"""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from obspy import Catalog, Stream, Trace
from obspy.geodetics import gps2dist_azimuth

from tests import synthetic

DISTANCES = (400, 900, 1500, 2400, 3500)
MOHO_KM = {"thin": 26, "thick": 58, "shield": 38, "nts": 31}
SITE = 45.0, 10.0
FILE = np.load(Path(__file__).with_name("wavenumber_synthetics.npz"))


def model(name):
    return FILE[f"{name}_model"][:, :4]


@dataclass
class Shot:
    m0: float = 1e16
    sign: int = 1
    late: dict = field(default_factory=dict)  # station number: seconds


def _place(distance_km, azimuth):
    on_sphere = distance_km
    for _ in range(3):
        place = synthetic.displaced(*SITE, on_sphere, azimuth)
        on_sphere *= distance_km / (gps2dist_azimuth(*SITE, *place)[0] / 1e3)
    return place


def record(name, shots, stations=range(5), noise=2e-9, seed=0):
    """Catalog, stream and inventory. Station XX.S0n is at DISTANCES[n]; ``noise`` is in m/s."""
    random = np.random.default_rng(seed)
    inventory = synthetic.inventory([_place(d, 70 * n) for n, d in enumerate(DISTANCES)], rate=1.0)
    catalog, stream = Catalog(), Stream()
    for day, shot in enumerate(shots):
        time = synthetic.START + 86400 * day
        catalog.append(synthetic.Source(shot.m0, 1, *SITE, time, explosion=True).event())
        catalog[-1].origins[0].depth = 1000.0
        for number in stations:
            wave = np.pad(FILE[name][number].astype(float), (200, 0))
            velocity = (
                2 * np.fft.irfft(np.fft.rfft(wave), 2 * wave.size) * shot.sign * shot.m0 / 1e16
            )
            counts = synthetic.GAIN * (velocity + noise * random.standard_normal(velocity.size))
            header = {"network": "XX", "station": f"S{number:02d}", "channel": "BHZ"}
            stream += Trace(counts, header | {"starttime": time - 400 + shot.late.get(number, 0)})
    return catalog, stream, inventory
