import pytest

from tests.rayleigh import shots
from tests.rayleigh.shots import Shot

CAMPAIGN = Shot(1e16), Shot(3e15), Shot(6e15, sign=-1), Shot(8e15, late={2: 60})


@pytest.fixture(scope="session")
def campaign():
    """Four shots under a thin crust, and the catalog that holds their results."""
    pytest.importorskip("disba")
    catalog, stream, inventory = shots.record("thin", CAMPAIGN, stations=(1, 2, 3))
    return catalog.rayleigh_moments(stream, inventory, shots.model("thin")), catalog


@pytest.fixture(scope="session")
def greens(campaign):
    return campaign[0].greens_functions
