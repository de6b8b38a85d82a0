import pytest

from tests.dmc.support import World


@pytest.fixture
def world(cast):
    return World(cast)
