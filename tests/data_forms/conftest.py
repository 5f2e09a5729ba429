import pytest

from tests.data_forms.helpers import Recording


@pytest.fixture
def recording():
    return Recording.fresh()
